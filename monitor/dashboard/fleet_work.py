"""Fleet's part in the work on flags: its filters, each row's state, and the list to download."""

from collections import Counter
from functools import partial
from html import escape

import streamlit as st

from monitor.condition import Assessment
from monitor.dashboard import widgets
from monitor.dashboard.view import View
from monitor.records.work import OUTCOMES, STATES
from monitor.reports.work.table import open_work, work_file
from monitor.work.outcomes import tally_text

_NAMES: dict[str, str] = {**{str(state): name for state, name in STATES.items()}, "late": "Late"}


def _groups(one: Assessment) -> set[str]:
    return {one.work.state, *["late"] * one.work.late} if one.work else set()


def by_work(fleet: list[Assessment]) -> list[Assessment]:
    """The pumps in the chosen states. New flags come first, then late plans."""
    counts = Counter(group for one in fleet for group in _groups(one))
    if not counts:
        return fleet
    wanted = st.pills(
        "Work",
        list(_NAMES),
        selection_mode="multi",
        format_func=lambda group: f"{_NAMES[group]} {counts[group]}",
        key="fleet_work",
        label_visibility="collapsed",
    )
    chosen = (one for one in fleet if not wanted or _groups(one) & set(wanted))
    return sorted(chosen, key=lambda one: ("new" not in _groups(one), "late" not in _groups(one)))


def work_html(one: Assessment) -> str:
    work = one.work
    if work is None:
        return ""
    day = work.snooze_until or (work.due if work.state == "planned" else None)
    words = [] if work.state == "new" else [STATES[work.state]]
    if work.state == "acknowledged" and work.outcome:
        words = [OUTCOMES[work.outcome]]
    if work.state == "planned" and work.assignee:
        words.append(work.assignee)
    if day:
        words.append(f"{'until' if work.snooze_until else 'by'} {day.day} {day:%b %Y}")
    failed = work.reason == "repair_failed"
    chips = {"New": work.state == "new", "Repair failed": failed, "Late": work.late}
    html = " ".join(f'<span class="tdh-chip">{name}</span>' for name, on in chips.items() if on)
    return html + (f"<small>{escape(' · '.join(words))}</small>" if words else "")


def show_open_work(view: View, fleet: list[Assessment]) -> None:
    fold = st.expander("Open work, and how flags turned out", key="open_work", on_change="rerun")
    if not fold.open:
        return
    with fold:
        widgets.paragraphs(tally_text(view.plant.outcomes()))
        with st.container(horizontal=True):
            for form in ("xlsx", "csv"):
                st.download_button(
                    f"Open work as {'Excel' if form == 'xlsx' else 'CSV'}",
                    partial(work_file, open_work(fleet), form),
                    f"open-work-{fleet[0].as_of}.{form}",
                    icon=":material/download:",
                    on_click="ignore",
                )
