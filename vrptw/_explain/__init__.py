"""The parts of `explain`: many short runs of the one search, on changed instances."""
