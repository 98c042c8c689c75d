"""Joining a pump that was entered under two tags."""

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.inputs import stable_key
from monitor.dashboard.unsent import kept
from monitor.dashboard.view import View
from monitor.plant.merging import other_names
from monitor.records.tags import lookalike_pairs


def show(view: View, tag: str) -> None:
    if names := other_names(view.own, tag):
        widgets.paragraphs(f"Files and labels may also call it: {', '.join(names)}.", quiet=True)
    others = [other for other in view.own.tags(retired=True) if other != tag]
    if not others:
        return
    alike = next((new for new, old in lookalike_pairs(others, [tag]) if old == tag), None)
    with st.expander("Merge another pump into this one", expanded=bool(alike)), widgets.refusals():
        chosen = st.selectbox(
            "The same machine, under another tag",
            others,
            others.index(alike) if alike else None,
            **kept(stable_key("merge", tag, others)),
        )
        if chosen is None:
            return
        widgets.message(
            "caution",
            f'All of "{chosen}" moves to "{tag}", and its tag becomes another name for it. '
            f'Where their details differ, those of "{tag}" stand. Only a backup can undo this.',
        )
        if st.button("Merge the two pumps"):
            widgets.flash("info", *view.own.merge_pumps(chosen, tag, who=view.who))
            widgets.saved("The two pumps are now one.")
