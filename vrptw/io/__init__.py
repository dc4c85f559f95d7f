"""Files in and out: decoding once, and then one module a format."""
