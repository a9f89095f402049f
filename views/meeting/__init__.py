"""A harvest as a room hears it."""
