"""`tdh work` and `tdh job-card`."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from monitor.cli.context import options, user_name
from monitor.cli.fields import Json, PumpTag
from monitor.cli.output import print_json, print_table, warn
from monitor.cli.reports import OneSite, PaperSize
from monitor.errors import MonitorError
from monitor.plant import Plant
from monitor.records import Event
from monitor.records.entry import parse_time
from monitor.records.event import EVENT_KINDS
from monitor.records.work import OUTCOMES
from monitor.reports.work.table import open_work, work_file
from monitor.work.outcomes import tally_text
from monitor.work.wording import step_text

app = typer.Typer()
_FORMATS: dict[str, Literal["csv", "xlsx"]] = {".csv": "csv", ".xlsx": "xlsx"}


def _option(name: str, metavar: str, text: str) -> object:
    return typer.Option(name, metavar=metavar, help=text)


@app.command()
def work(
    ctx: typer.Context,
    pump: Annotated[
        str | None, typer.Argument(metavar="[PUMP]", help="Leave it out to list all open work.")
    ] = None,
    acknowledge: Annotated[bool, typer.Option("--acknowledge", help="You have seen it.")] = False,
    assign: Annotated[str | None, _option("--assign", "NAME", "Who is to do it.")] = None,
    due: Annotated[str | None, _option("--due", "DATE", "By when.")] = None,
    order: Annotated[str | None, _option("--order", "TEXT", "The work order's number.")] = None,
    snooze_until: Annotated[
        str | None, _option("--snooze-until", "DATE", "Put it off. Give the reason in --note.")
    ] = None,
    done: Annotated[
        str | None, _option("--done", "KIND", f"The work is done: {', '.join(EVENT_KINDS)}.")
    ] = None,
    when: Annotated[str | None, _option("--date", "WHEN", "When it was done, if not now.")] = None,
    outcome: Annotated[str, _option("--outcome", "WORD", f"{', '.join(OUTCOMES)}.")] = "",
    note: Annotated[str, _option("--note", "TEXT", "Kept with the step.")] = "",
    site: OneSite = None,
    out: Annotated[str | None, _option("--out", "FILE", "Write the list: .csv or .xlsx.")] = None,
    as_json: Json = False,
) -> None:
    """Take on a pump's flag, or see where the work stands."""
    parts = (assign, due, order, snooze_until, done, when, outcome or None, note or None)
    stepping = acknowledge or any(part is not None for part in parts)
    if pump is None and stepping:
        raise MonitorError("Name the pump: tdh work P-1 ...", code="missing", field="pump")
    if pump is None:
        _list(ctx, site, out, as_json)
        return
    if out or site:
        raise MonitorError(
            "--out and --site are for the list of open work. Leave out the pump, or them.",
            code="conflicting_inputs",
        )
    if when is not None and done is None:
        raise MonitorError(
            "--date is when the work was done. Add --done, or use --due.", code="missing"
        )
    plant = options(ctx).open()[0]
    if stepping:
        event = None
        if done is not None:
            moment = parse_time(when or "now", "--date", plant.pump_log(pump).site)
            event = Event(pump, date=moment, event=done, note=note)
        until = None if snooze_until is None else parse_time(snooze_until, "--snooze-until")
        plant.update_work(
            pump,
            assign=assign,
            due=None if due is None else parse_time(due, "--due"),
            order=order,
            snooze_until=until,
            done=event,
            outcome=outcome,
            note=note,
            who=user_name(),
        )
    if as_json:
        print_json(plant.work(pump))
    else:
        _print_one(plant, pump)


def _print_one(plant: Plant, pump: str) -> None:
    [one] = plant.status(pump=pump)
    print(f"{one.pump}  {one.headline} {one.work.text if one.work else 'It has no flag.'}")
    print_table(
        (f"{step.at:%Y-%m-%d %H:%M}", step.who, f"{step_text(step)} {step.note}")
        for step in plant.work_steps(pump)
    )
    for outcome in plant.outcomes(pump=pump):
        print(outcome.text)


def _list(ctx: typer.Context, site: str | None, out: str | None, as_json: bool) -> None:
    if out is not None and Path(out).suffix.casefold() not in _FORMATS:
        raise MonitorError(f'--out: end "{out}" in .csv or .xlsx.', field="out")
    plant, unit_system = options(ctx).open()
    fleet = plant.status(site=site, units=unit_system)
    rows = open_work(fleet)
    if out is not None:
        with options(ctx).output(out) as stream:
            stream.write(work_file(rows, _FORMATS[Path(out).suffix.casefold()]))
    if as_json:
        print_json(rows)
    elif out is not None:
        print(f"Wrote {out}. Open flags: {len(rows)}.")
    else:
        lines = {one.pump: (one.pump, one.headline, one.work.text) for one in fleet if one.work}
        print_table([lines[row.pump] for row in rows] or [("There is no open work.",)])
        print(tally_text(plant.outcomes(site=site)))


@app.command("job-card")
def job_card(
    ctx: typer.Context,
    pump: PumpTag,
    out: Annotated[str, _option("--out", "FILE", "Where to write: a .pdf.")],
    paper: PaperSize = None,
) -> None:
    """Write a flagged pump's job card: the finding, its chart, the checks, and room to sign."""
    from monitor.reports.work.job_card import job_card as make

    if Path(out).suffix.casefold() != ".pdf":
        raise MonitorError(f'--out: end "{out}" in .pdf.', field="out")
    plant, unit_system = options(ctx).open()
    with options(ctx).output(out) as stream:
        document = make(plant, pump, unit_system=unit_system, paper=paper)
        stream.write(document.content)
    warn(*document.warnings)
    print(f"Wrote {out}. {document.summary}")
