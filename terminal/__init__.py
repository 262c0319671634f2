"""PACE Terminal without its windows. Only the names exported here are public."""
