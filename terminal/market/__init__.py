"""What the outside world does: generated markets, order flow and robots. Internal."""
