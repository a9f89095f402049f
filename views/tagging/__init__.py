"""A tagging study in words, rows and charts."""
