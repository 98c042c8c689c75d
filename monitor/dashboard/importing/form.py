"""The steps of one import: give a file, settle what it leaves open, look, and confirm."""

import time
from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from monitor.dashboard import widgets
from monitor.dashboard.importing import mending
from monitor.dashboard.importing.draft import Draft
from monitor.dashboard.inputs import kept_scope, on_edit, spend, stable_key
from monitor.dashboard.unsent import drop, held, kept, kept_file
from monitor.dashboard.view import View, leave_sample
from monitor.files.export.sheets import preview_table
from monitor.files.kinds import column_fields
from monitor.files.summary import FILE_KINDS, ColumnUse, FileKind, Question, counted, plain
from monitor.files.tables.mapping import IGNORE
from monitor.units import Kind, units_of

_HOLDS: dict[FileKind, str] = {
    "readings": "A row for each reading: pump, date, discharge pressure, and suction or vacuum. "
    "Flow helps most after those.",
    "curves": "A row for each point: pump, flow and head. An EPANET model works too.",
    "pumps": "A row for each pump. Only its tag is needed.",
    "events": "A row for each overhaul, cleaning or other work: pump, date and event.",
    "skips": "A row for each visit with no figures: pump, time, and not running or could not read.",
}
_COLUMNS_AT_ONCE = 24
_MOST_ROWS_SHOWN = 1000
_ABSOLUTE = ("psi abs", "bar abs", "kPa abs")


def show(view: View) -> None:
    scope = kept_scope("import")
    draft = _draft(scope)
    if draft is None:
        return
    # A draft outlives a reload. The plant may have changed by then, as it has after a save.
    stamp = (st.session_state.setdefault("opened", time.time()), st.session_state.get("edits"))
    with st.spinner("Reading the file"):
        draft.try_out(view.own, view.unit_system, stamp)
    # Each part has a place of its own, so that one that comes or goes moves no input.
    with st.container(key="import-draft"):
        if draft.error:
            widgets.message("problem", draft.error)
        for question in draft.summary.questions[:_COLUMNS_AT_ONCE]:
            _ask(draft, question)
        _conflicts(draft)
        has_problems = _problems(draft)
    with st.container():
        mending.mend_cells(draft)
    with st.container():
        if has_problems and draft.summary.good_rows:
            _offer_to_skip(draft)
    with st.container():
        asked = mending.match_tags(view, draft)
        warnings = [warning for warning in draft.summary.warnings if warning not in asked]
        widgets.message("caution", *map(plain, warnings))
    with st.container():
        _outcome(view, draft, scope)
    with st.container():
        _columns(draft)
    _other_choices(draft)


def _draft(scope: str) -> Draft | None:
    kind = st.segmented_control(
        "What the file holds",
        FILE_KINDS,
        default="readings",
        required=True,
        format_func=str.title,
        **kept("import-kind"),
    )
    widgets.paragraphs(_HOLDS[kind], quiet=True)
    left, right = st.columns(2)
    with left:
        upload = kept_file("Upload a spreadsheet or CSV file", f"file-{scope}")
    pasted = ""
    if not upload:
        label = "Or paste cells, with their header"
        pasted = right.text_area(label, height=100, **kept(f"pasted-{scope}"))
        # Leaving the box is what sends its text. The button gives a finger somewhere to go.
        right.button("Read what I pasted")
    key, source = f"draft-{scope}", (kind, upload.id if upload else pasted)
    if not upload and not pasted.strip():
        drop(key)
        return None
    if held().get(key, (None,))[0] != source:
        data = upload.data if upload else pasted.encode("utf-8", "replace")
        held()[key] = source, Draft(kind, upload.name if upload else "Pasted text", data)
        st.session_state.pop("imported", None)
        widgets.scroll_to("import-draft")
    draft: Draft = held()[key][1]
    return draft


def _pick(
    draft: Draft,
    setting: str,
    label: str,
    answers: Mapping[str, Any],
    current: str | None,
    about: object = "",
    **options: Any,
) -> None:
    """A drop-down that sets a choice. Its key follows its value, so it always shows the draft's."""
    key = "import-" + stable_key(id(draft), setting, label, about, current)
    labels = list(answers)

    def choose(chosen: str | None) -> None:
        if chosen:
            draft.choose(setting, answers[chosen])

    index = labels.index(current) if current in labels else None
    st.selectbox(label, labels, index, **on_edit(key, current, choose), **options)


def _type(draft: Draft, setting: str, label: str, about: str) -> None:
    value = draft.choices.get(setting) or ""
    key = "import-" + stable_key(id(draft), setting, about, value)
    st.text_input(
        label,
        value,
        placeholder={"time": "2026-01-14", "pump": "P-1"}.get(setting),
        autocomplete="off",
        **on_edit(key, value, lambda text: draft.choose(setting, text.strip())),
    )


def _ask(draft: Draft, question: Question) -> None:
    with st.container(border=True):
        widgets.message("caution", question.text)
        if question.answers:
            _pick(draft, question.setting, "Your answer", question.answers, None, question.text)
        elif question.setting in ("pump", "time") and draft.kind != "pumps":
            what = "pump's tag" if question.setting == "pump" else "date"
            _type(draft, question.setting, f"The {what}, if it is the same for all rows", "asked")
            widgets.paragraphs("Otherwise, pick its column below.", quiet=True)
        else:
            widgets.paragraphs("Pick its column below, or add one to the file.", quiet=True)


def _rows_table(rows: list[dict[str, Any]]) -> None:
    filled = [name for name in rows[0] if any(row[name] for row in rows)]
    st.dataframe([{name: row[name] for name in filled} for row in rows], hide_index=True)


def _conflicts(draft: Draft) -> None:
    if conflicts := draft.summary.conflicts:
        widgets.heading("Conflicts with what is stored")
        _rows_table(
            [
                {"Sheet": one.sheet, "Row": one.row, "Pump": one.pump}
                | {"When": f"{one.time:%Y-%m-%d %H:%M}" if one.time else "", "What": one.text}
                for one in conflicts
            ]
        )


def _problems(draft: Draft) -> bool:
    summary = draft.summary
    if not summary.problems or any(q.setting != "on_conflict" for q in summary.questions):
        return False
    widgets.heading(f"{counted(summary.bad_rows, 'row')} cannot be taken")
    _rows_table(
        [
            {"Sheet": one.sheet, "Row": one.row, "Column": one.column, "Value": one.value}
            | {"Problem": one.text}
            for one in summary.problems[:_MOST_ROWS_SHOWN]
        ]
    )
    widgets.paragraphs(
        "If a whole column is wrong, check how it was understood, below.", quiet=True
    )
    return True


def _offer_to_skip(draft: Draft) -> None:
    skip = bool(draft.choices.get("skip_bad_rows"))
    options = on_edit(f"import-skip-{id(draft)}", skip, partial(draft.choose, "skip_bad_rows"))
    st.checkbox("Leave them out, and import the other rows", skip, **options)


def _outcome(view: View, draft: Draft, scope: str) -> None:
    result = draft.result
    if result is None:
        return
    if not result.added and not result.replaced:
        widgets.message("info", "There is nothing new in this file. " + result.summary())
        return
    header, *rows = preview_table(draft.kind, result.preview, view.unit_system)
    widgets.heading("First heads" if draft.kind == "readings" else "First rows")
    st.dataframe([dict(zip(header, row, strict=True)) for row in rows], hide_index=True)
    more = len(result.new_pumps) - 10
    tags = ", ".join(result.new_pumps[:10]) + f" and {more:,} more" * (more > 0)
    widgets.message("info", result.summary() + (f" New pumps: {tags}." if tags else ""))
    if st.button("Import", type="primary", icon=":material/upload:", key="import-confirm"):
        bar = st.progress(0.0)

        def progress(step: str, share: float) -> None:
            bar.progress(min(share, 1.0), step)

        with widgets.refusals():
            done = draft.run(view.own, view.unit_system, who=view.who, progress=progress)
            spend(scope)
            st.session_state["imported"] = done
            st.session_state.pop("undone", None)
            leave_sample()
            widgets.scroll_to("top-row")
            widgets.saved("The file is imported.")
        bar.empty()


def _columns(draft: Draft) -> None:
    uses = list({use.header: use for use in draft.summary.columns}.values())
    if not uses:
        return
    widgets.heading("How each column was understood")
    if len(uses) > _COLUMNS_AT_ONCE:
        _rows_table(
            [
                {"Column": u.header, "Taken as": u.field, "Unit": u.unit, "Pump": u.pump}
                for u in uses
            ]
        )
        headers = st.multiselect("Columns to change", [use.header for use in uses])
        uses = [use for use in uses if use.header in headers]
    cells: list[Any] = []
    for use in uses:
        cells = cells or list(st.columns(3))
        with cells.pop(0), st.container(border=True, gap="xsmall", height="stretch"):
            _column(draft, use)


def _column(draft: Draft, use: ColumnUse) -> None:
    fields = column_fields(draft.kind)
    widgets.paragraphs(use.header)
    notes = " · ".join(text[:30] for text in use.examples) or str(use).rpartition(": ")[2]
    widgets.paragraphs(notes + (f" ({use.remark})" if use.remark else ""), quiet=True)
    if not use.examples and not draft.choices.get("mapping", {}).get(use.header):
        return
    targets = {"Leave out": IGNORE} | {declared.label: name for name, declared in fields.items()}
    current = fields[use.field].label if use.field in fields else use.field or "Leave out"
    targets.setdefault(current, use.field)
    hidden: dict[str, Any] = {"about": use.header, "label_visibility": "collapsed"}
    with st.container(horizontal=True, gap="xsmall"):
        answers = {label: {use.header: target} for label, target in targets.items()}
        _pick(draft, "mapping", "Taken as", answers, current, **hidden)
        declared = fields.get(use.field)
        if declared and isinstance(declared.kind, Kind):
            symbols = [u.symbol for k in (declared.kind, *declared.also) for u in units_of(k)]
            symbols += _ABSOLUTE * (declared.name in ("discharge", "suction"))
            answers = {s: {use.header: f"{use.field} ({s})"} for s in symbols if s}
            if len(answers) > 1 and declared.kind is not Kind.NUMBER:
                hint = use.unit or "Unit"
                _pick(
                    draft,
                    "mapping",
                    "Unit",
                    answers,
                    use.unit,
                    placeholder=hint,
                    width=120,
                    **hidden,
                )


def _other_choices(draft: Draft) -> None:
    def pick(setting: str, label: str, answers: dict[str, Any]) -> None:
        chosen = draft.choices.get(setting)
        current = next((text for text, value in answers.items() if value == chosen), None)
        _pick(draft, setting, label, answers, current)

    unsaid = {"As the file shows": None}
    with st.expander("More choices", key="import-more"):
        left, right = st.columns(2)
        with left:
            _type(draft, "pump", "Pump: the one to take, or the one meant where none is named", "")
            _type(draft, "time", "Date, for rows that have none", "")
            _type(draft, "sheet", "Sheet, if only one is wanted", "")
        with right:
            pick("dayfirst", "03/04/2026 is", unsaid | {"3 April": True, "March 4": False})
            pick("decimal", "1,250 is", unsaid | {"1250": ".", "1.25": ","})
            conflict = {"Ask": None, "Replace the stored values": "replace", "Keep both": "add"}
            pick("on_conflict", "In a conflict", conflict)
        st.button("Forget my choices", on_click=draft.choices.clear)
