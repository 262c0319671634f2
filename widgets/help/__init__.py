"""The help viewer. Internal."""
