"""The demonstration of a remote specialist. Internal."""
