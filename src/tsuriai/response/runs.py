"""The results of time histories: one Response, and many of them as columns."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, get_type_hints, overload

import numpy as np

from ..base.results import (
    FloatArray,
    Result,
    by_storey,
    hidden_field,
    html_table,
    shown_fields,
    value,
)
from ..motion.record import Record
from ..structure.building import Building

Columns = dict[str, Any]  # arrays with a row a run, keyed by a field's path, such as energy/input


@dataclass(frozen=True, eq=False)
class Energy(Result):
    """Where the input went, at the run's end: input = kinetic + damping + recoverable + plastic.

    `damage` is the largest input less damping over time. `balance_error` is what the sum misses,
    over the largest input.
    """

    input: float = value("kN·m")
    kinetic: float = value("kN·m")
    damping: float = value("kN·m")
    recoverable: float = value("kN·m")
    plastic: float = value("kN·m")
    damage: float = value("kN·m")
    balance_error: float = value()


@dataclass(frozen=True, eq=False)
class History(Result):
    """A row for each step from time 0. Storey values have a column a storey."""

    time: FloatArray = value("s")
    input: FloatArray = value("kN·m")
    kinetic: FloatArray = value("kN·m")
    damping: FloatArray = value("kN·m")
    drift: FloatArray = value("m")
    frame_force: FloatArray = value("kN")
    damper_force: FloatArray = value("kN")
    acceleration: FloatArray = value("m/s²")


@dataclass(frozen=True, eq=False)
class Response(Result):
    """One time history. After a collapse, the values are those at the moment of collapse.

    `peak_shear` is the springs' alone, `peak_acceleration` is absolute, and `residual_drift` has
    its sign. `cycles` is the frame's Wp/(4·Qy·(δmax − δy)), and η = Wp/(2·Qy·δy).
    """

    record: str
    component: str | None
    scale: float = value()
    step: float = value("s")
    collapsed: bool = value()
    collapse_time: float | None = value("s")
    collapse_storey: int | None = value()
    ve: float = value("m/s")
    energy: Energy = value()
    peak_drift: FloatArray = by_storey("m")
    residual_drift: FloatArray = by_storey("m")
    peak_shear: FloatArray = by_storey("kN")
    peak_acceleration: FloatArray = by_storey("m/s²")
    frame_work: FloatArray = by_storey("kN·m")
    damper_work: FloatArray = by_storey("kN·m")
    frame_plastic_energy: FloatArray = by_storey("kN·m")
    damper_plastic_energy: FloatArray = by_storey("kN·m")
    frame_eta: FloatArray = by_storey()
    damper_eta: FloatArray = by_storey()
    cycles: FloatArray = by_storey()
    history: History | None = hidden_field()


@cache
def column_fields(kind: type) -> dict[str, dataclasses.Field[Any]]:
    """Return the fields of a row type by their path, with nested results opened."""
    hints = get_type_hints(kind)
    found: dict[str, dataclasses.Field[Any]] = {}
    for field in shown_fields(kind):
        if dataclasses.is_dataclass(hints[field.name]):
            nested = column_fields(hints[field.name])
            found |= {f"{field.name}/{path}": item for path, item in nested.items()}
        else:
            found[field.name] = field
    return found


def _row(kind: Any, columns: Mapping[str, Any], index: int, prefix: str = "") -> dict[str, Any]:
    row = {}
    for field in shown_fields(kind):
        if prefix + field.name in columns:
            item = columns[prefix + field.name][index]
            row[field.name] = item.item() if isinstance(item, np.generic) else item
        else:
            nested: Any = field.type
            row[field.name] = nested(**_row(nested, columns, index, f"{field.name}/"))
    return row


@dataclass(frozen=True, eq=False)
class Runs(Result, Sequence[Response]):
    """A building's runs. Index it for one Response, or ask `column` for a value of them all."""

    _row_type: ClassVar[type] = Response

    periods: FloatArray = value("s")
    beta: float = value()
    building: Building = hidden_field()
    records: tuple[Record, ...] = hidden_field()
    _columns: Columns = hidden_field()
    _histories: tuple[History, ...] = hidden_field()

    @property
    def runs(self) -> tuple[Any, ...]:
        """Every run, in order."""
        return tuple(self)

    def column(self, name: str) -> Any:
        """Return a field of every run as one array: "peak_drift", say, or "energy/input"."""
        if name in ("record", "component"):
            names = [r.name if name == "record" else r.component for r in self.records]
            return np.array(names, dtype=object)[self._columns["record_index"]]
        return self._columns[name]

    def __len__(self) -> int:
        return len(self._columns["record_index"])

    def __iter__(self) -> Iterator[Any]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice) -> list[Any]: ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]
        record = self.records[self._columns["record_index"][index]]
        names = {"record": {index: record.name}, "component": {index: record.component}}
        row = _row(self._row_type, self._columns | names, index)
        if not row["collapsed"]:
            row["collapse_time"] = row["collapse_storey"] = None
        return self._row_type(**row, history=self._histories[index] if self._histories else None)

    def _repr_html_(self) -> str:
        columns = {
            name: self.column(name) for name in ("record", "component", "scale", "collapsed")
        }
        columns["ve [m/s]"] = self.column("ve")
        for storey, drifts in enumerate(self.column("peak_drift").T, 1):
            columns[f"peak_drift {storey} [m]"] = drifts
        return html_table(columns, len(self))
