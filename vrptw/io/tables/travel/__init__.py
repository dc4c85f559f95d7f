"""Matrices of distances and driving times beside a table."""
