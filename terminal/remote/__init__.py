"""A floor hosted for seats on other computers, and the client that takes one. Internal."""
