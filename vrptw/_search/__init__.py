"""The Python half of a run: what happens before, between and after the core's rounds."""
