"""What can be proven: who cannot be served, and how many vehicles are needed."""
