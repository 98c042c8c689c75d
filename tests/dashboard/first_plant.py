"""The steps of "Your first plant" in a browser, with a simulated log and a rendered sheet."""

import io
from datetime import date, timedelta

import xlsxwriter
from PIL import Image
from playwright.sync_api import expect

from benchmarks.sheets import render
from tests.browsing import choose, fill, press, settle

MONTHS = 14
_FEET_A_PSI = 2.309


def upload(page, name, data):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    page.locator("input[type=file]").set_input_files(file)
    settle(page)


def on_screen(page, spot):
    """Where a spot of the 1,500 pixel wide sheet is."""
    page.get_by_role("img", name="The maker's graph").scroll_into_view_if_needed()
    to_screen = """(image, [x, y]) => {
        const scale = image.width.baseVal.value / 1500;
        const spot = new DOMPoint(x * scale, y * scale).matrixTransform(image.getScreenCTM());
        return [spot.x, spot.y];
    }"""
    return page.locator("svg image").evaluate(to_screen, list(map(float, spot)))


def as_second_page(sheet):
    graph, out = Image.open(io.BytesIO(sheet.data)), io.BytesIO()
    Image.new("RGB", (600, 800), "white").save(out, "PDF", save_all=True, append_images=[graph])
    return out.getvalue()


def messy_log(sheet):
    """A pump that loses 0.9 % of its head a month, logged under two tags, with one bad cell."""
    piping = sheet.heads[140] * (0.5 + 0.5 * (sheet.flows / sheet.flows[140]) ** 2)
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        page = book.add_worksheet()
        page.write_row(0, 0, ["Monthly pump checks (simulated)"])
        page.write_row(2, 0, ["Date", "Pump", "Disch. PSI", "Suct. PSI", "GPM", "Comments"])
        for month in range(MONTHS):
            day = date.today() - timedelta(days=30 * (MONTHS - month) - 25)
            worn = sheet.heads * (1 - 0.009 * month)
            at = abs(worn - piping).argmin()
            psi = round(worn[at] / _FEET_A_PSI + 4, 1)
            flow = "~490" if month == 4 else round(sheet.flows[at])
            tag = "P-1" if month < 9 else "Pump 1"
            page.write_row(3 + month, 0, [f"{day:%d %b %Y}", tag, psi, 4, flow])
    return out.getvalue()


def walk(page, look=lambda name: None):
    """`look` is called at each view that the manual has a picture of."""
    sheet = render("trims", "clean", 0)
    press(page, "Start my own plant")
    press(page, "US: psi")
    expect(page.get_by_text("Upload a spreadsheet")).to_be_visible()
    upload(page, "checks.xlsx", messy_log(sheet))
    fill(page, {"Cell in row 8": "490"})
    page.keyboard.press("Enter")
    page.get_by_text("They are one pump", exact=True).click()
    expect(page.get_by_text("New pumps: P-1.")).to_be_visible()
    settle(page)
    look("import")
    page.locator(".st-key-import-confirm button").click()
    expect(page.get_by_text("Drop the maker's PDF")).to_be_visible()
    upload(page, "maker.pdf", as_second_page(sheet))
    choose(page, "Page", "2")
    fill(page, {"Flow at B": "1000", "Head at D": "200"})
    page.keyboard.press("Tab")
    settle(page)
    for spot in (*sheet.spots[:4], sheet.line[80]):
        page.mouse.click(*on_screen(page, spot))
    expect(page.get_by_role("button", name="Save curve")).to_be_enabled()
    settle(page)
    look("trace")
    press(page, "Save curve")
    press(page, "See my pumps")
    page.locator('[data-testid="stVegaLiteChart"] svg.marks').first.wait_for()
    settle(page)
    look("trend")
