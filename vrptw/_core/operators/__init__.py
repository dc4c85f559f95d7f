"""The operators that both stages use."""
