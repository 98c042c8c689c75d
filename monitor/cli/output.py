"""What commands print. Users' text is never read as markup."""

import dataclasses
import json
import math
import sys
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import numpy as np


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value):
        value = vars(value)
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return value.isoformat() if isinstance(value, date) else value


def print_json(value: object) -> None:
    """Dataclasses, dates and numpy values as JSON, with null for NaN."""
    print(json.dumps(_plain(value), indent=2))


def warn(*messages: str) -> None:
    for message in messages:
        print(message, file=sys.stderr)


def print_table(rows: Iterable[Sequence[str]], *, right: Sequence[int] = ()) -> None:
    """Rows in aligned columns, with those numbered in `right` flush right."""
    table = [[" ".join(cell.split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())
