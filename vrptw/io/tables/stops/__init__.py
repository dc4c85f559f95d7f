"""The table of stops: its rows, depots, places, loads and rules."""
