"""The addresses that a map holds, and finding a typed one among them."""
