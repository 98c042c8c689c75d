"""Work done on a pump, its gauges or its piping."""

from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime
from typing import Annotated

from monitor.records.field import NOTE, PUMP_TAG, Field, Plain, Record

EVENT_KINDS = ("overhaul", "impeller", "replacement", "cleaning", "calibration", "piping", "other")


@dataclass(frozen=True)
class Event(Record):
    """Readings from `date` on count as after the event; a day with no time means its start."""

    pump: Annotated[str, PUMP_TAG]
    _: KW_ONLY
    date: Annotated[
        datetime,
        Field(
            "date",
            Plain.TIME,
            "When the work was finished.",
            spellings=("time", "timestamp", "fecha", "data", "Datum"),
        ),
    ]
    event: Annotated[
        str,
        Field(
            "event",
            Plain.TEXT,
            "The kind of work.",
            choices=EVENT_KINDS,
            spellings=(
                *("type", "kind", "work", "activity", "action", "evento", "tipo", "événement"),
                *("intervention", "Ereignis", "Maßnahme", "work done", "work performed"),
            ),
        ),
    ]
    note: Annotated[
        str, replace(NOTE, spellings=(*NOTE.spellings, "description", "details", "Beschreibung"))
    ] = ""
    gauge: Annotated[
        str,
        Field(
            "gauge",
            Plain.TEXT,
            "For a calibration: which instrument. Empty means any of them.",
            choices=("discharge", "suction", "flow"),
        ),
    ] = ""
