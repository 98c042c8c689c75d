"""Tracing a rendered sheet on the Set-up page, in a browser."""

import io

import numpy as np
import pytest
from PIL import ExifTags, Image
from playwright.sync_api import expect

from benchmarks.sheets import render
from monitor import Plant, Pump
from tests.browsing import PHONE, choose, fill, press, settle
from tests.dashboard.first_plant import as_second_page, on_screen, upload

GPM, FOOT = 6.30902e-5, 0.3048


def test_a_pdf_is_traced_with_one_click_kept_and_shared(visit, db):
    sheet = render("trims", "clean", 0)
    with Plant(db) as plant:
        nameplate = {"design_flow_m3s": sheet.flows[120] * GPM}
        plant.add_pump(Pump("P-1", design_head_m=sheet.heads[120] * FOOT, **nameplate))
        plant.add_pump(Pump("P-2"))
    page = visit("setup?pump=P-1&part=Curve")
    upload(page, "maker.pdf", as_second_page(sheet))
    choose(page, "Page", "2")
    fill(page, {"Flow at B": "1000", "Head at D": "200", "Speed (rpm)": "1750"})
    page.keyboard.press("Tab")
    settle(page)
    # With no pause between them, so that none may be lost while the page runs.
    for spot in (*sheet.spots[:4], sheet.line[80]):
        page.mouse.click(*on_screen(page, spot))
    expect(page.locator("svg .nameplate")).to_be_visible()
    expect(page.get_by_text("is far from this curve")).to_be_hidden()
    choose(page, "Head unit", "psi")
    expect(page.get_by_text("is far from this curve")).to_be_visible()
    choose(page, "Head unit", "ft")
    choose(page, "Pump", "P-2")
    choose(page, "Pump", "P-1")
    press(page, "Save curve")
    expect(page.get_by_text("over the picture that it was traced from")).to_be_visible()

    # The same line stands in for an efficiency curve, on an axis of 0 to 100 %.
    press(page, "Mend the tracing")
    page.get_by_role("radio", name="Efficiency").click()
    fill(page, {"Efficiency at D": "100"})
    page.keyboard.press("Tab")
    settle(page)
    for spot in sheet.spots[2:4]:
        page.mouse.click(*on_screen(page, spot))
    press(page, "Zoom in")
    page.mouse.click(*on_screen(page, sheet.line[80]))
    expect(page.locator("svg .curve path")).to_have_count(2)
    press(page, "Turn the picture")
    press(page, "Save curve")
    expect(page.get_by_text("over the picture that it was traced from")).to_be_visible()
    settle(page)
    page.get_by_text("Give the saved curve to other pumps").click()
    choose(page, "Pumps of the same model", "P-2")
    page.keyboard.press("Tab")
    press(page, "Give them this curve")
    with Plant(db) as plant:
        [curve] = plant.pump_log("P-2").curves
    assert curve.speed_rpm == 1750
    assert curve.shape.efficiency(sheet.flows[100] * GPM) == pytest.approx(
        sheet.heads[100] / 2, abs=0.5
    )
    assert curve.shape.head(sheet.flows * GPM) == pytest.approx(sheet.heads * FOOT, rel=0.01)


def as_held_upright(sheet):
    """As a phone stores a photo: on its side, with a note of how to turn it."""
    exif, out = Image.Exif(), io.BytesIO()
    exif[ExifTags.Base.Orientation] = 6
    image = Image.open(io.BytesIO(sheet.data)).transpose(Image.Transpose.ROTATE_90)
    image.save(out, "JPEG", exif=exif)
    return out.getvalue()


def swipe(page, *fingers):
    """Move each finger from one place on the screen to another, and lift them."""
    device = page.context.new_cdp_session(page)
    for step, places in enumerate(np.linspace(*np.swapaxes(fingers, 0, 1), 5).tolist()):
        points = [{"id": n, "x": x, "y": y} for n, (x, y) in enumerate(places)]
        kind = "touchMove" if step else "touchStart"
        device.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    device.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    settle(page)


def test_a_tilted_photo_is_tapped_pinched_and_dragged_on_a_phone(visit, db):
    sheet = render("colour", "photo", 7)  # head is 7 % out if its tilt is not corrected
    with Plant(db) as plant:
        plant.add_pump(Pump("P-1"))
    page = visit("setup?pump=P-1&part=Curve", PHONE, has_touch=True, is_mobile=True)
    upload(page, "cut short.jpg", sheet.data[:5000])
    expect(page.get_by_text("This file is damaged")).to_be_visible()
    page.get_by_role("textbox", name="Points").fill("0; 125\n250; 119\n500; 100\n700; 76")
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Save curve")).to_be_visible()

    upload(page, "photo.jpg", as_held_upright(sheet))
    fill(page, {"Flow at B": "1000", "Head at D": "200"})
    page.get_by_text("Follow the line from one click").click()
    settle(page)
    wrong, astray = (400, 800), sheet.line[130] + (0, 120)
    for spot in (*sheet.spots, *sheet.line[[0, 60, 199]], wrong, astray):
        page.touchscreen.tap(*on_screen(page, spot))
    expect(page.locator("svg .point")).to_have_count(5)
    at = np.array(on_screen(page, wrong))
    swipe(page, (at, at + 5))  # a tap by an unsteady finger
    expect(page.locator("svg .point")).to_have_count(4)

    def gap():
        return np.subtract(on_screen(page, sheet.line[130]), on_screen(page, astray))

    at, before = np.array(on_screen(page, astray)), gap()
    swipe(page, (at - 15, at - 45), (at + 15, at + 45))
    assert gap() == pytest.approx(3 * before, rel=0.05, abs=0.1)
    edge = np.add(on_screen(page, astray), 8)
    swipe(page, (edge, edge + gap()))
    press(page, "Save curve")
    with Plant(db) as plant:
        points = plant.pump_log("P-1").curves[0].points
    found = np.array([(point.flow_m3s / GPM, point.head_m / FOOT) for point in points])
    # A screen pixel is 4 gpm and 1.2 ft here.
    assert found[:, 0] == pytest.approx(sheet.flows[[0, 60, 130, 199]], abs=8)
    assert found[:, 1] == pytest.approx(sheet.heads[[0, 60, 130, 199]], abs=2.5)
