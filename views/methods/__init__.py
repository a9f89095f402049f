"""The studies' published results beside ours, and the life cycle."""
