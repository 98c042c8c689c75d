"""Set-up of a pump's design curve: traced, typed, pasted or uploaded, and drawn at once."""

from dataclasses import replace

import streamlit as st

from monitor.charts.style import titled
from monitor.dashboard import widgets
from monitor.dashboard.inputs import kept_scope, spend, stable_key, unsaved
from monitor.dashboard.setup.curve_facts import ask_facts, cautions, show_preview
from monitor.dashboard.setup.tracer import form as tracer
from monitor.dashboard.setup.tracer.sketch import Sketch
from monitor.dashboard.setup.versions import choose_version
from monitor.dashboard.unsent import drop, held, kept, kept_file
from monitor.dashboard.view import View
from monitor.errors import MonitorError
from monitor.files.reader import read_file
from monitor.files.summary import Choices, FileRefusal
from monitor.files.values.typed_curve import has_header, points_text, read_points
from monitor.records import Curve, CurvePoint, PumpLog, fields_of
from monitor.tracing import pictures


def show(view: View, log: PumpLog) -> None:
    tag = log.pump.tag
    stored = choose_version(
        log.curves, lambda since: view.own.void_curve(tag, since=since, who=view.who)
    )
    scope = kept_scope("curve", tag, stored)
    if tracer.sketch_key(scope) in held():
        tracer.show(view, log, stored, scope)
        return
    from_file = None
    with st.container(), widgets.refusals():
        from_file = _ask_file(tag, scope)
    _typed(view, log, stored, from_file, scope)
    if stored:
        if stored is log.curves[-1]:
            _share(view, tag, scope)
        tracer.show_kept(view, log, stored, scope)


def _ask_file(tag: str, scope: str) -> Curve | None:
    """The curve in an uploaded table. A picture starts a tracing instead."""
    upload = kept_file(
        "Drop the maker's PDF, a scan or a photo of the graph here, to trace it",
        f"file-{scope}",
        max_upload_size=pictures.MOST_BYTES // 1_000_000,
        help=f"Up to {pictures.MOST_PAGES:,} pages or {pictures.MOST_PIXELS // 1_000_000} million "
        "pixels. A spreadsheet of points, or an EPANET file, is read as it is.",
    )
    if upload is None:
        return None
    if pictures.is_picture(upload.data, upload.name):
        sketch = Sketch.of_file(upload.data)
        drop(f"file-{scope}")
        tracer.begin(sketch, scope)
    return _from_file(upload.data, tag)


def _typed(
    view: View, log: PumpLog, stored: Curve | None, from_file: Curve | None, scope: str
) -> None:
    tag = log.pump.tag
    flow, head, *others = (
        titled(f.label, f.unit(view.unit_system)) for f in fields_of(CurvePoint).values()
    )
    start = from_file or stored
    before = points_text(start.points, view.unit_system) if start else ""
    inputs, drawing = st.columns([2, 3], gap="medium")
    with inputs:
        # A file's points fill the box, so the curve saved is always the one that the box shows.
        text = st.text_area(
            f"Points, one to a line: {flow}; {head}",
            before,
            height=190,
            placeholder="0; 125\n250; 119\n500; 100\n700; 76",
            **kept(f"points-{scope}-{stable_key(before, view.unit_system)}"),
        )
        st.caption(
            f"Type them, or paste them from a spreadsheet. If known, add {'; '.join(others)}."
        )
        facts = ask_facts(view, stored, start, scope)
        buttons = st.container(horizontal=True)
        # Leaving the box is what sends its text. The button gives a finger somewhere to go.
        buttons.button("Draw it")
        changed = from_file or text != before or facts.typed or facts.date_text
        if changed:
            unsaved(scope)
    with drawing, widgets.refusals():
        if has_header(text):
            curve = _from_file(text.encode(), tag)
        elif text.strip():
            points = (
                start.points if start and text == before else read_points(text, view.unit_system)
            )
            curve = replace(start, points=points) if start else Curve(tag, points)
        else:
            widgets.message("info", "Points that you type are drawn here. Five or six are plenty.")
            curve = None
        if curve:
            curve = facts.applied(curve, log)
            widgets.message("caution", *cautions(log, curve, view.unit_system))
            show_preview(view, log, curve)
            if buttons.button(
                "Save curve", type="primary" if changed else "secondary", key="save-curve"
            ):
                view.own.set_curve(curve, who=view.who)
                spend(scope)
                widgets.scroll_to("top-row")
                widgets.saved("The curve is saved.")
        elif stored and buttons.button("Remove the curve"):
            view.own.void_curve(tag, since=stored.since, who=view.who)
            spend(scope)
            widgets.saved("The curve is removed.")


def _share(view: View, tag: str, scope: str) -> None:
    others = [other for other in view.own.tags() if other != tag]
    if not others:
        return
    with st.expander("Give the saved curve to other pumps"), widgets.refusals():
        scope = kept_scope("share", scope)
        chosen = st.multiselect("Pumps of the same model", others, **kept(scope))
        st.caption("It takes the place of any curve they have now, which stays in their changes.")
        if st.button("Give them this curve", disabled=not chosen):
            view.own.copy_curve(tag, chosen, who=view.who)
            spend(scope)
            widgets.saved("They now have this curve.")


def _from_file(data: bytes, tag: str) -> Curve:
    try:
        contents = read_file(data, "curves", Choices(pump=tag))
    except FileRefusal as refusal:
        asked = " ".join(question.text for question in refusal.summary.questions)
        remedy = "Give each heading its unit, as in Flow (gpm), or paste the figures alone."
        raise MonitorError(
            f"{asked}\n{remedy}" if asked else str(refusal), code=refusal.code, field=refusal.field
        ) from None
    if len(contents.curves) != 1:
        raise MonitorError(
            "The file must hold one curve for this pump. Use the Import page.", code="invalid"
        )
    widgets.message("caution", *contents.summary.warnings)
    return replace(contents.curves[0][1], pump=tag)
