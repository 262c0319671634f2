"""The exchange: commands in, events out, with no file, socket, clock or random source. Internal."""
