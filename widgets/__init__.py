"""The Qt windows. Internal: `pace-terminal` is the way in."""
