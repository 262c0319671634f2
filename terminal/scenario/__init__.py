"""The scenario file, the floor language and expectations. Internal."""
