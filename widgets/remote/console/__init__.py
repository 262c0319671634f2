"""The instructor's console. Internal."""
