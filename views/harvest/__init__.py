"""A fished lake in words, rows and charts."""
