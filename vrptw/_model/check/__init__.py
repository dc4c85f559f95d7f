"""A plan's violations and timetables, worked out without the core."""
