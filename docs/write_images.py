"""Takes the pictures of the README and the manual, all of simulated plants: `make images`.

It needs Chromium, and `pdftoppm` from Poppler.
"""

import base64
import shutil
import subprocess
import tempfile
from datetime import date
from pathlib import Path

from playwright.sync_api import Browser, expect, sync_playwright

from monitor.plant.sample import sample_plant
from monitor.reports.trend.report import trend_report
from tests.browsing import CHROMIUM_FLAGS, DESK, PHONE, fill, served, settle
from tests.dashboard.first_plant import walk

IMAGES = Path(__file__).with_name("images")
_REPORT_DPI = 100


def _pump_page(browser: Browser, address: str) -> bytes:
    page = browser.new_page(viewport=DESK | {"height": PHONE["height"]})
    page.goto(f"{address}/pump?pump=W-1")
    page.locator('[data-testid="stVegaLiteChart"] svg.marks').first.wait_for()
    settle(page)
    return page.screenshot()


def _round_with_a_misreading(browser: Browser, address: str) -> bytes:
    page = browser.new_page(viewport=PHONE, has_touch=True, is_mobile=True)
    page.goto(f"{address}/round#P-101")
    fill(page, {"Discharge (psi)": "75", "Vacuum (inHg)": "6", "Flow (gpm)": "900"})
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_text("usually shows").first.wait_for()
    return page.screenshot()


def _side_by_side(browser: Browser, *pictures: bytes) -> bytes:
    images = "".join(
        f'<img style="border: 1px solid #c5cbd3" src="data:image/png;base64,{text.decode()}">'
        for text in map(base64.b64encode, pictures)
    )
    page = browser.new_page()
    page.set_content(f'<div style="display: flex; gap: 20px; width: max-content">{images}</div>')
    return page.locator("div").screenshot()


def write_images(folder: Path, scratch: Path) -> None:
    with sample_plant(date.today()) as plant:
        report = trend_report(plant, "pdf", title="Sample plant (simulated)")
        db = plant.backup(scratch / "sample.db").path
    first_page = ["pdftoppm", "-png", "-singlefile", "-r", str(_REPORT_DPI), "-", folder / "report"]
    subprocess.run(first_page, input=report.content, check=True)
    with served(db) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS
        )
        views = (_pump_page(browser, address), _round_with_a_misreading(browser, address))
        (folder / "dashboard.png").write_bytes(_side_by_side(browser, *views))
    _write_first_plant(folder, scratch)


def _write_first_plant(folder: Path, scratch: Path) -> None:
    with served(scratch / "first.db") as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=CHROMIUM_FLAGS
        )
        page = browser.new_page(viewport={"width": 1100, "height": 1300})
        expect.set_options(timeout=60_000)
        page.goto(address)

        def look(name: str) -> None:
            page.locator(".st-key-top-row").evaluate("row => row.scrollIntoView()")
            page.screenshot(path=folder / f"first-{name}.png")

        walk(page, look)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        write_images(IMAGES, Path(temporary))
