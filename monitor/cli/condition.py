"""`tdh status` and `tdh history`."""

import csv
import sys
import textwrap
from functools import cache
from typing import Annotated, Literal

import typer

from monitor.cli.context import options
from monitor.cli.fields import Json, OnePump
from monitor.cli.output import print_json, print_table
from monitor.condition.findings import Assessment, JudgedDay
from monitor.files.formats.spreadsheet_text import escaped
from monitor.records.entry import parse_time

app = typer.Typer()
# Wrapping is slow, and most of a large plant's checks are the same few lines.
_indented = cache(textwrap.TextWrapper(96, "    ", "    ", break_on_hyphens=False).fill)


@app.command()
def status(
    ctx: typer.Context,
    pump: OnePump = None,
    site: Annotated[str | None, typer.Option(metavar="NAME", help="This site alone.")] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Use only what was known by this day.")
    ] = None,
    fail_on: Annotated[
        Literal["watch", "act"] | None, typer.Option(help="Exit 1 if a pump is this bad or worse.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Say which pumps need you, why, and what to check. Most urgent first."""
    plant, system = options(ctx).open()
    day = None if as_of is None else parse_time(as_of, "--as-of").date()
    options(ctx).mention_sample("status")
    found = plant.status(pump=pump, site=site, as_of=day, units=system)
    if as_json:
        print_json(found)
    elif not found and plant.tags(retired=True):
        print("There are no pumps in service here. `tdh pump list` shows all of the plant's.")
    elif not found:
        print("No pumps yet. Add a reading with `tdh log`, or a file with `tdh import readings`.")
    else:
        in_full = [one for one in found if pump or one.status in ("watch", "act") or one.recheck]
        for one in in_full:
            _print_in_full(one, plant_wide=pump is None)
        told = {one.pump for one in in_full}
        print_table(
            (one.pump, one.headline, " ".join([*_next_check(one), *(n.text for n in one.notices)]))
            for one in found
            if one.pump not in told
        )
    failing = {"watch": ("watch", "act"), "act": ("act",), None: ()}[fail_on]
    if any(one.status in failing for one in found):
        raise typer.Exit(1)


def _next_check(one: Assessment) -> list[str]:
    return [f"Next check: {one.next_check.text}"] if one.next_check else []


def _print_in_full(one: Assessment, *, plant_wide: bool) -> None:
    outlook = [part.text for part in (one.forecast, one.cost) if part]
    paragraphs = [" ".join([*one.evidence, *outlook])]
    if not plant_wide:
        paragraphs += [repair.text for repair in one.repairs]
    paragraphs += [f"Work: {one.work.text}"] if one.work else []
    paragraphs += _next_check(one)
    checks = one.checks[bool(one.next_check and one.next_check.kind == "repeat") :]
    paragraphs += [f"{number}. {check}" for number, check in enumerate(checks, 1)]
    paragraphs += [f"Notice: {notice.text}" for notice in one.notices]
    print(f"{one.pump}  {one.headline}")
    for paragraph in filter(None, paragraphs):
        print(_indented(paragraph))
    print()


@app.command()
def history(
    ctx: typer.Context,
    pump: OnePump = None,
    detail: Annotated[
        bool, typer.Option("--detail", help="Add each flag's size and range, and the next check.")
    ] = False,
) -> None:
    """Print as CSV each pump's status on each day with a reading, as known on that day."""
    plant = options(ctx).open()[0]
    rows = plant.detailed_history(pump=pump) if detail else plant.history(pump=pump)
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(JudgedDay._fields[: None if detail else 4])
    writer.writerows((escaped(tag), *rest) for tag, *rest in rows)
