"""The Pacific Exchange's P/COAST: Rules 5.8(c), 5.25(h) and 5.35. Internal."""
