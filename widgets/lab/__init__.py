"""The Rule Lab's window. Internal."""
