"""Regulations in words, rows and charts."""
