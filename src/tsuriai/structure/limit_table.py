"""A frame's limit drift δs (限界変形) as a table over the cycle factor sNe."""

import math
from collections.abc import Mapping
from typing import Annotated, Self

import numpy as np
from pydantic import PlainSerializer, PlainValidator

from ..base.errors import InputError, at, unknown
from ..base.units import drift_angle, is_bare, plain, quantity

MOTIONS = {"standard": 1.0, "near-fault": 0.75, "long-duration": 2.3}  # sNe by kind of motion
LIMIT_EXPONENT = 1 / 3  # that of a steel beam end's fatigue curve

Points = tuple[tuple[float, float], ...]  # (sNe, δs in m), by rising sNe


class LimitTable(float):
    """δs at one cycle factor, as a number that remembers the table from which it was read.

    Between its points the table is read on log scales. Above the last, δs falls as sNe^−exponent.
    Below the first it does not rise, which is the safe side.
    """

    points: Points
    cycle_factor: float
    exponent: float

    def __new__(
        cls, points: Points, cycle_factor: float = 1.0, exponent: float = LIMIT_EXPONENT
    ) -> Self:
        """Read the table at `cycle_factor`."""
        table = super().__new__(cls, _read(points, cycle_factor, exponent))
        table.points, table.cycle_factor, table.exponent = points, cycle_factor, exponent
        return table

    def __getnewargs__(self) -> tuple[Points, float, float]:  # type: ignore[override]
        return self.points, self.cycle_factor, self.exponent

    @property
    def estimated(self) -> bool:
        """Whether the cycle factor lies beyond the table's points."""
        return not self.points[0][0] <= self.cycle_factor <= self.points[-1][0]

    def by_motion(self) -> dict[str, float]:
        """Return the table as a model file states it. A point of no named motion is its sNe."""
        names = {factor: motion for motion, factor in MOTIONS.items()}
        return {names.get(factor, repr(factor)): drift for factor, drift in self.points}


def _read(points: Points, cycle_factor: float, exponent: float) -> float:
    (lowest, first_drift), (highest, last_drift) = points[0], points[-1]
    if cycle_factor <= lowest:
        return first_drift
    if cycle_factor >= highest:
        return last_drift * (cycle_factor / highest) ** -exponent
    if stated := dict(points).get(cycle_factor):
        return stated
    log_factors, log_drifts = np.log(points).T
    return math.exp(np.interp(math.log(cycle_factor), log_factors, log_drifts))


def limit_points(limit_drift: float | None) -> Points:
    """Return the points of a table, and none for a plain limit."""
    return limit_drift.points if isinstance(limit_drift, LimitTable) else ()


def _cycle_factor(key: object) -> float:
    """Return the sNe that a table's key stands for: a motion's name, or the number itself."""
    name = plain(str(key)).strip().lower().replace("_", "-")
    if name in MOTIONS:
        return MOTIONS[name]
    if is_bare(name) and quantity(name) > 0:
        return quantity(name)
    raise unknown("motion", key, MOTIONS)


def updated_table(table: LimitTable, changes: Mapping[str, object]) -> dict[float, object]:
    """Return a table's drifts by sNe, with some changed or added. None removes one."""
    changed = {_cycle_factor(key): drift for key, drift in changes.items()}
    drifts: dict[float, object] = {**dict(table.points), **changed}
    return {factor: drift for factor, drift in drifts.items() if drift is not None}


def _length(given: object) -> float:
    if drift_angle(given) is not None:
        raise InputError("an angle needs a storey's height; give a length.")
    drift = quantity(given, "length")
    if drift <= 0:
        raise InputError(f"it must be above 0, not {drift:g}.")
    return drift


def _limit_drift(given: object) -> float:
    if isinstance(given, LimitTable):
        return given
    if not isinstance(given, Mapping):
        return _length(given)
    if not given:
        raise InputError(f"the table is empty; give a drift for any of {', '.join(MOTIONS)}.")
    drifts = {}
    for key, item in given.items():
        factor = _cycle_factor(key)
        with at(key):
            if factor in drifts:
                raise InputError(f"the cycle factor {factor:g} is given twice.")
            drifts[factor] = _length(item)
    return LimitTable(tuple(sorted(drifts.items())))


def _stated(limit_drift: float) -> float | dict[str, float]:
    return limit_drift.by_motion() if isinstance(limit_drift, LimitTable) else limit_drift


LimitDrift = Annotated[float, PlainValidator(_limit_drift), PlainSerializer(_stated)]
