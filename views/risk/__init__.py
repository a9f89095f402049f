"""Risk in words, rows and charts."""
