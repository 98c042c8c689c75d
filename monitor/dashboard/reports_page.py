"""Reports: the trend report, the round sheet and the QR labels, each as a download."""

import re
from collections.abc import Callable
from datetime import date

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.empty import no_pumps
from monitor.dashboard.inputs import stable_key
from monitor.dashboard.unsent import kept
from monitor.dashboard.view import View
from monitor.errors import MonitorError
from monitor.files.summary import Progress
from monitor.records.address import EXAMPLE_ADDRESS, dashboard_address
from monitor.reports.document import (
    REPORT_FORMATS,
    ROUND_SHEET_FORMATS,
    Document,
    Format,
    Paper,
    usual_paper,
)
from monitor.reports.period import month_days, twelve_months_start
from monitor.reports.round.labels import labels
from monitor.reports.round.sheet import round_sheet
from monitor.reports.scope import plant_today
from monitor.reports.trend.report import trend_report

_FORMAT_NAMES = {"pdf": "PDF", "html": "Web page", "xlsx": "Excel"}
_PAPERS: dict[Paper, str] = {"letter": "Letter", "a4": "A4"}
_PERIODS = ("All readings", "This month", "Last month", "Last 12 months", "Other dates")
_Scope = tuple[str | None, str | None]  # pump and site


def show(view: View) -> None:
    if not view.plant.tags(retired=True):
        no_pumps(view)
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        scope = _scope(view)
        usual = usual_paper(view.unit_system)
        paper = st.segmented_control(
            "Paper", list(_PAPERS), default=usual, required=True, format_func=_PAPERS.__getitem__
        )
    parts = {"Trend report": _report, "Round sheet": _round_sheet, "QR labels": _labels}
    tabs = st.tabs(list(parts), key="reports_tab", on_change="rerun")
    for tab, part in zip(tabs, parts.values(), strict=True):
        if tab.open:
            with tab:
                part(view, scope, paper or usual)


def _scope(view: View) -> _Scope:
    pumps = view.plant.pumps(retired=True)
    names: dict[_Scope, str] = {(None, None): "The whole plant"}
    sites = sorted({pump.site for pump in pumps if not pump.retired})
    if len(sites) > 1:
        names |= {(None, site): f"Site: {site or 'none'}" for site in sites}
    names |= {(p.tag, None): f"Pump: {p.tag}{' (retired)' * p.retired}" for p in pumps}
    return st.selectbox("For", list(names), format_func=names.__getitem__, width=360)


def _format(formats: tuple[Format, ...]) -> Format:
    chosen = st.segmented_control(
        "Format", formats, default="pdf", required=True, format_func=_FORMAT_NAMES.__getitem__
    )
    return chosen or "pdf"


def _period(today: date) -> tuple[date | None, date | None]:
    name = st.selectbox("Period", _PERIODS, width=200)
    if name == "All readings":
        return None, None
    if name == "Last 12 months":
        return twelve_months_start(today), today
    if name != "Other dates":
        return month_days(name.split()[0], today)
    first, last = (
        st.date_input(label, day, date(1950, 1, 1), today, format="YYYY-MM-DD", width=150)
        for label, day in (("From", today.replace(month=1, day=1)), ("To", today))
    )
    return first, last


def _report(view: View, scope: _Scope, paper: Paper) -> None:
    st.caption("For a manager: the work to do, why, by when, and what waiting costs.")
    today = plant_today(view.plant)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start, end = _period(today)
        form = _format(REPORT_FORMATS)
    title = st.text_input(
        "Heading", placeholder="Such as your plant's name", width=360, **kept("report-heading")
    )
    if view.is_sample:
        title = f"{title or 'Sample plant'} (simulated)"
    all_pumps = st.checkbox("A page for every pump, not only the flagged ones")
    _offer(
        "report",
        _file_name("pump-report", scope, min(end or today, today), form),
        lambda progress: trend_report(
            view.plant,
            form,
            pump=scope[0],
            site=scope[1],
            start=start,
            end=end,
            unit_system=view.unit_system,
            paper=paper,
            all_pumps=all_pumps,
            title=title,
            progress=progress,
        ),
    )


def _round_sheet(view: View, scope: _Scope, paper: Paper) -> None:
    st.caption(
        "For pump houses with no signal. Print the PDF, or fill in the Excel sheet and bring it "
        "back through the Import page."
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        day = st.date_input("Date of the round, if known", None, format="YYYY-MM-DD", width=200)
        form = _format(ROUND_SHEET_FORMATS)
    pump, site = scope
    _offer(
        "round sheet",
        _file_name("round-sheet", scope, day or plant_today(view.plant), form),
        lambda _: round_sheet(
            view.plant,
            form,
            pump=pump,
            site=site,
            day=day,
            unit_system=view.unit_system,
            paper=paper,
        ),
    )


def _own_address() -> str:
    """The address in this browser, if a phone could use it too."""
    try:
        return dashboard_address((st.context.url or "").removesuffix("/reports"))
    except MonitorError:
        return ""


def _labels(view: View, scope: _Scope, paper: Paper) -> None:
    st.caption("A label for each pump, ten to a page. Scanning it opens that pump's form.")
    usual = view.own.settings().address or _own_address()
    address = st.text_input(
        "Address that opens this dashboard on a phone",
        usual,
        placeholder=EXAMPLE_ADDRESS,
        width=360,
        **kept(stable_key("label address", usual)),
    )
    _offer(
        "labels",
        _file_name("pump-labels", scope, plant_today(view.plant), "pdf"),
        lambda _: labels(view.plant, address, pump=scope[0], site=scope[1], paper=paper),
    )


def _file_name(kind: str, scope: _Scope, day: date, form: Format) -> str:
    words = re.findall(r"\w+", scope[0] or scope[1] or "")
    return "-".join(filter(None, (kind, "-".join(words)[:40], f"{day}.{form}")))


def _offer(what: str, file_name: str, make: Callable[[Progress], Document]) -> None:
    """The download lasts until a choice changes, so it is never of other choices than are shown."""
    if not st.button(f"Make the {what}", type="primary"):
        return
    with widgets.refusals():
        bar = st.progress(0.0, "Starting")

        def progress(step: str, share: float) -> None:
            bar.progress(share, step)

        try:
            document = make(progress)
        finally:
            bar.empty()
        st.download_button(
            f"Download the {what}",
            document.content,
            file_name,
            icon=":material/download:",
            on_click="ignore",
        )
        widgets.message("caution", *document.warnings)
        widgets.message("info", document.summary)
