"""Data to PDF, through a Typst template. The data goes in as JSON, so text is never markup."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import typst

from monitor.reports.document import Paper

TEMPLATES = Path(__file__).with_name("templates")
_PAPERS = {"letter": "us-letter", "a4": "a4"}
_PROBE = b"#set document(date: datetime(year: 2000, month: 1, day: 1))\n#sys.inputs.text"


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def typeset(template: str, data: Mapping[str, Any], paper: Paper) -> tuple[bytes, tuple[str, ...]]:
    """The PDF, and a warning if some of its letters have no font."""
    text = json.dumps({**data, "paper": _PAPERS[paper]}, ensure_ascii=False, default=vars)
    pdf = typst.compile(
        TEMPLATES / f"{template}.typ", font_paths=_fonts(), sys_inputs={"data": text}
    )
    missing = _without_font(sorted(c for c in set(text) if not c.isascii() and c.isprintable()))
    if not missing:
        return pdf, ()
    more = f" and {len(missing) - 8} more" if len(missing) > 8 else ""
    warning = (
        f"This computer has no font for {' '.join(missing[:8])}{more}, so the PDF shows boxes in "
        "their place. Install a font for that script, such as one of the Noto family, and make "
        "it again."
    )
    # So that a dashboard that stays running finds the font once it is installed.
    _fonts.cache_clear()
    return pdf, (warning,)


def _without_font(letters: list[str]) -> list[str]:
    """Typst prints a box in silence, but refuses to when asked for an archival PDF."""
    compiler = typst.Compiler(font_paths=_fonts())

    def is_refused(text: str) -> bool:
        try:
            compiler.compile(_PROBE, sys_inputs={"text": text}, pdf_standards="a-2b")
        except typst.TypstError as error:
            return "could not be displayed" in error.diagnostic
        return False

    return list(filter(is_refused, letters)) if is_refused(" ".join(letters)) else []
