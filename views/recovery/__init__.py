"""Recovery in words, rows and charts."""
