"""What every window is made from: theme, panels, tables and controls. Internal."""
