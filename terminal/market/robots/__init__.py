"""Robots that hold the seats no person holds. Internal."""
