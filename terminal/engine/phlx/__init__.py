"""The Philadelphia Stock Exchange's PACE: Rules 229, 229A and 229B. Internal."""
