import io
import json
import os
import re
import subprocess
import sys
import zipfile
from datetime import date, datetime

import openpyxl
import pytest
import typst
from pypdf import PdfReader

from monitor import Event, Plant, Reading
from monitor.plant.sample import sample_plant
from monitor.reports import typesetting
from monitor.reports.trend.report import trend_report
from monitor.units import money
from tests.reports.plants import (
    AWKWARD,
    FOOT,
    GPM,
    PSI,
    WebPage,
    add_pump,
    build_works,
    pages_of,
    pdf_pages,
    run,
    sheet_rows,
    squeezed,
    worn,
)

END = date(2024, 12, 31)
YEAR = {"start": date(2024, 1, 1), "end": END}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("works") / "works.db"
    build_works(path)
    return path


@pytest.fixture(scope="module")
def works(db):
    with Plant(db) as opened:
        yield opened


@pytest.fixture(scope="module")
def sample():
    with sample_plant(date.today()) as opened:
        yield opened


@pytest.fixture
def blank(tmp_path):
    with Plant(tmp_path / "blank.db") as opened:
        yield opened


@pytest.fixture(scope="module")
def status(db):
    return json.loads(run(db, f"status --as-of {END} --json").stdout)


@pytest.fixture(scope="module")
def exported(db):
    return json.loads(run(db, "export readings --format json").stdout)


@pytest.fixture(scope="module", params=["pdf", "html"])
def pages(request, works):
    return pages_of(trend_report(works, request.param, **YEAR).content, request.param)


def test_page_one_has_the_work_in_the_order_and_with_the_figures_of_status(pages, status):
    first, (worn_out, wearing) = pages[0], status[:2]
    assert [(one["pump"], one["status"]) for one in status[:2]] == [
        ("Worn", "act"),
        ("Wearing", "watch"),
    ]
    assert squeezed("2 of 5 pumps need work: 1 now, and 1 to be planned.") in first
    work = first[first.index("Worktodo") : first.index("Changessince")]
    rows = work.split("WatchWearing")
    for row, one in zip(rows, (worn_out, wearing), strict=True):
        assert f"{one['head_lost_pct']:.1f}%" in row
        assert money(one["cost"]["money_per_year"], "$") in row
    assert "Now" in rows[0] and "overhaul$6,150" in rows[0]
    assert f"{date.fromisoformat(wearing['forecast']['likely']):%b%Y}" in rows[1]
    assert money(sum(one["cost"]["money_per_year"] for one in status[:2]), "$") in first


def test_page_one_has_the_changes_the_repairs_and_the_round(pages, status):
    assert "Changessince31Dec2023" in pages[0]
    assert squeezed("Worn From OK to Act (pump).") in pages[0]
    (repair,) = next(one for one in status if one["pump"] == "Mended")["repairs"]
    assert squeezed(repair["text"]) in pages[0]
    # Five pumps for twelve months, less the last three of one.
    assert squeezed("95 % 57 of 60 pump visits made.") in pages[0]
    assert squeezed("Overdue now: Unread.") in pages[0]


def test_a_flagged_pump_has_a_page_and_a_sound_one_a_line(pages, status, exported):
    assert len(pages) == 4
    for page, one in zip(pages[1:3], status, strict=False):
        assert page.startswith(one["pump"])
        for text in (*one["evidence"], *one["checks"], one["cost"]["text"]):
            assert squeezed(text) in page
        assert "TDHtrend" in page and "Readingsonthecurve" in page
        last = [row for row in exported if row["pump"] == one["pump"]][-1]
        assert f"{last['tdh_m'] / FOOT:.1f}{last['head_vs_curve_pct']:+.1f}" in page
    assert squeezed("1 Mar 2023 Other Repainted") in pages[1]
    assert squeezed(status[1]["forecast"]["text"]) in pages[2]
    assert squeezed("Sound South 99.8 ft 10 Dec 2024") in pages[3]
    assert squeezed("$0.12 a kWh and 4000 running hours") in pages[3]


def test_the_status_is_as_of_the_end_of_the_period(works):
    (first, *rest) = pdf_pages(trend_report(works, "pdf", end=date(2023, 6, 30)).content)
    assert "Nopumpisflagged" in first
    assert not any("2024" in page for page in (first, *rest))


def test_one_pump_gets_its_page_though_sound_on_a4_in_metric(works):
    content = trend_report(works, "pdf", pump="sound", end=END, unit_system="metric").content
    pages = pdf_pages(content)
    assert "Thispumpneedsnowork" in pages[0]
    assert "TDH(m)" in pages[1] and "30.42" in pages[1]
    assert "Worn" not in "".join(pages) and "Approvedby" not in pages[1]
    for number, page in enumerate(pages, 1):
        assert f"Page{number}of{len(pages)}" in page and "Madeon" in page
    assert round(PdfReader(io.BytesIO(content)).pages[0].mediabox.height) == 842


def test_all_pumps_of_a_site_get_pages_on_request_with_progress(works):
    shares = []
    document = trend_report(
        works, "html", site="south", end=END, all_pumps=True, progress=lambda _, s: shares.append(s)
    )
    page = WebPage(document.content)
    assert len(page.sections) == 5 and "Worn" not in "".join(page.sections)
    assert shares == sorted(shares) and len(set(shares)) > 4
    addresses = [a[key] for _, a in page.tags for key in ("src", "href") if key in a]
    assert len(addresses) == 9 and all(one.startswith("data:") for one in addresses)
    assert b"url(" not in document.content and b"@import" not in document.content


def test_the_workbook_has_the_figures_of_status_and_export(works, status, exported):
    content = trend_report(works, "xlsx", **YEAR).content
    summary = sheet_rows(content, "Summary")
    for row, one in zip(summary, status, strict=True):
        assert (row["pump"], row["status"]) == (one["pump"], one["status"])
        assert (row["cause"] or "") == one["cause"]
        assert row["head lost (%)"] == pytest.approx(one["head_lost_pct"])
    assert summary[0]["waste ($ a year)"] == pytest.approx(status[0]["cost"]["money_per_year"])
    assert summary[1]["act by, likely"] == datetime.fromisoformat(status[1]["forecast"]["likely"])
    wanted = [row for row in exported if row["time"] >= "2024"]
    for row, one in zip(sheet_rows(content, "Readings"), wanted, strict=True):
        assert (row["pump"], row["time"].isoformat()) == (one["pump"], one["time"])
        assert row["tdh (ft)"] == pytest.approx(one["tdh_m"] / FOOT, rel=1e-5)
    assert [row["note"] for row in sheet_rows(content, "Events")] == ["Rings"]
    assert len(sheet_rows(content, "Curves")) == 20


def test_the_workbook_has_filters_frozen_panes_and_charts_of_the_right_rows(works):
    book = openpyxl.load_workbook(io.BytesIO(trend_report(works, "xlsx", **YEAR).content))
    for name in ("Summary", "Readings", "Events", "Curves"):
        assert book[name].freeze_panes == "B2" and book[name].auto_filter.ref
    _bars, trend, curve, *others = book["Charts"]._charts
    assert len(others) == 8
    for chart, title, count in ((trend, "tdh (ft)", 12), (curve, "head (ft)", 4)):
        name, span = chart.series[0].yVal.numRef.f.split("!")
        drawn = [row[0] for row in book[name][span.replace("$", "")]]
        assert [book[name].cell(cell.row, 1).value for cell in drawn] == ["Worn"] * count
        assert book[name].cell(1, drawn[0].column).value == title


@pytest.mark.parametrize("unit_system", ["us", "metric"])
def test_the_workbook_imports_again(works, blank, exported, unit_system):
    content = trend_report(works, "xlsx", unit_system=unit_system).content
    for kind in ("readings", "curves", "events"):
        blank.import_file(kind, content)
    again = [row for tag in blank.tags() for row in blank.trend(tag)["head_vs_curve_pct"]]
    assert again == pytest.approx([row["head_vs_curve_pct"] for row in exported], abs=1e-6)
    assert works.import_file("readings", content, dry_run=True).added == 0


@pytest.fixture(scope="module")
def awkward(tmp_path_factory):
    with Plant(tmp_path_factory.mktemp("awkward") / "awkward.db") as plant:
        for number, text in enumerate(AWKWARD):
            add_pump(plant, text, [0] * 24 if number else worn(16), site=text, service=text)
            plant.add_event(Event(AWKWARD[0], date=datetime(2024, 5, 1), event="other", note=text))
        yield plant


@pytest.mark.parametrize("form", ["pdf", "html"])
def test_awkward_text_comes_out_as_typed(awkward, form):
    document = trend_report(awkward, form, end=END, title=AWKWARD[1])
    first, *flagged, others = pages_of(document.content, form)
    assert squeezed(AWKWARD[1]) in first and squeezed(AWKWARD[0]) in first
    assert all(squeezed(text) in "".join(flagged) for text in AWKWARD)
    assert all(squeezed(f"{text}{text}·{text}") in others for text in AWKWARD[1:])
    assert document.warnings == ()
    assert b"<script" not in document.content or form == "pdf"


def test_awkward_text_is_no_formula_in_the_workbook(awkward):
    content = trend_report(awkward, "xlsx", end=END, title=AWKWARD[2]).content
    for name, column in (("Summary", "pump"), ("Readings", "pump"), ("Events", "note")):
        assert {row[column] for row in sheet_rows(content, name)} == set(AWKWARD)
    with zipfile.ZipFile(io.BytesIO(content)) as packed:
        assert not any(b"<f>" in packed.read(name) for name in packed.namelist())


def test_a_script_with_no_font_gets_a_warning(blank, monkeypatch):
    embedded = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(typst, "Fonts", lambda: embedded)
    typesetting._fonts.cache_clear()
    add_pump(blank, "水泵 Ж-1", [0])
    (warning,) = trend_report(blank, "pdf").warnings
    assert "no font for 水 泵," in warning


def test_with_no_system_fonts_the_charts_keep_their_text(db, tmp_path):
    code = (
        "import functools, typst, monitor.cli;"
        "typst.Fonts = functools.partial(typst.Fonts, include_system_fonts=False);"
        "monitor.cli.main()"
    )
    out = tmp_path / "a.pdf"
    line = ["report", "--out", str(out), "--pump", "Worn", "--to", str(END)]
    environment = os.environ | {"TDH_DB": str(db)}
    done = subprocess.run([sys.executable, "-c", code, *line], env=environment, capture_output=True)
    assert done.returncode == 0 and b"font" not in done.stderr
    page = pdf_pages(out.read_bytes())[1]
    assert "Headatfullspeed(ft)" in page and "Curveandtolerance" in page


@pytest.mark.parametrize("form", ["pdf", "html", "xlsx"])
def test_a_report_on_no_readings_says_so(works, blank, form):
    def said(plant, **period):
        content = trend_report(plant, form, **period).content
        return (
            squeezed(str(sheet_rows(content, "About")))
            if form == "xlsx"
            else (pages_of(content, form)[0])
        )

    assert "nopumpshereyet,andsonoreadings" in said(blank)
    assert "noreadingsupto1Jan2020" in said(works, pump="Worn", end=date(2020, 1, 1))
    late = {"start": date(2024, 12, 20), "end": END}
    assert "noreadingsinthisperiod" in said(works, site="South", **late)


@pytest.mark.parametrize(
    "values",
    [{}, {"stopped": True}, {"shutoff": True}, {"flow_m3s": 300 * GPM, "speed_hz": 50.0}],
    ids=str,
)
def test_a_pump_with_one_reading_and_no_curve_gets_a_page(blank, values):
    time = datetime(2024, 1, 5)
    blank.log(Reading("P", time=time, discharge_pa=40 * PSI, water_level_m=0.0, **values))
    page = pdf_pages(trend_report(blank, "pdf", pump="P", end=END).content)[1]
    assert "5Jan202400:0040.0" in page
    assert ("stopped" if "stopped" in values else "92.4") in page


@pytest.mark.parametrize(
    ("tag", "title", "axis"),
    [
        ("P-201", "Extralossinthedischargepiping", "Flow(gpm)"),
        ("P-104", "Extralossonthesuctionside", "Vacuum(inHg)"),
    ],
)
def test_a_fault_in_the_piping_shows_its_own_size_and_its_gauge(sample, tag, title, axis):
    first, page, *_ = pdf_pages(trend_report(sample, "pdf", pump=tag).content)
    assert title in page and title.upper() in page and "Headlost" not in page
    assert axis in page and re.search(r"Jan20\d\d", page)
    assert "Inspectthe" in first and "Overhaul" not in first


def test_notes_that_overflow_get_a_page_that_names_their_pump(blank):
    add_pump(blank, "Chatty", [0] * 6)
    note = "Checked the coupling. " * 200
    blank.add_event(Event("Chatty", date=datetime(2023, 5, 1), event="other", note=note))
    _, verdict, records = pdf_pages(trend_report(blank, "pdf", pump="Chatty", end=END).content)
    assert "TDHtrend" in verdict
    assert records.startswith("Chatty,continuedLatestreadings") and squeezed(note) in records


def test_page_one_stays_one_page_and_what_it_cuts_follows_in_full(blank, monkeypatch):
    monkeypatch.setattr("monitor.reports.trend.pump_pages.pump_pictures", lambda *_: [])
    tags = [f"{number:02}" + "Verylongname" * 8 for number in range(14)]
    for tag in tags:
        add_pump(blank, tag, worn(16), site="A site with a long name " * 8)
    first, *rest = pdf_pages(trend_report(blank, "pdf", **YEAR).content)
    assert "Theroundsince" in first and "inthefulllist" in first
    assert rest[0].startswith("Allworktodo")
    listed = "".join(rest[: -len(tags)])
    assert all(listed.count(tag) >= 2 for tag in tags)
