"""A file on its way in: the choices made for it so far, and what a dry run makes of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from monitor.errors import MonitorError
from monitor.files.summary import FileKind, FileRefusal, Progress, Summary, plain
from monitor.plant import Plant
from monitor.plant.importing import Imported
from monitor.records import Site
from monitor.records.entry import parse_time
from monitor.units import UnitSystem


@dataclass
class Draft:
    """`choices` holds `Plant.import_file`'s arguments, with `time` as it was typed."""

    kind: FileKind
    name: str
    data: bytes
    choices: dict[str, Any] = field(default_factory=dict)
    summary: Summary = field(default_factory=Summary)
    result: Imported | None = None
    error: str = ""
    _tried: object = None

    def choose(self, setting: str, value: Any) -> None:
        if setting == "mapping":
            value = {**self.choices.get("mapping", {}), **value}
        elif setting == "curves":
            value = list(dict.fromkeys([*self.choices.get("curves", ()), *value]))
        elif setting == "sheet":
            self.choices.pop("mapping", None)
        self.choices[setting] = None if value == "" else value

    def try_out(self, plant: Plant, unit_system: UnitSystem, stamp: object) -> None:
        """Make a dry run, unless the choices and `stamp` are those of the last."""
        now = (repr(self.choices), unit_system, stamp)
        if now == self._tried:
            return
        result, error, summary = None, "", Summary()
        try:
            result = self.run(plant, unit_system, dry_run=True)
            summary = Summary(
                columns=list(result.columns),
                problems=list(result.problems),
                conflicts=list(result.conflicts),
                warnings=[*result.queries, *result.warnings],
                good_rows=result.added + result.already_there + result.replaced,
                bad_rows=result.refused,
            )
        except FileRefusal as refusal:
            summary = refusal.summary
            error = "" if summary.questions or summary.problems else plain(refusal.args[0])
        except MonitorError as refusal:
            error = plain(refusal.args[0])
        self.result, self.error, self.summary, self._tried = result, error, summary, now

    def run(
        self,
        plant: Plant,
        unit_system: UnitSystem,
        *,
        dry_run: bool = False,
        who: str = "",
        progress: Progress | None = None,
    ) -> Imported:
        typed = self.choices.get("time")
        time = typed and parse_time(typed, "Date", Site(timezone=plant.settings().timezone))
        choices: Mapping[str, Any] = self.choices | {"time": time}
        return plant.import_file(
            self.kind,
            self.data,
            name=self.name,
            dry_run=dry_run,
            who=who,
            units=unit_system,
            progress=progress,
            **choices,
        )
