import io
from pathlib import Path

import pytest
from PIL import Image

from calculator.exchange.importing.images import read_image
from calculator.exchange.inputs.parsing import UnreadableError


def encoded(image, kind="png", **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def one_page_pdf(drawing, width=200, height=100, more=b""):
    """`more` follows the page's size. PDFium finds the objects without their index."""
    return (
        b"%%PDF-1.4\n1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj\n2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj\n"
        b"3 0 obj<</Type/Page/Parent 2 0 R/Contents 4 0 R/MediaBox[0 0 %d %d]%s>>endobj\n"
        b"4 0 obj<</Length %d>>stream\n%s\nendstream endobj\ntrailer<</Root 1 0 R>>"
    ) % (width, height, more, len(drawing), drawing)


def redrawn(content):
    return Image.open(io.BytesIO(read_image(content).content))


@pytest.mark.parametrize("kind", ["png", "jpeg", "webp", "gif", "bmp", "tiff"])
def test_each_common_format_becomes_a_png_or_jpeg(kind):
    raster = read_image(encoded(Image.new("RGB", (30, 20), "red"), kind))
    assert (raster.width_px, raster.height_px) == (30, 20)
    assert raster.media_type == Image.open(io.BytesIO(raster.content)).get_format_mimetype()
    assert raster.media_type in ("image/png", "image/jpeg")


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"Name,Level\nPump,70",
        b"%PDF-1.7",
        b'<svg xmlns="http://www.w3.org/2000/svg"/>',
        encoded(Image.linear_gradient("L"))[:200],
    ],
    ids=["empty", "text", "pdf", "svg", "cut short"],
)
def test_what_is_no_image_is_refused_with_what_to_do(content):
    with pytest.raises(UnreadableError, match=r"not an image.*Use a JPEG or PNG"):
        read_image(content)


def test_each_limit_is_named():
    with pytest.raises(UnreadableError, match="25 MB"):
        read_image(bytes(25 * 2**20 + 1))
    with pytest.raises(UnreadableError, match="50 megapixels"):
        read_image(encoded(Image.new("1", (10_000, 5_001))))


def test_a_phone_photograph_is_turned_upright_and_loses_its_metadata():
    exif = Image.Exif()
    # Tag 274 is the orientation, where 6 is a quarter turn; 315 is the photographer.
    exif[274], exif[315] = 6, "A private name"
    image = redrawn(encoded(Image.new("RGB", (30, 20)), "jpeg", exif=exif))
    assert (image.size, dict(image.getexif())) == ((20, 30), {})


def test_transparency_becomes_white_paper():
    assert redrawn(encoded(Image.new("RGBA", (2, 2), (0, 0, 0, 0)))).getpixel((0, 0)) == (255, 255, 255)


def test_a_large_image_is_shrunk_in_proportion():
    assert redrawn(encoded(Image.new("L", (8000, 200)))).size == (4000, 100)


@pytest.mark.parametrize("mode", ["1", "P"])
def test_a_thin_line_survives_shrinking(mode):
    scan = Image.new("L", (8000, 40), 255)
    scan.paste(0, (100, 0, 101, 40))
    assert redrawn(encoded(scan.convert(mode))).convert("L").getextrema()[0] < 200


def test_a_16_bit_grey_stays_grey():
    assert redrawn(encoded(Image.new("I;16", (9, 9), 100 * 257))).getpixel((4, 4)) == (100, 100, 100)


def test_a_pdf_gives_its_first_page():
    page = redrawn(encoded(Image.new("RGB", (200, 100), "red"), "pdf")).convert("RGB")
    assert page.size == (4000, 2000)
    assert page.getpixel((2000, 1000)) == pytest.approx((255, 0, 0), abs=5)


def test_a_heic_photo_is_turned_upright():
    # Stored 96 by 64, red on the left and blue on the right, and marked to be turned a quarter clockwise.
    photo = redrawn((Path(__file__).parent / "sideways.heic").read_bytes())
    assert (photo.format, photo.size) == ("JPEG", (64, 96))
    assert photo.getpixel((32, 10)) == pytest.approx((255, 0, 0), abs=12)
    assert photo.getpixel((32, 86)) == pytest.approx((0, 0, 255), abs=12)
