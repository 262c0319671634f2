"""Lessons, drills and the coach, on screen. Internal."""
