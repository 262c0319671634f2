"""The start screen, and what opens and closes windows. Internal."""
