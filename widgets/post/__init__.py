"""The specialist's window. Internal."""
