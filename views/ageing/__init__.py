"""Ageing error in words, rows and charts."""
