"""Reading a pushover (静的増分解析): each storey's shear against its drift."""

import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..base import units
from ..base.errors import InputError, at, unknown
from ..base.phrases import first_few
from ..base.results import FloatArray
from ..files.keyed import Row, read_rows, storey_number

# Each column's kind of unit. The last three hold one value a storey.
_KINDS = {
    "drift": "length",
    "shear": "force",
    "frame_shear": "force",
    "damper_shear": "force",
    "beam_ductility": None,
    "column_ductility": None,
    "mass": "mass",
    "weight": "force",
    "height": "length",
}
_KEYS = ("storey", "step", *_KINDS)
_HEADINGS = {"drift": "drift [mm] or 層間変位 [mm]", "shear": "shear [kN] or 層せん断力 [kN]"}
_OWN_UNITS = {"length": "m", "force": "kN", "mass": "t", None: ""}
_SHEARS = ("shear", "frame_shear", "damper_shear")
_DUCTILITIES = ("beam_ductility", "column_ductility")
_SAME_SUM = 0.01  # of the largest shear: how far the two shares may be from the whole
FEWEST_PRINTED_STEPS = 10  # a shorter table is typed by hand, and its round numbers are meant


@dataclass(frozen=True)
class Curve:
    """One storey's steps from the origin, in m and kN. A column that it lacks is None."""

    drift: FloatArray
    shear: FloatArray
    damper_shear: FloatArray | None
    beam_ductility: FloatArray | None
    column_ductility: FloatArray | None
    drift_rounding: float  # the size of the last digit that was printed
    force_rounding: float
    turns_back: int | None = None  # the line at which the drift goes back, which ends the curve

    @property
    def frame_shear(self) -> FloatArray:
        """The storey's shear less the dampers'."""
        return self.shear if self.damper_shear is None else self.shear - self.damper_shear


def _name_and_storey(key: str) -> tuple[str, int | None]:
    """Split a heading such as drift_3 into its quantity and storey."""
    match = re.fullmatch(r"(.*?)_?(\d+)f?", key)
    return (match[1], int(match[2])) if match else (key, None)


def _last_digit(printed: FloatArray) -> float:
    """Return the size of the last decimal of a column, or 0 if its numbers are exact."""
    if len(printed) < FEWEST_PRINTED_STEPS or np.allclose(np.diff(printed, 2), 0, atol=1e-12):
        return 0.0  # even steps were imposed, and not rounded
    for decimals in range(10):
        if np.allclose(printed, printed.round(decimals), rtol=1e-12, atol=0):
            return 10.0**-decimals
    return 0.0


@dataclass(frozen=True)
class StoreyRows:
    """One storey's part of the table. `keys` has the table's key for each of its quantities."""

    rows: list[Row]
    keys: dict[str, str]
    units: dict[str, str]

    def stated(self, name: str) -> float | None:
        """Return the storey's mass, weight or height, if the table has it."""
        rows = [row for row in self.rows if self.keys.get(name) in row.cells]
        if not rows:
            return None
        values, _ = self._column(name, rows)
        if np.ptp(values) > 0:
            raise InputError(f"its {name} differs from row to row; give one value.")
        return float(values[0])

    def curve(self, height: float) -> Curve:
        """Return the storey's curve, with any drift angles turned into m."""
        main = "frame_shear" if "frame_shear" in self.keys and "shear" not in self.keys else "shear"
        for name in ("drift", main):
            if name not in self.keys:
                cause = f"there is no column of the storey's {name}; head it {_HEADINGS[name]}."
                raise InputError(cause)
        # In a table with the storeys side by side, one may end before the others.
        rows = [r for r in self.rows if r.cells.keys() & {self.keys["drift"], self.keys[main]}]
        columns, rounding = {}, {}
        for name in ("drift", *_SHEARS, *_DUCTILITIES):
            if name in ("drift", main) or any(self.keys.get(name) in row.cells for row in rows):
                columns[name], rounding[name] = self._column(name, rows, height)
        force_rounding = sum(rounding.get(name, 0) for name in _SHEARS)
        steps, turns_back = _from_origin(_whole_and_damper(columns, rows, force_rounding), rows)
        if "damper_shear" in steps and np.abs(steps["damper_shear"]).max() <= force_rounding:
            del steps["damper_shear"]
        return Curve(
            drift=steps["drift"],
            shear=steps["shear"],
            damper_shear=steps.get("damper_shear"),
            beam_ductility=steps.get("beam_ductility"),
            column_ductility=steps.get("column_ductility"),
            drift_rounding=rounding["drift"],
            force_rounding=force_rounding,
            turns_back=turns_back,
        )

    def _column(self, name: str, rows: list[Row], height: float = 1) -> tuple[FloatArray, float]:
        """Return a column in kN, m and t, and the size of its last printed digit."""
        key, kind = self.keys[name], _KINDS[name]
        cells = [row.cells.get(key, "") for row in rows]
        bare = np.array([units.is_bare(cell) for cell in cells], dtype=bool)
        size = 1.0
        if kind and bare.any():
            with at(f"column {key}"):
                size = self._unit_size(name, kind, height)
        values = np.zeros(len(rows))
        for index, (row, cell) in enumerate(zip(rows, cells, strict=True)):
            with at(f"line {row.line}", f"column {key}"):
                is_drift = name == "drift"
                values[index] = (
                    units.drift(cell, height) if is_drift else units.quantity(cell, kind)
                )
        return np.where(bare, size * values, values), size * _last_digit(values[bare])

    def _unit_size(self, name: str, kind: str, height: float) -> float:
        unit = self.units[self.keys[name]]
        if not unit:
            example = "mm" if name == "drift" else _OWN_UNITS[kind]
            raise InputError(f"its unit is not stated; write {name} [{example}], say.")
        return units.drift_size(unit, height) if name == "drift" else units.known_unit(unit, kind)


def _whole_and_damper(
    columns: dict[str, FloatArray], rows: list[Row], rounding: float
) -> dict[str, FloatArray]:
    """Return the columns without `frame_shear`, which stands in for either of the other shears."""
    if "frame_shear" not in columns:
        return columns
    others = dict(columns)
    frame = others.pop("frame_shear")
    shear = others.setdefault("shear", frame + others.get("damper_shear", 0))
    damper = others.setdefault("damper_shear", shear - frame)
    apart = np.abs(shear - frame - damper) > rounding + _SAME_SUM * np.abs(shear).max(initial=0)
    if apart.any():
        cause = "the frame's and the dampers' shears do not add up to the storey's; check them."
        raise InputError(cause, f"line {rows[int(np.argmax(apart))].line}")
    return others


def step_back(line: int) -> InputError:
    """Return the error for a drift that goes back before its storey has reached its limit."""
    cause = "the drift does not grow, although the storey has not reached its limit"
    return InputError(f"{cause}; list the steps in order, or lower the limit.", f"line {line}")


def _from_origin(
    columns: dict[str, FloatArray], rows: list[Row]
) -> tuple[dict[str, FloatArray], int | None]:
    """Return the columns as a push in the positive direction from zero, a step a drift.

    They end where the drift first goes back, whose line is returned too.
    """
    if len(rows) and columns["shear"][0] == 0:  # the lean under the vertical loads alone
        columns = columns | {"drift": columns["drift"] - columns["drift"][0]}
    signed = {name: np.append(0, each * np.sign(each.sum())) for name, each in columns.items()}
    line = None
    if (goes_back := np.diff(signed["drift"]) < 0).any():
        last = int(np.argmax(goes_back))
        signed, line = {name: each[: last + 1] for name, each in signed.items()}, rows[last].line
    drift, step, count = np.unique(signed["drift"], return_inverse=True, return_counts=True)
    if len(drift) < 3:
        raise step_back(line) if line else InputError("a curve needs at least two steps.")
    means = {name: np.bincount(step, each) / count for name, each in signed.items()}
    return {name: np.append(0, each[1:]) for name, each in means.items()} | {"drift": drift}, line


@dataclass(frozen=True)
class PushoverTable:
    """A table with a storey column, or one with headings such as drift_1 and shear_1."""

    units: dict[str, str]
    rows: list[Row]

    @classmethod
    def of(cls, source: str | os.PathLike[str] | Mapping[str, ArrayLike]) -> Self:
        """Read a CSV or xlsx file, or take columns of numbers in kN, m and t."""
        if not isinstance(source, str | os.PathLike):
            return cls._of_columns(source)
        found, rows = read_rows(
            Path(source), lambda key: _name_and_storey(key)[0] in _KEYS, "storey, drift and shear"
        )
        return cls(found, rows)

    @classmethod
    def _of_columns(cls, columns: Mapping[str, ArrayLike]) -> Self:
        """None, NaN and masked values are empty cells."""
        try:
            names = [str(key) for key in columns]
            values = np.array(
                [np.ma.asarray(columns[key], float).filled(np.nan) for key in columns]
            )
        except (TypeError, ValueError, KeyError, IndexError):
            values = np.zeros(0)
        if values.ndim != 2:
            raise InputError("give a file, or a dict of equally long columns of numbers.")
        rows = [
            Row(line, {n: repr(x) for n, x in zip(names, row, strict=True) if not np.isnan(x)})
            for line, row in enumerate(values.T.tolist(), 1)
        ]
        return cls({n: _OWN_UNITS[_KINDS.get(_name_and_storey(n)[0])] for n in names}, rows)

    def storeys(self) -> list[StoreyRows]:
        """Return each storey's rows and columns, the lowest first."""
        by_storey: dict[int | None, dict[str, str]] = {}
        for key in self.units:
            name, storey = _name_and_storey(key)
            if name not in _KEYS:
                raise unknown("column", key, _KEYS)
            by_storey.setdefault(storey, {})[name] = key
        common = by_storey.pop(None, {})
        if by_storey and (shared := [key for key in common if key != "step"]):
            raise InputError(
                f"some headings name a storey, and others do not ({first_few(shared)}); give each "
                "its storey, as in drift_1, or remove it."
            )
        parts: dict[int | None, StoreyRows] = {}
        if "storey" in common:
            storey = None
            for row in self.rows:
                if "storey" in row.cells or storey is None:  # it may stand on its first row alone
                    storey = storey_number(row)
                parts.setdefault(storey, StoreyRows([], common, self.units)).rows.append(row)
        else:
            for storey, keys in (by_storey or {1: common}).items():
                parts[storey] = StoreyRows(self.rows, keys, self.units)
        found = sorted(storey or 0 for storey in parts)
        if found != list(range(1, len(found) + 1)):
            raise InputError(f"expected storeys from 1 up, but found {first_few(found, 20)}.")
        return [parts[storey] for storey in found]
