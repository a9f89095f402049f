"""The Many lakes page."""
