"""Inputs made from declared fields.

Numbers are typed as text: Streamlit's own number input reads 12,5 as 125. `static/page.js`
gives a phone its digit keys for every input whose key starts with `number-`.
"""

import hashlib
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import streamlit as st

from monitor.dashboard.unsent import drop, held, kept
from monitor.records import Field, Plain
from monitor.records.entry import as_typed
from monitor.units import Kind, Unit, UnitSystem, format_number, number_meanings, split_quantity

SUCTION_SIDES = {"suction": "Pressure", "vacuum": "Vacuum", "water_level": "Water level"}
_TIME_HINTS: dict[object, str] = {Plain.TIME: "YYYY-MM-DD HH:MM", Plain.DATE: "YYYY-MM-DD"}
_CHOICE_NAMES = {"": "not set", "us": "US"}


def stable_key(*parts: object) -> str:
    """A widget key that holds none of the user's text, and is the same after a restart."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def on_edit(key: str, shown: object, act: Callable[[Any], None]) -> dict[str, Any]:
    """The options that make an input call `act` with its value, once that differs from `shown`.

    A browser that lags a run behind sends inputs that have gone, and Streamlit reports each as
    changed. So `act` may be told of one edit twice, but never of an input that nobody touched.
    """

    def changed() -> None:
        if (value := st.session_state[key]) != shown:
            act(value)

    return {"key": key, "on_change": changed}


def kept_scope(*parts: object) -> str:
    """A `stable_key` for one form's `kept` inputs and files, until `spend`."""
    scope = stable_key(*parts)
    while scope in held().get("spent", ()):
        scope = stable_key(scope)
    return scope


def spend(scope: str) -> None:
    """Empty a form, now that it is saved or given up."""
    held().setdefault("spent", set()).add(scope)
    drop(scope)


def save_button(label: str, scope: str, changed: object) -> bool:
    pressed = st.button(label, type="primary")
    if changed:
        unsaved(scope)
    return pressed


def unsaved(scope: str) -> None:
    """Kept text looks like stored text, so this says which it is."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Your changes are not saved yet.", width="content")
        st.button("Discard them", type="tertiary", on_click=spend, args=(scope,))


def input_key(field: Field, scope: str) -> str:
    """The session-state key of a field's input."""
    # A phone's digit keys have no minus sign, so fields that need one keep the full keyboard.
    signed = field.kind is Kind.LENGTH and field.low < 0 and field.name != "water_level"
    digits = isinstance(field.kind, Kind) and not signed
    return f"{'number' if digits else 'text'}-{scope}-{field.name}"


def field_input(
    field: Field, scope: str, unit: Unit, *, value: str = "", label: str = "", **options: Any
) -> str:
    """One field's input, giving the text that `Entry.values` reads."""
    key = options.pop("key", None) or input_key(field, scope)
    label = label or field.label
    shared: dict[str, Any] = kept(key) if options.pop("keep", False) else {"key": key}
    shared["help"] = field.help
    if field.kind is Plain.FLAG:
        return "yes" if st.checkbox(label, value == "yes", **shared) else "no"
    if field.choices:
        choices = field.choices if field.needed else ("", *field.choices)
        chosen: str | None = st.selectbox(
            label,
            choices,
            # A default for a choice that matters would be saved unseen.
            choices.index(value) if value else None if field.needed else 0,
            format_func=lambda choice: _CHOICE_NAMES.get(choice, choice.replace("_", " ")),
            **shared,
        )
        return chosen or ""
    options = {**shared, "placeholder": _TIME_HINTS.get(field.kind), **options}
    label += f" ({unit.symbol})" if unit.symbol else ""
    return st.text_input(label, value, autocomplete="off", **options) or ""


def edit_fields(
    fields: Iterable[Field],
    values: Mapping[str, Any],
    scope: str,
    unit_system: UnitSystem,
    *,
    columns: int = 3,
    hints: Mapping[str, str] | None = None,
    labels: Mapping[str, str] | None = None,
    keep: bool = False,
) -> dict[str, str]:
    """Inputs filled with stored values. Only the texts that were changed come back.

    The rest are left alone, so that rounding for display never alters what is stored.
    `keep` is for a `kept_scope`, outside any `st.form`.
    """
    changed = {}
    cells: list[Any] = []
    for field in fields:
        cells = cells or list(st.columns(columns, vertical_alignment="bottom"))
        unit = field.unit(unit_system)
        before = as_typed(field, values.get(field.key), unit)
        before = before or ("no" if field.kind is Plain.FLAG else "")
        hint = {"placeholder": hints[field.name]} if hints and field.name in hints else {}
        with cells.pop(0):
            # The key follows the stored value, so that someone else's change shows.
            own_scope = f"{scope}-{stable_key(before, unit.symbol)}"
            label = (labels or {}).get(field.name, "")
            text = field_input(field, own_scope, unit, value=before, label=label, keep=keep, **hint)
        if text != before:
            changed[field.name] = text
    return changed


def converted(field: Field, text: str, before: UnitSystem, now: UnitSystem) -> str:
    """A bare number typed under one unit system, as it would be typed under another."""
    number, unit_text = split_quantity(text) or ("", "")
    meanings = number_meanings(number) if number and not unit_text else ()
    if not meanings or field.unit(before) == field.unit(now):
        return text
    if len(meanings) > 1:
        # "6,065" was settled by what is possible in its unit, so it keeps that unit.
        return f"{text.strip()} {field.unit(before).symbol}"
    return format_number(field.unit(now).from_si(field.unit(before).to_si(meanings[0])), 5)
