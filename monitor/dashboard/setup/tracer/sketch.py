"""A tracing in hand: what has been clicked and typed so far, and what the next click does."""

import math
import threading
import uuid
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from monitor.errors import MonitorError
from monitor.records import CurvePoint, fields_of
from monitor.records.entry import Entry, as_typed
from monitor.tracing.axes import Axis, Spot
from monitor.tracing.following import follow
from monitor.tracing.pictures import Picture, graph_page, may_be_photo, read_picture
from monitor.tracing.tracing import Tracing
from monitor.units import UnitSystem, unit

NAMES = {
    "flow": "flow",
    "head": "head",
    "efficiency": "efficiency",
    "power": "power",
    "npshr": "NPSH",
}


class Scale(NamedTuple):
    """An axis as it was typed."""

    low: str
    high: str
    unit: str
    logarithmic: bool = False


@dataclass
class Sketch:
    """`spots` has each line under its name, each axis's marks under "NAME axis", and "corner"."""

    picture: Picture
    file: bytes = b""
    page: int = 1
    pages: int = 1
    spots: dict[str, list[Spot]] = field(default_factory=dict)
    scales: dict[str, Scale] = field(default_factory=dict)
    stages: tuple[int, int] = (1, 1)  # drawn, fitted
    askew: bool = False
    problem: str = ""  # with the last click
    last_move: float = 0
    key: str = field(default_factory=lambda: uuid.uuid4().hex)
    earlier: list[dict[str, list[Spot]]] = field(default_factory=list)
    # Streamlit starts a new run while the last may still be following a line.
    busy: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def of_file(cls, data: bytes) -> "Sketch":
        page = graph_page(data)
        picture, pages = read_picture(data, page)
        # A tilt too slight to notice puts head out by several percent.
        return cls(picture, data, page, pages, askew=may_be_photo(data))

    @classmethod
    def of_stored(cls, jpeg: bytes, definition: str, unit_system: UnitSystem) -> "Sketch":
        tracing = Tracing.from_json(definition)
        sketch = cls(Picture(jpeg), stages=(tracing.stages_drawn, tracing.stages_fitted))
        sketch.spots = {name: list(line) for name, line in tracing.lines.items()}
        for name, axis in tracing.axes.items():
            declared = fields_of(CurvePoint)[name]
            shown = declared.unit(unit_system)
            low, high = (as_typed(declared, value, shown) for value in axis.values)
            sketch.spots[f"{name} axis"] = list(axis.spots)
            sketch.scales[name] = Scale(low, high, shown.symbol, axis.logarithmic)
        if tracing.corner:
            sketch.askew, sketch.spots["corner"] = True, [tracing.corner]
        return sketch

    def open_page(self, page: int) -> None:
        self.picture, self.page = read_picture(self.file, page)[0], page
        self.spots, self.earlier = {}, []

    def turn(self) -> None:
        height = self.picture.opened().height
        self.picture = self.picture.turned()
        for spots in (self.spots, *self.earlier):
            spots.update({name: [(height - y, x) for x, y in of] for name, of in spots.items()})

    def unplaced(self, name: str) -> str | None:
        """The marks that the next click adds to, while `name` is being traced."""
        wanted = {"flow axis": 2, "head axis": 2, "corner": int(self.askew), f"{name} axis": 2}
        return next((key for key, n in wanted.items() if len(self.spots.get(key, ())) < n), None)

    def axis(self, name: str) -> Axis:
        declared, scale = fields_of(CurvePoint)[name], self.scales[name]
        entry = Entry(dials={name: unit(scale.unit)})
        low, high = (entry.value(declared, text)[1] for text in (scale.low, scale.high))
        spots = self.spots.get(f"{name} axis", [])
        if len(spots) < 2:
            raise MonitorError(f"Click both marks of the {NAMES[name]} axis.", code="missing")
        if low is None or high is None:
            raise MonitorError(
                f"Type the values at both marks of the {NAMES[name]} axis.", code="missing"
            )
        return Axis((spots[0], spots[1]), (low, high), scale.logarithmic)

    def tracing(self, *more_axes: str) -> Tracing:
        lines = {name: line for name in NAMES if (line := self.spots.get(name))}
        axes = {name: self.axis(name) for name in ("flow", "head", *more_axes, *lines)}
        corner = next(iter(self.spots.get("corner", ())), None) if self.askew else None
        return Tracing(axes, lines, corner, *self.stages)

    def apply(self, move: dict[str, Any], name: str, following: bool) -> None:
        """A click or a drag from `canvas.js`, which repeats each until it is seen to be taken."""
        if move["serial"] <= self.last_move:
            return
        self.last_move, self.problem = move["serial"], ""
        before, spot = deepcopy(self.spots), (float(move["x"]), float(move["y"]))
        try:
            if move["kind"] == "click":
                self._click(spot, move["reach"], name, following)
            elif move["index"] < len(self.spots.get(move["group"], ())):
                self.spots[move["group"]][move["index"]] = spot
        except MonitorError as error:
            self.problem = str(error)
        else:
            self.earlier.append(before)

    def _click(self, spot: Spot, reach: float, name: str, following: bool) -> None:
        line = self.spots.get(name, [])
        nearest = min(line, key=lambda point: math.dist(point, spot), default=None)
        if marks := self.unplaced(name):
            self.spots.setdefault(marks, []).append(spot)
        elif nearest and math.dist(nearest, spot) < reach:
            line.remove(nearest)
        elif following and not line:
            self.spots[name] = follow(self.picture, self.tracing(name).graph(name), spot, reach)
        else:
            self.spots[name] = [*line, spot]

    def clear(self, name: str) -> None:
        self.earlier.append(deepcopy(self.spots))
        self.spots[name], self.problem = [], ""

    def undo(self) -> None:
        if self.earlier:
            self.spots, self.problem = self.earlier.pop(), ""
