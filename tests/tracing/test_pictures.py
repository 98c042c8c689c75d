import contextlib
import io
import random

import pytest
import typst
from PIL import Image
from pypdf import PdfWriter

from monitor import MonitorError
from monitor.tracing.pictures import graph_page, is_picture, read_picture


def saved(image, kind, **options):
    out = io.BytesIO()
    image.save(out, kind, **options)
    return out.getvalue()


def blank_pdf(pages, password=None):
    writer, out = PdfWriter(), io.BytesIO()
    for _ in range(pages):
        writer.add_blank_page(612, 792)
    if password:
        writer.encrypt(password, algorithm="RC4-128")
    writer.write(out)
    return out.getvalue()


def middle(picture):
    image = picture.opened()
    return image.getpixel((image.width // 2, image.height // 2))


@pytest.mark.parametrize("kind", ["PDF", "TIFF"])
def test_the_chosen_page_is_read(kind):
    red, blue = (Image.new("RGB", (300, 200), colour) for colour in ("red", "blue"))
    data = saved(red, kind, save_all=True, append_images=[blue])
    picture, pages = read_picture(data, 2)
    assert (pages, middle(picture)) == (2, pytest.approx((0, 0, 255), abs=5))
    with pytest.raises(MonitorError, match="from 1 to 2"):
        read_picture(data, 3)


def test_a_pdf_opens_at_its_first_page_with_a_unit_of_flow_and_an_axis():
    pages = ["Flows to 900 gpm: steps 1 2 3 4 5 6", "Bolts, mm: 10 20 30 40 50"]
    graph = "Q (m³/h) 0 50 100 150 200 250"
    assert graph_page(typst.compile(" #pagebreak() ".join([*pages, graph, graph]).encode())) == 3
    assert graph_page(typst.compile(" #pagebreak() ".join(pages).encode())) == 1


def test_blank_margins_are_told_from_ink():
    page = Image.new("RGB", (800, 1000), "white")
    page.paste("grey", (100, 200, 600, 500))
    inked = read_picture(saved(page, "PNG"))[0].inked()
    assert inked == pytest.approx([100, 200, 600, 500], abs=8)


@pytest.mark.parametrize(
    ("mode", "colour", "kind", "grey"),
    [
        ("RGBA", (0, 0, 0, 0), "PNG", 255),
        ("I;16", 128 * 257, "PNG", 128),
        ("CMYK", (0, 0, 0, 255), "JPEG", 0),
        ("1", 1, "TIFF", 255),
        ("L", 90, "GIF", 90),
        ("RGB", (90, 90, 90), "WEBP", 90),
    ],
)
def test_any_kind_of_pixel_looks_as_it_would_on_paper(mode, colour, kind, grey):
    data = saved(Image.new(mode, (300, 200), colour), kind)
    assert is_picture(data, "no ending")
    assert middle(read_picture(data)[0]) == pytest.approx((grey,) * 3, abs=3)


def test_a_photo_is_turned_upright_made_smaller_and_loses_its_camera_details():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x010F: "A camera maker"})
    picture, _ = read_picture(saved(Image.new("RGB", (4000, 3000)), "JPEG", exif=exif))
    assert picture.opened().size == (1800, 2400)
    assert b"A camera maker" not in picture.jpeg


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: bytes(50_000_001), "50 MB"),
        (lambda: blank_pdf(1001), "1,000 pages"),
        (lambda: saved(Image.new("1", (9000, 9000)), "PNG"), "64 million pixels"),
        (lambda: saved(Image.new("1", (14000, 14000)), "PNG"), "64 million pixels"),
        (lambda: saved(Image.new("1", (9000, 9000)), "PDF"), "64 million pixels"),
        (lambda: blank_pdf(1, "secret"), "locked"),
        (lambda: blank_pdf(1)[:120], "damaged"),
        (lambda: saved(Image.new("L", (40, 40)), "PNG"), "too small"),
        (lambda: b"\0\0\0\x18ftypheic\0\0\0\0mif1heic", "HEIC format.*screenshot"),
        (lambda: b"", "not a PDF, JPEG"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(make, said):
    with pytest.raises(MonitorError, match=said):
        read_picture(make())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP", "PDF"])
def test_a_damaged_file_is_read_or_refused_and_nothing_else(kind):
    whole, chance = saved(Image.linear_gradient("L"), kind), random.Random(0)
    for _ in range(8):
        data = bytearray(whole[: chance.choice([len(whole), len(whole) // 2])])
        data[chance.randrange(min(len(data), 130))] = chance.randrange(256)
        with contextlib.suppress(MonitorError):
            assert read_picture(bytes(data))[0].opened().mode == "RGB"
