"""A quick hand or a slow line leaves the browser a run behind. That must undo nothing."""

import sys

import pytest
from streamlit.testing.v1 import AppTest

from monitor import Plant
from monitor.dashboard.importing.draft import Draft


@pytest.fixture(autouse=True)
def main_module_put_back(monkeypatch):
    """AppTest leaves its script as `__main__`, which a later test's child process would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])


def preview():
    import streamlit as st

    from monitor import Plant
    from monitor.dashboard.importing import form, mending

    draft = st.session_state["draft"]
    with Plant(st.session_state["db"]) as plant:
        draft.try_out(plant, "us", None)
        for question in draft.summary.questions:
            form._ask(draft, question)
        mending.mend_cells(draft)
        mending.match_tags(type("View", (), {"own": plant}), draft)
        form._other_choices(draft)


@pytest.mark.parametrize(
    ("column", "cell", "kind", "label", "answer", "choices"),
    [
        ("sg", "1", "text_input", "The pump's tag", "A", {"pump": "A"}),
        ("pump", "Pump 1", "checkbox", "They are one", True, {"same_as": {"Pump 1": "P-1"}}),
    ],
)
def test_inputs_that_have_gone_do_not_undo_an_answer(
    db, column, cell, kind, label, answer, choices
):
    table = "{},date,discharge (psi),suction (psi)\n{},2024-01-15,50,2\n"
    with Plant(db) as plant:
        plant.import_file("readings", table.format("pump", "P-1").encode())
    draft = Draft("readings", "log.csv", table.format(column, cell).encode())
    app = AppTest.from_function(preview, default_timeout=60)
    app.session_state["draft"], app.session_state["db"] = draft, db
    [box] = [one for one in app.run().get(kind) if one.label.startswith(label)]
    box.set_value(answer)
    sent = app._tree.get_widget_states()
    for _ in range(2):
        assert not app._run(sent).exception
        assert draft.choices == choices


def test_kept_text_is_sent_in_every_run():
    def form():
        import streamlit as st

        from monitor.dashboard.unsent import kept

        st.text_input("Service", **kept("service"))

    app = AppTest.from_function(form, default_timeout=60).run()
    app.text_input[0].input("Cooling water").run()
    shown = app.run().text_input[0].proto
    assert (shown.set_value, shown.value) == (True, "Cooling water")
