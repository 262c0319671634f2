"""Words for what the engine reports as data. Internal."""
