"""The trading crowd: calls for a market, and block crosses. Internal."""
