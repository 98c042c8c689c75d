"""The most that an import takes. Each is checked before the work that it guards."""

from monitor.errors import MonitorError

FILE_BYTES = 2_000_000_000
UNPACKED_BYTES = 2_000_000_000
ROWS = 10_000_000
COLUMNS = 2_000
CELLS = 200_000_000
# A sheet is held whole while it is read, empty cells included.
SHEET_CELLS = 40_000_000
CELL_CHARACTERS = 32_767


def refuse_over(count: int, most: int, what: str) -> None:
    if count > most:
        raise MonitorError(
            f"The file is too large: the limit is {most:,} {what}. Split it, or remove what "
            "is not part of the table."
        )


def check_table(rows: int, columns: int, most_cells: int) -> None:
    refuse_over(rows, ROWS, "rows")
    refuse_over(columns, COLUMNS, "columns")
    refuse_over(rows * columns, most_cells, "cells")
