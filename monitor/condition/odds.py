"""How strong the evidence for a change must be, and how rival causes are weighed."""

import math

from monitor.condition.changes import Change
from monitor.condition.findings import Cause
from monitor.condition.measures import Move
from monitor.condition.signals import FLOW, HEAD, SUCTION, Three

_LOG_ODDS = Three(head=0.15, flow=0.9, suction=0.1)
# Scatters: the usual one in head, and those that mark a throttled flow and a booster's suction.
_USUAL_HEAD_PCT, _THROTTLED_PCT, _BOOSTER_M = 1.1, 4.0, 0.6


def log_odds_needed(signal: int, change: Change) -> float:
    """The odds at which a change counts. They hold false alarms about level, in simulation."""
    needed = _LOG_ODDS[signal] + (change.shortfall != 0)  # a sound repair is the usual kind
    if signal == HEAD:
        return needed + 0.7 * math.log(min(max(change.scatter / _USUAL_HEAD_PCT, 1.0), 2.0))
    if signal == FLOW and change.visits <= 12:
        return needed + 1.5  # its seasons are still unknown
    if signal == FLOW and change.scatter > _THROTTLED_PCT:
        return needed + (0.4 if change.visits_since_onset >= 10 else 2.0)
    if signal == SUCTION and change.scatter > _BOOSTER_M:
        return needed + 3.0  # fed by a main, whose pressure follows demand
    return needed


def log_likelihood(move: Move, expected: float, doubt: float = 0.0) -> float:
    variance = move.error**2 + doubt**2
    return -0.5 * ((move.fall - expected) ** 2 / variance + math.log(variance))


def likeliest(log_odds: dict[Cause, float]) -> tuple[Cause, float, Cause]:
    """The likeliest cause, its chance, and the next."""
    first, second, *_ = sorted(log_odds, key=log_odds.__getitem__, reverse=True)
    return first, 1 / sum(math.exp(odds - log_odds[first]) for odds in log_odds.values()), second
