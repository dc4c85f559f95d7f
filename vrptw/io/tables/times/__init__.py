"""The times in a table, from one cell to all windows on one clock."""
