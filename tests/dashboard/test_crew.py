"""Several people on one dashboard at once."""

import sys
import time
from contextlib import ExitStack, closing

import pytest
from playwright.sync_api import expect

from monitor import Plant, Pump
from monitor.store.database import Database
from tests.browsing import PHONE, fill, press, served, settle

PSI = 6894.757
CREW = range(10)


def test_ten_browsers_logging_at_once_lose_and_double_nothing(browser, address, db):
    with Plant(db) as plant, ExitStack() as stack:
        for number in range(5):
            plant.add_pump(Pump(f"P-{number}"))
        # Two people to a pump, and each with a pressure of their own.
        phones = [stack.enter_context(browser.new_page(viewport=PHONE)) for _ in CREW]
        for person, phone in enumerate(phones):
            phone.set_default_timeout(120_000)
            phone.goto(f"{address}/round?pump=P-{person // 2}")
            fill(phone, {"Discharge (psi)": f"40.{person}", "Suction (psi)": "2"})
            phone.keyboard.press("Tab")
        moment_ms = (time.time() + 2) * 1000
        for phone in phones:
            phone.get_by_role("button", name="Save", exact=True).evaluate(
                "(button, at) => { setTimeout(() => button.click(), at - Date.now()) }", moment_ms
            )
        for person, phone in enumerate(phones):
            expect(phone.get_by_text(f"Saved P-{person // 2}")).to_be_visible(timeout=90_000)
        stored = [
            (log.pump.tag, pressure / PSI)
            for log in plant.pump_logs()
            for pressure in sorted(log.readings["discharge_pa"])
        ]
    assert stored == [(f"P-{person // 2}", pytest.approx(40 + person / 10)) for person in CREW]


class TestWhileAnImportHoldsThePlant:
    @pytest.fixture
    def address(self, db):
        impatient = (
            "from monitor import cli; from monitor.store import database; "
            "database.WAIT_SECONDS = 1; cli.main()"
        )
        with served(db, (sys.executable, "-c", impatient, "serve", "--port")) as found:
            yield found

    def test_a_save_says_why_and_keeps_what_was_typed(self, visit, db):
        with Plant(db) as plant:
            plant.add_pump(Pump("P-1"))
            phone = visit("round", PHONE)
            with closing(Database(db)) as importer, importer.writing():
                fill(phone, {"Discharge (psi)": "41,5", "Suction (psi)": "2"})
                press(phone, "Save")
                expect(phone.get_by_role("alert")).to_contain_text("perhaps a large import")
                settle(phone)
                expect(phone.get_by_role("textbox", name="Discharge (psi)").first).to_have_value(
                    "41,5"
                )
            press(phone, "Save")
            expect(phone.get_by_text("Saved P-1")).to_be_visible()
            assert plant.pump_log("P-1").readings["discharge_pa"] / PSI == pytest.approx([41.5])
