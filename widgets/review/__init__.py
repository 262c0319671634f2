"""The replay's controls and the scorecard window. Internal."""
