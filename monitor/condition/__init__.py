"""Pure functions from a pump's log to its heads, status, cause, forecast and cost."""

from monitor.condition.assessment import (
    assess,
    expected_ranges,
    history,
    query_reading,
    traced_system,
    visit_trend,
)
from monitor.condition.findings import Assessment, TracedSystem
from monitor.condition.heads import derive_heads

__all__ = [
    "Assessment",
    "TracedSystem",
    "assess",
    "derive_heads",
    "expected_ranges",
    "history",
    "query_reading",
    "traced_system",
    "visit_trend",
]
