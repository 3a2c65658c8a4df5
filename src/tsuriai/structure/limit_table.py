"""A value that follows the cycle factor sNe, such as a frame's limit drift δs (限界変形)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Self, TypeVar

import numpy as np

from ..base.errors import InputError, at, unknown
from ..base.units import drift_angle, is_bare, plain, quantity

MOTIONS = {"standard": 1.0, "near-fault": 0.75, "long-duration": 2.3}  # sNe by kind of motion
LIMIT_EXPONENT = 1 / 3  # that of a steel beam end's fatigue curve

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class LimitTable:
    """Values at several cycle factors."""

    points: tuple[tuple[float, float], ...]  # (sNe, value), by rising sNe

    @classmethod
    def of(cls, values: Mapping[float, float]) -> Self:
        """Return the table of these values by sNe."""
        return cls(tuple(sorted(values.items())))

    def at(self, cycle_factor: float, exponent: float | None = None) -> float:
        """Return the value at a cycle factor.

        Between its points the table is read on log scales. Above the last, the value falls as
        sNe^−exponent, by default 1/3. Below the first it does not rise, which is the safe side.
        """
        (lowest, first), (highest, last) = self.points[0], self.points[-1]
        if cycle_factor <= lowest:
            return first
        if cycle_factor >= highest:
            fall = LIMIT_EXPONENT if exponent is None else exponent
            return float(last * (cycle_factor / highest) ** -fall)
        if stated := dict(self.points).get(cycle_factor):
            return stated
        log_factors, log_values = np.log(self.points).T
        return math.exp(np.interp(math.log(cycle_factor), log_factors, log_values))

    def drift_at(self, cycle_factor: float, exponent: float | None = None) -> "TabledDrift":
        """Return `at` as a frame's `limit_drift`."""
        drift = TabledDrift(self.at(cycle_factor, exponent))
        drift.table = self
        return drift

    def covers(self, cycle_factor: float) -> bool:
        """Return whether the cycle factor lies within the table's points."""
        return self.points[0][0] <= cycle_factor <= self.points[-1][0]

    def by_motion(self) -> dict[str, float]:
        """Return the table as a model file states it."""
        return {motion_name(factor): item for factor, item in self.points}

    def updated(self, changes: Mapping[str, object]) -> dict[float, object]:
        """Return the values by sNe, with some changed or added. None removes one."""
        values = {**dict(self.points), **by_cycle_factor(changes, lambda item: item)}
        return {factor: item for factor, item in values.items() if item is not None}


class TabledDrift(float):
    """The number that a frame's `limit_drift` reads as, where a table states it.

    It is kept for programs written for version 0.2, which ask it for that table or pass it to
    another spring. The source itself reads only a spring's `limit_table`.
    """

    table: LimitTable

    def by_motion(self) -> dict[str, float]:
        """Return the table as a model file states it."""
        return self.table.by_motion()


def motion_name(cycle_factor: float) -> str:
    """Return a table's key for a cycle factor: the name of its motion, or else the number."""
    return next((name for name, own in MOTIONS.items() if own == cycle_factor), repr(cycle_factor))


def cycle_factor_of(key: object) -> float:
    """Return the sNe that a table's key stands for: a motion's name, or the number itself."""
    name = plain(str(key)).strip().lower().replace("_", "-")
    if name in MOTIONS:
        return MOTIONS[name]
    if is_bare(name) and quantity(name) > 0:
        return quantity(name)
    raise unknown("motion", key, MOTIONS)


def by_cycle_factor(
    given: Mapping[str, object], read: Callable[[object], _Value]
) -> dict[float, _Value]:
    """Return what `read` makes of each item of a table by motion, under its sNe."""
    values = {}
    for key, item in given.items():
        factor = cycle_factor_of(key)
        with at(key):
            if factor in values:
                raise InputError(f"the cycle factor {factor:g} is given twice.")
            values[factor] = read(item)
    return values


def _length(given: object) -> float:
    if drift_angle(given) is not None:
        raise InputError("an angle needs a storey's height; give a length.")
    drift = quantity(given, "length")
    if drift <= 0:
        raise InputError(f"it must be above 0, not {drift:g}.")
    return drift


def read_limit_table(given: Mapping[str, object]) -> LimitTable:
    """Return the limit drifts that a model states by motion."""
    if not given:
        raise InputError(f"the table is empty; give a drift for any of {', '.join(MOTIONS)}.")
    return LimitTable.of(by_cycle_factor(given, _length))
