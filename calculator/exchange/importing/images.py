"""An uploaded picture, checked and drawn afresh, so that nothing but its pixels is kept."""

import io
import subprocess
import warnings
from typing import NamedTuple

import pi_heif
from PIL import Image, ImageOps

from calculator.assessment.document.size_limits import MAX_IMAGE_BYTES, MAX_IMAGE_PIXELS
from calculator.exchange.importing import confined
from calculator.exchange.inputs.parsing import UnreadableError

# Sharp across a printed page, and still quick to load on a phone.
_LONGEST_SIDE_PX = 4000
_MOST_DRAWING_COLOURS = 4096
_TOO_MANY_PIXELS = f"The image has more than the limit of {MAX_IMAGE_PIXELS // 10**6} megapixels. Crop or shrink it."
_FORMATS = ("JPEG", "PNG", "WEBP", "GIF", "BMP", "TIFF", "HEIF")
pi_heif.register_heif_opener()


class Raster(NamedTuple):
    content: bytes
    media_type: str
    width_px: int
    height_px: int


def read_image(content: bytes) -> Raster:
    if len(content) > MAX_IMAGE_BYTES:
        raise UnreadableError(f"The image is larger than the limit of {MAX_IMAGE_BYTES >> 20} MB. Crop or shrink it.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if content.startswith(b"%PDF"):
                return _redrawn(_first_page(content))
            return _redrawn(Image.open(io.BytesIO(content), formats=_FORMATS))
    except Image.DecompressionBombError:
        raise UnreadableError(_TOO_MANY_PIXELS) from None
    except UnreadableError:
        raise
    except Exception:
        # Each decoder has its own ways to fail on a damaged file.
        raise UnreadableError(
            "That is not an image, or it is damaged. Use a JPEG or PNG, a phone photo, or a PDF with no password."
        ) from None


def _first_page(content: bytes) -> Image.Image:
    try:
        page = confined.output_of("pdfium_process.py", content, str(_LONGEST_SIDE_PX))
    except subprocess.TimeoutExpired:
        raise UnreadableError(
            f"This PDF takes over {confined.MOST_SECONDS} seconds to draw. Save its page as a PNG or JPEG."
        ) from None
    return Image.open(io.BytesIO(page), formats=["PPM"])


def _in_plain_mode(source: Image.Image) -> Image.Image:
    """Pillow shrinks 1-bit and palette pictures by dropping pixels, and turns deep greys white."""
    if source.mode == "1":
        return source.convert("L")
    if source.mode in ("P", "PA"):
        return source.convert("RGBA")
    if source.mode.startswith("I"):
        return source.convert("I").point(lambda grey: grey / 257).convert("L")
    return source


def _redrawn(source: Image.Image) -> Raster:
    """The picture's pixels alone: shrunk if it is large, upright, and on white."""
    if source.width * source.height > MAX_IMAGE_PIXELS:
        raise UnreadableError(_TOO_MANY_PIXELS)
    source_format = source.format
    source = _in_plain_mode(source)
    source.thumbnail((_LONGEST_SIDE_PX, _LONGEST_SIDE_PX))
    upright = ImageOps.exif_transpose(source).convert("RGBA")
    flat = Image.new("RGB", upright.size, "white")
    flat.paste(upright, mask=upright)

    is_photograph = source_format in ("JPEG", "MPO", "WEBP", "HEIF") or flat.getcolors(_MOST_DRAWING_COLOURS) is None
    output_format = "jpeg" if is_photograph else "png"
    output = io.BytesIO()
    flat.save(output, output_format, quality=88)
    return Raster(output.getvalue(), f"image/{output_format}", flat.width, flat.height)
