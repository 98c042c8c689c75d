from playwright.sync_api import expect

from monitor import Plant
from tests.browsing import choose, fill, press, settle
from tests.work.plants import add_worn


def test_a_planned_flag_makes_way_for_a_new_one(visit, db):
    crew = "**Fitters** <b>x</b>"
    with Plant(db) as plant:
        add_worn(plant, "Worst", wear=14)
        add_worn(plant, "Lesser")
        page = visit("pump?pump=Worst")
        page.get_by_role("radio", name="Plan").click()
        settle(page)
        fill(page, {"Who": crew, "Work order": "WO-3", "Your name": "Planner"})
        choose(page, "Pump", "Lesser")
        choose(page, "Pump", "Worst")
        press(page, "Save")
        expect(page.get_by_text(f"Planned: {crew}, work order WO-3.")).to_be_visible()
        assert [step.who for step in plant.work_steps("Worst")] == ["Planner"]
    page = visit()
    expect(page.locator(".st-key-row-0")).to_contain_text("Lesser")
    page.get_by_text("Planned 1").click()
    expect(page.locator(".st-key-row-0")).to_contain_text(crew)
