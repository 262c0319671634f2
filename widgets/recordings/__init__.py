"""The dialog that opens a recorded day. Internal."""
