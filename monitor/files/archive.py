"""A small xlsx or ods file can span a vast sheet. Measure it before it is opened."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import IO

from monitor.errors import MonitorError
from monitor.files import limits

# The address of an xlsx cell that has content.
_FILLED_CELL = re.compile(rb"""\br=["']([A-Za-z]+)(\d{1,12})["'][^<>]{0,200}(?<!/)>""")
_ODS_TAG = re.compile(rb"<(?:table:(?:covered-)?(table(?:-row|-cell)?)|text:s)([\s/][^<>]*)?>")
_ODS_REPEAT = re.compile(rb"""(?:-repeated|text:c)\s*=\s*["']\+?(\d{1,20})""")


def is_sound_archive(data: bytes) -> bool:
    """False for a damaged one. One that is over a limit is refused."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.refuse_over(size, limits.UNPACKED_BYTES, "bytes once unpacked")
            for member in archive.infolist():
                with archive.open(member) as stream:
                    check = _check_ods if member.filename == "content.xml" else _check_xlsx
                    check(_blocks(stream))
    except MonitorError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        return False
    return True


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that split no tag."""
    carried = b""
    while block := stream.read(1 << 22):
        block = carried + block
        cut = block.rfind(b"<", -10_000) % (len(block) + 1)
        carried = block[cut:]
        yield block[:cut]
    yield carried


def _check_xlsx(blocks: Iterator[bytes]) -> None:
    rows = columns = 0
    for block in blocks:
        if cells := _FILLED_CELL.findall(block):
            letters, numbers = map(set, zip(*cells, strict=True))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *map(_column_number, letters))
            limits.check_table(rows, columns, limits.SHEET_CELLS)


def _column_number(letters: bytes) -> int:
    return int(sum((code - 64) * 26**place for place, code in enumerate(letters.upper()[:-6:-1])))


def _check_ods(blocks: Iterator[bytes]) -> None:
    """All sheets of an ods file are opened at once, so their rows count together."""
    earlier = filled = row = column = widest = 0
    for block in blocks:
        for tag, attributes in _ODS_TAG.findall(block):
            repeat = _ODS_REPEAT.search(attributes)
            count = int(repeat[1]) if repeat else 1
            if tag == b"table":
                earlier, filled, row = earlier + filled, 0, 0
            elif tag == b"table-row":
                row, column = row + count, 0
            elif tag == b"table-cell":
                column += count
                if b"value" in attributes and (row > filled or column > widest):
                    filled, widest = row, max(widest, column)
                    limits.check_table(earlier + filled, widest, limits.SHEET_CELLS)
            else:
                limits.refuse_over(count, limits.CELL_CHARACTERS, "characters in a cell")
