"""Every declared input, below all that reads it."""
