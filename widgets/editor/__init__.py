"""The scenario editor and the allocation committee's page. Internal."""
