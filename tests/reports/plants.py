"""Small plants with known stories, and ways to read documents back."""

import io
import shlex
from datetime import datetime
from html.parser import HTMLParser

import openpyxl
from pypdf import PdfReader
from typer.testing import CliRunner

from monitor import Curve, CurvePoint, Event, Plant, Pump, Reading
from monitor.cli import app

PSI, INHG, GPM, FOOT = 6894.757293, 3386.38864, 6.30901964e-5, 0.3048
PA_PER_FOOT = 999.016 * 9.80665 * FOOT
AWKWARD = [
    '#panic("x") $a_b$ *c* @d //e',
    "<script>alert(1)</script> &amp;",
    "=SUM(A1:A2)",
    "<r>rich</r>",
    "Bomba nº 3 São João",
    "Насос Ж-1 {{ 7*7 }}",
]


def _duty(lost_pct):
    """Where the worn curve, kept x (125 - 25 q^2), meets the system, 50 + 50 q^2."""
    kept = 1 - lost_pct / 100
    squared = (125 * kept - 50) / (50 + 25 * kept)
    return 500 * squared**0.5, 50 + 50 * squared


def add_pump(plant, tag, losses_pct, **about):
    """Monthly readings from 10 January 2023. A sound pump makes 100 ft at 500 gpm."""
    plant.add_pump(Pump(tag, **about))
    points = [(0, 125), (250, 119), (500, 100), (700, 76)]
    plant.set_curve(Curve(tag, [CurvePoint(q * GPM, h * FOOT) for q, h in points]))
    readings = [
        Reading(
            tag,
            time=datetime(2023 + month // 12, month % 12 + 1, 10, 8),
            discharge_pa=(head_ft + 0.2 * (-1) ** month) * PA_PER_FOOT + 2 * PSI,
            suction_pa=2 * PSI,
            flow_m3s=flow_gpm * GPM,
        )
        for month, (flow_gpm, head_ft) in enumerate(map(_duty, losses_pct))
    ]
    if readings:
        plant.log(*readings)


def worn(last_pct):
    """Two years: one sound, and one of steady wear."""
    return [0] * 12 + [last_pct * month / 12 for month in range(1, 13)]


def build_works(db):
    """To December 2024: one pump worn out, one wearing, one mended, one sound, one left unread."""
    with Plant(db) as plant:
        add_pump(plant, "Worn", worn(16), site="North", overhaul_cost=6150)
        add_pump(plant, "Wearing", worn(7), site="North")
        add_pump(plant, "Mended", [0] * 6 + [*range(1, 13)] + [0] * 6, site="South")
        add_pump(plant, "Sound", [0] * 24, site="South")
        add_pump(plant, "Unread", [0] * 21, site="South")
        plant.add_event(Event("Mended", date=datetime(2024, 7, 1), event="overhaul", note="Rings"))
        plant.add_event(Event("Worn", date=datetime(2023, 3, 1), event="other", note="Repainted"))


def run(db, line, code=0):
    result = CliRunner().invoke(app, ["--db", str(db), *shlex.split(line)])
    assert result.exit_code == code, (result.output, result.exception)
    return result


def squeezed(text):
    """Without spaces, which a page may break a line at."""
    return "".join(text.split())


def pdf_pages(content):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(content)).pages]


def sheet_rows(content, name):
    header, *rows = openpyxl.load_workbook(io.BytesIO(content))[name].values
    return [dict(zip(header, row, strict=True)) for row in rows]


class WebPage(HTMLParser):
    """The text of each section, and every tag with its attributes."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.sections = [], []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))
        if tag == "section":
            self.sections.append("")

    def handle_data(self, data):
        if self.sections:
            self.sections[-1] += squeezed(data)


def pages_of(content, form):
    return pdf_pages(content) if form == "pdf" else WebPage(content).sections
