"""A maker's design curve."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import datetime
from typing import Annotated

from monitor.hydraulics.curves import PumpCurve
from monitor.hydraulics.power import hydraulic_power
from monitor.records.field import FLOW, PUMP_TAG, SHAFT_POWER, SINCE, Field, Record
from monitor.records.pump import IMPELLER
from monitor.units import Kind


@dataclass(frozen=True)
class CurvePoint(Record):
    """One flow on a curve. Head may be missing where only efficiency or NPSH was published."""

    flow_m3s: Annotated[float, FLOW]
    head_m: Annotated[
        float | None,
        Field(
            "head",
            Kind.LENGTH,
            "Head at that flow. A pressure is taken as of cold water.",
            low=0,
            high=15_000,
            also=(Kind.PRESSURE,),
            spellings=(
                *("TDH", "H", "dp", "total head", "total dynamic head", "differential head"),
                *("differential pressure", "pressure rise", "delta p", "Δp", "altura", "carga"),
                *("altura manométrica", "HMT", "hauteur", "hauteur manométrique", "Förderhöhe"),
            ),
        ),
    ] = None
    _: KW_ONLY
    efficiency_pct: Annotated[
        float | None,
        Field(
            "efficiency",
            Kind.PERCENT,
            "Pump efficiency at that flow.",
            low=0,
            high=100,
            spellings=(
                *("eff", "eta", "η", "rendimiento", "eficiencia", "rendimento", "rendement"),
                "Wirkungsgrad",
            ),
        ),
    ] = None
    npshr_m: Annotated[
        float | None,
        Field(
            "npshr",
            Kind.LENGTH,
            "NPSH required at that flow.",
            title="NPSH required",
            low=0,
            high=500,
            spellings=("NPSH", "NPSH required", "NPSH3", "NPSH r", "NPSH req", "NPSH requis"),
        ),
    ] = None
    power_w: Annotated[float | None, SHAFT_POWER] = None


def _efficiency_pct(point: CurvePoint) -> float | None:
    """As given, or else from the shaft power on cold water."""
    if point.efficiency_pct is not None or not point.power_w or point.head_m is None:
        return point.efficiency_pct
    efficiency = 100 * float(hydraulic_power(point.flow_m3s, point.head_m)) / point.power_w
    return efficiency if efficiency <= 100 else None


@dataclass(frozen=True)
class Curve(Record):
    """In force from `since` until the pump's next curve. Points may come in any order."""

    pump: Annotated[str, PUMP_TAG]
    points: Sequence[CurvePoint]
    _: KW_ONLY
    speed_rpm: Annotated[
        float | None,
        Field(
            "speed",
            Kind.SPEED,
            "Speed the curve was drawn for, if not the pump's rated speed.",
            low=10,
            high=100_000,
            spellings=("rpm", "n", "velocidad", "rotação", "vitesse", "Drehzahl"),
        ),
    ] = None
    impeller_m: Annotated[
        float | None, replace(IMPELLER, help="Impeller diameter the curve was drawn for.")
    ] = None
    since: Annotated[datetime | None, SINCE] = None
    shape: PumpCurve = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        points = tuple(sorted(dict.fromkeys(self.points), key=lambda point: point.flow_m3s))
        shape = PumpCurve(
            [(p.flow_m3s, p.head_m) for p in points if p.head_m is not None],
            efficiency_pct=[
                (p.flow_m3s, value) for p in points if (value := _efficiency_pct(p)) is not None
            ],
            npshr_m=[(p.flow_m3s, p.npshr_m) for p in points if p.npshr_m is not None],
        )
        object.__setattr__(self, "points", points)
        object.__setattr__(self, "shape", shape)
