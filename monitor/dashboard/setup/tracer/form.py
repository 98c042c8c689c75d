"""The form around the picture: its page, its axes, and what the curve was drawn for."""

from typing import NoReturn

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.inputs import spend, stable_key
from monitor.dashboard.setup.curve_facts import (
    CurveFacts,
    ask_facts,
    cautions,
    nameplate_point,
    show_preview,
)
from monitor.dashboard.setup.tracer import canvas, overlay
from monitor.dashboard.setup.tracer.sketch import NAMES, Scale, Sketch
from monitor.dashboard.unsent import drop, held, kept
from monitor.dashboard.view import View
from monitor.errors import MonitorError
from monitor.plant.traced_curves import save_traced, traced
from monitor.records import Curve, CurvePoint, PumpLog, fields_of
from monitor.tracing.pictures import Picture
from monitor.tracing.tracing import QUANTITIES, Tracing
from monitor.units import Kind, UnitSystem, units_of

_MOST_STAGES = 999


def sketch_key(scope: str) -> str:
    """Where the unsaved tracing of a curve's form is held."""
    return f"sketch-{scope}"


def begin(sketch: Sketch, scope: str) -> NoReturn:
    held()[sketch_key(scope)] = sketch
    widgets.scroll_to("tracer")
    st.rerun()


def show(view: View, log: PumpLog, stored: Curve | None, scope: str) -> None:
    sketch: Sketch = held()[sketch_key(scope)]
    with st.container(horizontal=True, vertical_alignment="bottom", key="tracer"):
        name = st.segmented_control(
            "Curve to trace",
            QUANTITIES,
            default="head",
            required=True,
            format_func=_title,
            **kept(f"quantity-{sketch.key}"),
        )
        _file_controls(sketch, scope)
    name = name or "head"
    # The picture comes first on a phone, since the values are read from it.
    main, side = st.columns([5, 3], gap="medium")
    with side:
        for axis in dict.fromkeys(("flow", name)):
            _ask_scale(sketch, axis, view.unit_system)
        facts = ask_facts(view, stored, stored, sketch.key)
        _ask_stages(sketch)
    picture, problems = main.container(), main.container()
    with main.container(horizontal=True, vertical_alignment="center"):
        saving = st.container(width="content")
        st.button("Undo", icon=":material/undo:", on_click=sketch.undo)
        st.button("Clear this curve", on_click=sketch.clear, args=(name,))
    with main.container(horizontal=True):
        following = st.toggle(
            "Follow the line from one click", True, **kept(f"follow-{sketch.key}")
        )
        sketch.askew = st.toggle(
            "A photo: correct its tilt", sketch.askew, **kept(f"askew-{sketch.key}")
        )
    moves = canvas.moves(f"canvas-{sketch.key}")
    with sketch.busy:
        for move in moves:
            sketch.apply(move, name, following)

    shapes: list[overlay.Shape] = []
    curve = None
    with problems, widgets.refusals():
        if sketch.problem:
            widgets.message("problem", sketch.problem)
        curve = _read(sketch, name, log, facts, shapes)
    with picture:
        shapes += overlay.handles(sketch, name)
        prompt = _prompt(sketch, name, following)
        canvas.show(f"canvas-{sketch.key}", sketch.picture, shapes, prompt, sketch.last_move)
    pressed = saving.button("Save curve", type="primary", disabled=not curve)
    if not curve:
        return
    with problems, widgets.refusals():
        widgets.message("caution", *cautions(log, curve, view.unit_system))
        if pressed:
            definition = sketch.tracing().to_json()
            save_traced(view.own, curve, sketch.picture.jpeg, definition, view.who)
            spend(scope)
            widgets.scroll_to("top-row")
            widgets.saved("The curve is saved, with its picture.")
    with widgets.refusals():
        show_preview(view, log, curve)


def _read(
    sketch: Sketch, name: str, log: PumpLog, facts: CurveFacts, shapes: list[overlay.Shape]
) -> Curve | None:
    """The curve so far. `shapes` gains all that can be drawn, even if the curve is refused."""
    if sketch.unplaced("head"):
        return None
    try:
        if not sketch.unplaced(name):
            shapes += overlay.guides(sketch, sketch.tracing(name), name)
    except MonitorError as error:
        if error.code != "missing" or sketch.spots.get(name):
            raise
    if len(sketch.spots.get("head", ())) < 2:
        return None
    tracing = sketch.tracing()
    curve = facts.applied(Curve(log.pump.tag, tracing.points()), log)
    shapes += overlay.curves(tracing, curve, nameplate_point(log, curve))
    return curve


def _title(name: str) -> str:
    return NAMES[name][0].upper() + NAMES[name][1:]


def _file_controls(sketch: Sketch, scope: str) -> None:
    page = sketch.page
    if sketch.pages > 1:
        pages = range(1, sketch.pages + 1)
        label = f"Page, of {sketch.pages:,}"
        page = st.selectbox(label, pages, page - 1, width=110, **kept(f"page-{sketch.key}"))
    st.button("Turn the picture", icon=":material/rotate_right:", on_click=sketch.turn)
    st.button("Discard this tracing", on_click=drop, args=(sketch_key(scope),))
    if page != sketch.page:
        with widgets.refusals():
            sketch.open_page(page)


def _ask_scale(sketch: Sketch, name: str, unit_system: UnitSystem) -> None:
    declared = fields_of(CurvePoint)[name]
    scale = sketch.scales.get(name) or Scale("0", "", declared.unit(unit_system).symbol)
    kinds = [Kind(kind) for kind in (declared.kind, *declared.also) if kind is not Kind.MASS_FLOW]
    symbols = [one.symbol for kind in kinds for one in units_of(kind) if one.reference == "gauge"]
    key = stable_key(sketch.key, name)
    with st.container(border=True, horizontal=True):
        low, high = (
            st.text_input(
                f"{_title(name)} at {letter}", text, width=96, **kept(f"number-{key}-{letter}")
            )
            for letter, text in zip("AB" if name == "flow" else "CD", scale[:2], strict=True)
        )
        symbol = st.selectbox(
            f"{_title(name)} unit", symbols, symbols.index(scale.unit), width=100, **kept(key)
        )
        logarithmic = st.checkbox(
            "Log scale",
            scale.logarithmic,
            help="Tick it if equal steps in value get closer together along the axis.",
            **kept(f"log-{key}"),
        )
    sketch.scales[name] = Scale(low or "", high or "", symbol, logarithmic)


def _ask_stages(sketch: Sketch) -> None:
    labels = ("Stages in the graph", "Stages in this pump")
    drawn, fitted = (
        column.number_input(
            label,
            1,
            _MOST_STAGES,
            count,
            help="If the two differ, head and power are multiplied to suit this pump.",
            **kept(stable_key(sketch.key, label)),
        )
        for column, label, count in zip(st.columns(2), labels, sketch.stages, strict=True)
    )
    sketch.stages = (drawn, fitted)


def _prompt(sketch: Sketch, name: str, following: bool) -> str:
    marks = sketch.unplaced(name)
    if marks == "corner":
        return "Click E: the corner where the grid lines through B and D meet."
    if marks:
        axis, second = marks.removesuffix(" axis"), bool(sketch.spots.get(marks))
        scale = sketch.scales.get(axis, Scale("", "", ""))
        typed = (scale.high if second else scale.low).strip()
        value = f"{typed} {scale.unit}" if typed else "the highest numbered value"
        value = value if typed or second else "the lowest numbered value"
        letter = ("AB" if axis == "flow" else "CD")[second]
        no_zero = f" If it has no zero, change the value at {letter}." * (typed == "0")
        return f"Click {letter}: {value} on the {NAMES[axis]} axis.{no_zero}"
    for axis in ("flow", name):
        typed_values = zip("AB" if axis == "flow" else "CD", sketch.scales[axis][:2], strict=True)
        if marks := " and ".join(letter for letter, text in typed_values if not text.strip()):
            return f"Type the {NAMES[axis]} at {marks} in its box, and check the unit."
    if not sketch.spots.get(name) and following:
        return f"Click once on your pump's {NAMES[name]} curve, where no other line crosses it."
    if len(sketch.spots.get(name, ())) < 2:
        return f"Click along your pump's {NAMES[name]} curve, from one end to the other."
    return "Save if the magenta line fits. Click to add or remove a point, or drag one."


def show_kept(view: View, log: PumpLog, stored: Curve, scope: str) -> None:
    """The picture that a stored curve was traced from, if it was."""
    found = traced(view.own, stored)
    if found is None:
        return
    tracing = Tracing.from_json(found[1])
    shapes = overlay.curves(tracing, stored, nameplate_point(log, stored))
    prompt = "The saved curve, over the picture that it was traced from."
    if (tracing.stages_drawn, tracing.stages_fitted) != (1, 1):
        prompt += f" Stages: {tracing.stages_drawn} drawn, {tracing.stages_fitted} in this pump."
    canvas.show(f"kept-{scope}", Picture(found[0]), shapes, prompt)
    if st.button("Mend the tracing"):
        begin(Sketch.of_stored(*found, view.unit_system), scope)
