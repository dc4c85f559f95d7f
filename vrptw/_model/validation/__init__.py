"""What an instance may hold: the checks of its arguments."""
