"""A page of a PDF, a scan or a photo, as one JPEG of a size that is quick to show and to keep."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from PIL import Image, ImageOps

from monitor.errors import MonitorError

MOST_BYTES = 50_000_000
MOST_PAGES = 1_000
MOST_PIXELS = 64_000_000  # the largest that a phone's camera writes by default is 50 million
_SIDE_PX = 2_400  # a letter page at 218 dpi, where a hairline is still a pixel wide
_LEAST_SIDE_PX = 100
_JPEG_QUALITY = 88
_FORMATS = ("JPEG", "PNG", "TIFF", "WEBP", "GIF", "BMP")
_JPEG = b"\xff\xd8\xff"
_HEIC = re.compile(rb"....ftyp(he[iv][cxms]|m[is]f1)", re.DOTALL)
_SIGNATURES = (_JPEG, b"\x89PNG", b"II*\0", b"MM\0*", b"RIFF", b"GIF8")
_ENDINGS = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".gif", ".bmp", ".heic")
_PAPER = 225  # of 255: anything darker is ink
_PAGES_SEARCHED = 40  # for a graph; each has to be parsed
_FLOW_UNIT = re.compile(r"gpm|gallons|m[3³] ?/ ?h|l ?/ ?(s|min)", re.IGNORECASE)
_AXIS_LABELS = 5  # this many numbers in even steps are taken for an axis
_SCREENSHOT = "take a screenshot of the graph and use that"
# PDFium may not be called from two threads at once.
_ONE_AT_A_TIME = threading.Lock()


@dataclass(frozen=True)
class Picture:
    jpeg: bytes

    def opened(self) -> Image.Image:
        return Image.open(io.BytesIO(self.jpeg), formats=["JPEG"])

    def turned(self) -> "Picture":
        """A quarter turn clockwise."""
        return _picture(self.opened().transpose(Image.Transpose.ROTATE_270))

    def inked(self) -> list[float]:
        """Left, top, right and bottom of all but the blank margins."""
        image = self.opened()
        width = image.width
        image.draft("L", (width // 4, image.height // 4))
        box = image.convert("L").point(lambda grey: 255 * (grey < _PAPER)).getbbox()
        return [side * width / image.width for side in box or (0, 0, *image.size)]


def is_picture(data: bytes, name: str) -> bool:
    """Whether a file is meant as a graph, and not as a table of points."""
    known = _is_pdf(data) or data.startswith(_SIGNATURES) or _HEIC.match(data)
    return bool(known) or name.lower().endswith(_ENDINGS)


def may_be_photo(data: bytes) -> bool:
    """By its format alone, since a photo sent by chat has lost its camera's details."""
    return data.startswith(_JPEG)


def graph_page(data: bytes) -> int:
    """The first page of a PDF whose text has a unit of flow and an axis's numbers, or else 1."""
    if not _is_pdf(data):
        return 1
    with _opened_pdf(data) as document:
        for index in range(min(len(document), _PAGES_SEARCHED)):
            # Closed here, as the garbage collector would do it outside the lock.
            with closing(document[index]) as page, closing(page.get_textpage()) as words:
                text = words.get_text_range()
            if _FLOW_UNIT.search(text) and _has_axis(text):
                return index + 1
    return 1


def _has_axis(text: str) -> bool:
    steps = [float(b) - float(a) for a, b in pairwise(re.findall(r"\d+(?:\.\d+)?", text))]
    # Steps of one are more often a list's numbers.
    return any(abs(step) > 1 and len(list(run)) >= _AXIS_LABELS - 1 for step, run in groupby(steps))


def read_picture(data: bytes, page: int = 1) -> tuple[Picture, int]:
    """One page of the file, and how many pages it has."""
    _refuse_over(len(data) / 1e6, MOST_BYTES / 1e6, "MB")
    # The one well-kept reader of HEIC comes with code under the GPL.
    if _HEIC.match(data):
        raise MonitorError(
            "This photo is in the HEIC format, which cannot be read here. Open it, "
            f"{_SCREENSHOT}. On an iPhone, Settings > Camera > Formats > Most Compatible makes "
            "new photos JPEG."
        )
    image, pages = _pdf_page(data, page) if _is_pdf(data) else _image_page(data, page)
    if min(image.size) < _LEAST_SIDE_PX:
        raise MonitorError(
            f"The picture is only {image.width} by {image.height} pixels, too small to read a "
            "curve from. Use a larger one."
        )
    return _picture(image), pages


def _is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def _picture(image: Image.Image) -> Picture:
    out = io.BytesIO()
    # Colour is kept at full resolution, as it tells one thin line from another.
    image.save(out, "JPEG", quality=_JPEG_QUALITY, subsampling=0, comment=b"")
    return Picture(out.getvalue())


def _refuse_over(count: float, most: float, what: str) -> None:
    if count > most:
        raise _too_large(most, what)


def _too_large(most: float, what: str) -> MonitorError:
    return MonitorError(
        f"The file is too large: the limit is {most:,.0f} {what}. Save the one page with the "
        f"curve, or {_SCREENSHOT}.",
        code="too_large",
    )


def _check_page(page: int, pages: int) -> None:
    _refuse_over(pages, MOST_PAGES, "pages")
    if not 1 <= page <= pages:
        raise MonitorError(
            f"There is no page {page}. Choose one from 1 to {pages}.", code="out_of_range"
        )


def _pdf_page(data: bytes, number: int) -> tuple[Image.Image, int]:
    from pypdfium2.raw import FPDF_PAGEOBJ_IMAGE

    with _opened_pdf(data) as document:
        _check_page(number, len(document))
        page = document[number - 1]
        # A scan inside a PDF is unpacked whole, however small the page is drawn.
        for scan in page.get_objects([FPDF_PAGEOBJ_IMAGE]):
            _check_pixels(*scan.get_px_size())
        bitmap = page.render(scale=_SIDE_PX / max(page.get_size()))
        image = bitmap.to_pil().convert("RGB")
        bitmap.close()
        return image, len(document)


@contextmanager
def _opened_pdf(data: bytes) -> Iterator[Any]:
    import pypdfium2 as pdfium

    try:
        with _ONE_AT_A_TIME, pdfium.PdfDocument(data) as document:
            yield document
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            raise MonitorError(
                f"This PDF is locked. Open it with its password, {_SCREENSHOT}."
            ) from None
        raise MonitorError(
            f"This PDF is damaged or incomplete. Download it again, or {_SCREENSHOT}."
        ) from None


def _check_pixels(width: int, height: int) -> None:
    _refuse_over(width * height / 1e6, MOST_PIXELS / 1e6, "million pixels")


@contextmanager
def _plain_image_errors() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            yield
    except MonitorError:
        raise
    except Image.DecompressionBombError:
        raise _too_large(MOST_PIXELS / 1e6, "million pixels") from None
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError):
        raise MonitorError(
            "This file is damaged, or is not a PDF, JPEG, PNG, TIFF, WebP, GIF or BMP. Save it "
            f"again as one of those, or {_SCREENSHOT}."
        ) from None


def _image_page(data: bytes, number: int) -> tuple[Image.Image, int]:
    with _plain_image_errors():
        file: Any = Image.open(io.BytesIO(data), formats=_FORMATS)
        pages = file.n_frames if file.format == "TIFF" else 1
        _check_page(number, pages)
        file.seek(number - 1)
        _check_pixels(*file.size)
        file.draft("RGB", (_SIDE_PX, _SIDE_PX))
        image: Any = ImageOps.exif_transpose(file)
        if image.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip to white
            image = image.convert("I").point(lambda value: value / 257)
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
        image.thumbnail((_SIDE_PX, _SIDE_PX), Image.Resampling.LANCZOS)
        paper = Image.new("RGB", image.size, "white")
        paper.paste(image, mask=image if image.mode == "RGBA" else None)
        return paper, pages
