"""A survey in words, rows and charts."""
