"""The panels that only some floors use: openings, undisplayed orders, other markets and the crowd. Internal."""
