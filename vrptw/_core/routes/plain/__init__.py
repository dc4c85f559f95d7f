"""The fast path of the textbook problem: one capacity, and one window for each stop."""
