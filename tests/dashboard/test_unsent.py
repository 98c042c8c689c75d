"""Nothing typed is lost on changing tab, pump or page."""

from playwright.sync_api import expect

from monitor import Plant, Pump
from tests.browsing import choose, fill, press, settle
from tests.dashboard.first_plant import upload

LOG = b"pump,date,discharge (psi),suction (psi),flow (gpm)\nP-1,2024-01-15,50,2,~490\n"
# Each view of Set-up, and a box that it is sure to have.
VIEWS = {
    ("radio", "Details"): "Service",
    ("radio", "Gauges"): "Elevation",
    ("radio", "Curve"): "Points",
    ("tab", "Sites"): "Altitude",
    ("tab", "Plant"): "Currency",
    ("tab", "Messages"): "Mail server",
}


def open_page(page, title):
    # As long as a hand holds the button. Streamlit misses a click that leaves a box in no time.
    page.get_by_test_id("stTopNavLink").filter(has_text=title).click(delay=100)


def each_view(page):
    """The text boxes at each end of each view. Those between are made by the same loop."""
    for (role, name), label in VIEWS.items():
        page.get_by_role(role, name=name).click()
        page.get_by_role("textbox", name=label).wait_for()
        settle(page)
        boxes = page.locator(":is([type=text]:not([role=combobox]), textarea):visible").all()
        yield name, boxes[:3] + boxes[3:][-2:]


def test_typed_text_and_a_half_mended_file_outlast_other_tabs_pumps_and_pages(visit, db):
    with Plant(db) as plant:
        plant.add_pump(Pump("P-1"))
        plant.add_pump(Pump("P-2"))
    page = visit("import")
    upload(page, "log.csv", LOG)
    # No box is left by Enter or Tab: the click that leads away has to send it.
    fill(page, {"Cell in row 2": "480"})
    open_page(page, "Set-up")
    page.get_by_text("Add a pump", exact=True).click()
    typed = {}
    for name, boxes in each_view(page):
        typed[name] = [str(number + 1) for number in range(len(boxes))]
        for box, text in zip(boxes, typed[name], strict=True):
            box.fill(text)
    page.get_by_role("tab", name="Pumps").click()
    expect(page.get_by_role("textbox", name="Tag", exact=True)).to_have_value("1")
    choose(page, "Pump", "P-2")
    expect(page.get_by_role("textbox", name="Points")).to_have_value("")

    # The Round is a page of its own, so the dashboard starts afresh after it.
    open_page(page, "Round")
    page.get_by_text("Start with P-1").wait_for()
    page.get_by_role("link", name="Fleet").click()
    open_page(page, "Set-up")
    for name, boxes in each_view(page):
        assert [box.input_value() for box in boxes] == typed[name], name
    page.get_by_role("tab", name="Sites").click()
    press(page, "Discard them")
    expect(page.get_by_role("textbox", name="Altitude")).to_have_value("")

    open_page(page, "Import")
    expect(page.get_by_role("textbox", name="Cell in row 2")).to_have_value("480")
    page.locator(".st-key-import-confirm button").click()
    expect(page.get_by_text("log.csv: Added 1 reading")).to_be_visible()
    expect(page.get_by_text("is still here")).to_be_hidden()
    other_browser = visit("setup?part=Curve")
    expect(other_browser.get_by_role("textbox", name="Points")).to_have_value("")
