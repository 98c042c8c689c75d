"""Setups and curves hold from a date: choosing one, and telling a correction from a new version."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import TypeVar

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.inputs import stable_key
from monitor.dashboard.unsent import kept
from monitor.records import Curve, PumpLog, Setup
from monitor.records.entry import parse_time, refuse_future

_Dated = TypeVar("_Dated", Setup, Curve)


def choose_version(
    versions: Sequence[_Dated], void: Callable[[datetime | None], None]
) -> _Dated | None:
    """The version to edit, the newest at first. With several, one can be chosen or withdrawn."""
    if len(versions) < 2:
        return versions[0] if versions else None
    names = {f"From {version.since or 'the start'}": version for version in reversed(versions)}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = names[st.selectbox("Version", list(names), **kept(stable_key(versions)))]
        pressed = st.button("Withdraw this version")
    if pressed:
        with widgets.refusals():
            void(chosen.since)
            widgets.saved("That version is withdrawn.")
    return chosen


def date_input(scope: str, question: str) -> str:
    text: str = st.text_input(
        question,
        placeholder="empty: correct past readings too",
        help="With a date, such as 2026-01-14, earlier readings keep the figures they had.",
        **kept(f"since-{scope}"),
    )
    return text


def since_of(date_text: str, version: Setup | Curve | None, log: PumpLog) -> datetime | None:
    """When the figures being saved hold from."""
    if not date_text.strip():
        return version.since if version else None
    since = parse_time(date_text, "Day", log.site)
    refuse_future(since, log.site, "Day")
    return since
