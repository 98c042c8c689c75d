"""The planner's work, in a browser."""

from pathlib import Path

from playwright.sync_api import expect

from monitor import Plant
from tests.browsing import PHONE, choose, fill, press, settle
from tests.reports.plants import add_pump, build_works, pdf_pages, sheet_rows


def download(page, what):
    press(page, f"Make the {what}")
    with page.expect_download() as started:
        page.get_by_role("button", name=f"Download the {what}").click()
    return started.value.suggested_filename, Path(started.value.path()).read_bytes()


def test_a_planner_takes_away_a_report_a_round_sheet_and_labels(visit, db):
    build_works(db)
    with Plant(db) as plant:
        add_pump(plant, "../**Ж**/1", [0])
    page = visit("reports")
    choose(page, "For", "Site: North")
    name, content = download(page, "report")
    assert name.startswith("pump-report-North-") and name.endswith(".pdf")
    assert "2of2pumpsneedwork" in pdf_pages(content)[0]

    page.get_by_role("radio", name="Excel").click()
    expect(page.get_by_role("button", name="Download the report")).to_have_count(0)
    choose(page, "Period", "Last month")
    _, content = download(page, "report")
    assert sheet_rows(content, "Readings") == []
    expect(page.get_by_text("There are no readings in this period")).to_be_visible()

    choose(page, "For", "Pump: ../**Ж**/1")
    page.get_by_role("tab", name="Round sheet").click()
    settle(page)
    page.get_by_role("radio", name="PDF").click()
    name, content = download(page, "round sheet")
    assert name.startswith("round-sheet-Ж-1-") and "../**Ж**/1" in pdf_pages(content)[0]

    page.get_by_role("tab", name="QR labels").click()
    press(page, "Make the labels")
    expect(page.get_by_text("The dashboard's address is missing")).to_be_visible()
    fill(page, {"Address that opens this dashboard on a phone": "pumps.example:8501"})
    page.keyboard.press("Enter")
    settle(page)
    assert "http://pumps.example:8501" in pdf_pages(download(page, "labels")[1])[0]


def test_the_samples_report_says_that_it_is_simulated_and_fits_a_phone(visit, tmp_path):
    page = visit("reports", viewport=PHONE)
    choose(page, "For", "Site: Riverside intake")
    page.get_by_role("radio", name="Web page").click()
    settle(page)
    _, content = download(page, "report")
    (tmp_path / "report.html").write_bytes(content)
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(page.get_by_role("heading", level=1)).to_contain_text("simulated")
    widths = page.evaluate("[...document.images].map(image => image.naturalWidth)")
    assert len(widths) > 4 and all(widths)
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
