from playwright.sync_api import expect

from monitor import Plant, Pump
from tests.browsing import choose, press
from tests.dashboard.first_plant import MONTHS, walk


def test_a_messy_log_and_a_pdf_lead_to_a_verdict_and_the_next_fact(visit, db):
    page = visit()
    walk(page)
    with Plant(db) as plant:
        assert (plant.tags(), len(plant.trend("Pump 1"))) == (["P-1"], MONTHS)
        assert plant.status()[0].cause == "pump"
        plant.add_pump(Pump("Old 1"))

    page.get_by_role("link", name="Enter the elevation").click()
    expect(page.get_by_role("textbox", name="Elevation (ft)")).to_be_visible()
    page.get_by_role("radio", name="Details").click()
    page.get_by_text("Merge another pump into this one").click()
    choose(page, "The same machine", "Old 1")
    press(page, "Merge the two pumps")
    expect(page.get_by_text("may also call it: Pump 1, Old 1.")).to_be_visible()
