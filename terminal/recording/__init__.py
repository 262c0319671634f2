"""Real days of quotes and trades, read as streams and played as away markets. Internal."""
