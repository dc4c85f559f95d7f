"""The two stages of a run: the fewest vehicles, and then the least cost."""
