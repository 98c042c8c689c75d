"""The technician's and the engineer's work, in a browser."""

import csv
from datetime import datetime

import pytest
from playwright.sync_api import expect

from monitor import Event, Plant, Pump
from monitor.dashboard.pages import PAGES
from tests.browsing import PHONE, choose, fill, press, settle
from tests.web.round.phones import log_months


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


@pytest.mark.smoke
def test_from_first_start_to_ones_own_pump_curve_reading_and_trend(visit, db):
    page = visit()
    expect(page.get_by_text("Its pumps and readings are simulated")).to_be_visible()
    page.locator(".st-key-row-0 a").click()
    expect(page.get_by_text("Check, cheapest first")).to_be_visible()
    press(page, "Start my own plant")
    fill(page, {"Tag": "Well 7"})
    press(page, "Add pump")
    page.get_by_role("radio", name="Curve").click()
    page.get_by_role("textbox", name="Points").fill("0; 125\n250; 119\n500; 100\n700; 76")
    page.keyboard.press("Tab")
    expect(page.get_by_text("Curve and tolerance")).to_be_visible()
    press(page, "Save curve")
    page.get_by_role("link", name="Log a reading").click()
    fill(page, {"Discharge (psi)": "42,5", "Suction (psi)": "1", "Flow (gpm)": "500"})
    page.get_by_role("button", name="Save").click()
    # 41.5 psi is 95.8 ft of water, where the curve gives 100.
    expect(page.get_by_text("TDH 95.8 ft")).to_be_visible()
    expect(page.get_by_text("4.2 % under the curve")).to_be_visible()
    page.get_by_role("link", name="See its trend").click()
    expect(page.get_by_text("Curve, at that flow")).to_be_visible()
    expect(page.get_by_text("simulated")).to_have_count(0)
    with Plant(db) as plant:
        assert plant.tags() == ["Well 7"]


def test_the_menu_leads_to_the_round_and_back_and_the_sample_is_only_practice(visit, db):
    page = visit()
    page.get_by_test_id("stTopNavLink").filter(has_text="Round").click()
    expect(page.get_by_text("what you save is only practice")).to_be_visible()
    page.go_back()
    page.locator(".st-key-row-0 a").click()
    page.get_by_role("link", name="Log a reading").click()
    page.get_by_role("button", name="Could not read").click()
    expect(page.get_by_role("link", name="See its trend")).to_be_visible()
    page.get_by_role("link", name="Fleet").click()
    expect(page.locator(".st-key-row-0")).to_contain_text("Could not read")
    with Plant(db) as plant:
        assert plant.tags() == []


def test_a_correction_changes_a_status_for_everyone(visit, db):
    with Plant(db) as plant:
        log_months(plant, "P", [42, 41.5, 42.5, 42, 42, 41.5, 42.5, 42, 42, 42, 34, 34])
        manager, engineer = visit(), visit("pump?pump=P")
        expect(manager.locator(".st-key-row-0 .tdh-status")).not_to_contain_text("OK")
        open_tab(engineer, "Readings")
        choose(engineer, "Correct or void", "(no. 1)")
        fill(engineer, {"Discharge (psi)": "42"})
        press(engineer, "Save correction")
        expect(engineer.get_by_role("alert").filter(has_text="Give a reason")).to_be_visible()
        fill(engineer, {"Reason": "read the wrong gauge"})
        open_tab(engineer, "Events")
        fill(engineer, {"Note": "new rings"})
        open_tab(engineer, "Readings")
        press(engineer, "Save correction")
        expect(engineer.locator(".tdh-lead")).to_contain_text("OK")
        expect(engineer.locator("td", has_text="Discharge was 34 psi")).to_be_attached()
        manager.get_by_role("radio", name="Metric").click()
        expect(manager.locator(".st-key-row-0 .tdh-status")).to_have_text(["● OK"])

        choose(engineer, "Correct or void", "(no. 2)")
        plant.correct(2, note="seen to", who="night shift")
        fill(engineer, {"Reason": "wrong pump"})
        press(engineer, "Void this reading")
        expect(engineer.get_by_text("corrected by night shift")).to_be_visible()
        open_tab(engineer, "Events")
        press(engineer, "Add event")
        expect(engineer.get_by_text("Event is missing")).to_be_visible()
        choose(engineer, "Event", "overhaul")
        press(engineer, "Add event")
        [stored] = plant.events("P")
        assert (stored.record.event, stored.record.note) == ("overhaul", "new rings")


def test_the_factory_tests_heads_and_efficiencies_show(visit, db, shared):
    source = shared / "reference" / "public" / "api610_factory_test.csv"
    with Plant(db) as plant:
        plant.import_file("pumps", shared / "reference" / "files" / "factory_test_pump.csv")
        plant.import_file("readings", source, pump="B-1", time=datetime(2026, 1, 15))
    page = visit("pump?pump=B-1")
    page.get_by_role("radio", name="Metric").click()
    settle(page)
    open_tab(page, "Readings")
    expect(page.locator("canvas tbody tr")).to_have_count(7)
    titles = page.locator("canvas th").all_text_contents()
    rows = [row.locator("td").all_text_contents() for row in page.locator("canvas tbody tr").all()]
    published = list(csv.DictReader(source.read_text().splitlines()))[::-1]
    for title, column in (
        ("TDH (m)", "author_head (m)"),
        ("Efficiency (%)", "author_efficiency (%)"),
    ):
        shown = [float(row[titles.index(title)]) for row in rows]
        assert shown == pytest.approx([float(row[column]) for row in published], rel=0.003)


@pytest.mark.smoke
def test_markup_shows_as_typed_on_every_page_and_fetches_nothing(visit, db):
    tag = "**P** <i>1</i> ![x](http://localhost:1/x.png) :red[a] $b$"
    with Plant(db) as plant:
        plant.add_pump(Pump(tag, site=tag, service=tag, design_flow_m3s=0.02, design_head_m=32))
        log_months(plant, tag, [42, 42, 41, 42])
        plant.add_event(Event(tag, date=datetime.now(), event="cleaning", note=tag))
    page = visit()
    expect(page.locator(".tdh-row b")).to_have_text(tag)

    def check():
        expect(page.get_by_text("Something went wrong")).to_have_count(0)
        expect(page.locator('i:text-is("1"), strong:text-is("P"), img[alt="x"]')).to_have_count(0)

    for entry in (entry for name, entry in PAGES.items() if name != "round"):
        page.get_by_test_id("stTopNavLink").filter(has_text=entry.title).click()
        settle(page)
        check()
        for index in range(1, page.get_by_role("tab").count()):
            page.get_by_role("tab").nth(index).click()
            settle(page)
            check()
            if page.get_by_role("tab").nth(index).inner_text() == "Events":
                expect(page.locator(".tdh-info p").get_by_text(tag, exact=True)).to_be_visible()


def test_the_calculator_is_live_and_keeps_its_meaning_across_units(visit):
    page = visit("calculator")
    fill(page, {"Elevation (ft)": "15", "Friction (ft)": "8"})
    expect(page.get_by_role("heading", name="TDH 126.7 ft")).to_be_visible()
    press(page, "Add a scenario")
    page.get_by_role("textbox", name="Discharge (psi)").nth(1).fill("50")
    expect(page.get_by_role("heading", name="B: TDH 149.8 ft")).to_be_visible()
    page.get_by_role("radio", name="Metric").click()
    expect(page.get_by_role("heading", name="A: TDH 38.62 m")).to_be_visible()
    press(page, "Reset")
    expect(page.get_by_role("textbox", name="Friction (m)")).to_have_value("")


def test_a_limit_is_drawn_within_a_phones_width(visit, db):
    with Plant(db) as plant:
        plant.add_pump(Pump("P", vibration_limit_ms=0.0071))
        log_months(plant, "P", vibration_ms=0.002)
    page = visit("pump?pump=P", PHONE)
    open_tab(page, "Gauges")
    chart = page.locator("svg.marks", has_text="Limit").bounding_box()
    assert 300 < chart["x"] + chart["width"] <= PHONE["width"]


def test_a_dials_range_is_typed_in_its_new_unit(visit, db):
    with Plant(db) as plant:
        plant.add_pump(Pump("W"))
        plant.edit_settings(units="metric")
        page = visit("setup", PHONE)
        page.get_by_role("radio", name="Gauges").click()
        fill(page, {"Discharge unit": "kPa", "Discharge range (bar)": "600"})
        press(page, "Save gauges")
        expect(page.get_by_role("textbox", name="Discharge range (kPa)")).to_have_value("600")
        assert plant.pump_log("W").setup_at().discharge_range_pa == 600e3
