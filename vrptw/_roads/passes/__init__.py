"""Passes over an OpenStreetMap file. Each runs in a child process, and writes where it stands."""
