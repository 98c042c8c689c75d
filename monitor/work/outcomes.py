"""What came of the flags that someone looked into."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from monitor.condition.advice.notices import day_text
from monitor.condition.findings import Assessment
from monitor.condition.status_history import history
from monitor.records import PumpLog
from monitor.records.work import OUTCOMES, WorkStep
from monitor.work.state import FLAGGED, MENDING, repair_of


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One flag, from the day it was raised to the day the readings `cleared` it, if they have."""

    pump: str
    cause: str
    raised: date
    cleared: date | None
    outcome: str
    won_back_pct: float | None
    text: str


def outcomes_of(found: Assessment, log: PumpLog, steps: Sequence[WorkStep]) -> Iterator[Outcome]:
    """A person's word comes first. Otherwise a flag is borne out if work on its cause cleared it.

    A flag that went away with no work, or that nobody has looked into, has no outcome.
    """
    flags = list(_flags(log))
    for number, (raised, cleared, cause) in enumerate(flags):
        following = flags[number + 1][0] if number + 1 < len(flags) else date.max
        own = [step for step in steps if raised <= step.at.date() < following]
        said = next((step for step in reversed(own) if step.outcome), None)
        works = [
            event
            for event in log.events
            if cleared and raised <= event.date.date() <= cleared and event.event in MENDING[cause]
        ]
        if not (said or works):
            continue
        repair = repair_of(works[-1], found) if works else None
        sentences = [f"Flagged on {day_text(raised)}."]
        sentences += [f"{OUTCOMES[said.outcome]}."] if said else []
        sentences += [f"The readings closed it on {day_text(cleared)}."] if cleared else []
        sentences += [repair.text] if repair else []
        yield Outcome(
            pump=found.pump,
            cause=said.cause if said else cause,
            raised=raised,
            cleared=cleared,
            outcome=said.outcome if said else "as_flagged",
            won_back_pct=repair.won_back_pct if repair else None,
            text=" ".join(sentences),
        )


def _flags(log: PumpLog) -> Iterator[tuple[date, date | None, str]]:
    """Each run of flagged days: its first, the first day after it, and its last cause."""
    raised, last_cause = None, ""
    for _, day, status, cause in history([log]):
        if status in FLAGGED:
            raised, last_cause = raised or day, cause
        elif raised:
            yield raised, day, last_cause
            raised = None
    if raised:
        yield raised, None, last_cause


def tally_text(outcomes: Sequence[Outcome]) -> str:
    if not outcomes:
        return "No flag has an outcome yet."
    counts = Counter(one.outcome for one in outcomes)
    text = f"Flags borne out: {counts['as_flagged']} of the {len(outcomes)} looked into."
    others = {"nothing_found": "Nothing found", "something_else": "Something else"}
    return text + "".join(f" {name}: {counts[key]}." for key, name in others.items() if counts[key])
