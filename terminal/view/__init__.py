"""What one terminal knows, built from events alone. Internal."""
