"""From an old plan and the time of day to what is fixed."""
