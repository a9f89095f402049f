"""Advice from a survey, in words, rows and charts."""
