"""A region of lakes in words, rows and charts."""
