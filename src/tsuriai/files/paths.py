"""Files of drifts, alone or with times or forces."""

import re
from pathlib import Path

import numpy as np

from ..base.errors import InputError, at, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..base.units import drift_size, known_unit, unit_size
from .body import split_lines
from .figures import without_multiplier
from .headings import LARGEST_ANGLE, Heading, as_force, check_radians, split_heading
from .leftovers import account_for, warn_of
from .table import Table, read_table
from .text import read_text
from .titles import unit_from_titles

_TIME = re.compile(r"(?i)^t$|time|時間|時刻")
_STEP = re.compile(r"(?i)(no\.?|step|index|ステップ|番号)")
_DRIFT = re.compile(r"(?i)drift|disp|deform|変[位形]|部材角|^[δR]$")
_FORCE = re.compile(r"(?i)force|load|shear|荷重|せん断力|水平力|^[PQ]$")
_LATERAL = re.compile(r"(?i)drift|lateral|horizontal|shear|層間|水平|せん断")
_ASIDE = re.compile(r"(?i)axial|vertical|strain|軸力|軸方向|鉛直|ひずみ|歪")


def _headings(table: Table) -> list[Heading]:
    """Return the headings. A drift or a force without a unit takes that of the titles."""
    headings = []
    for index, heading in enumerate(table.headings):
        name, unit = split_heading(heading)
        name = without_multiplier(name)
        is_angle = re.search("(?i)angle|ratio|角|^R$", name)
        for pattern, kind in ((_DRIFT, "angle" if is_angle else "length"), (_FORCE, "force")):
            if not unit and pattern.search(name):
                with at(f"column {name}"):
                    unit = unit_from_titles(table.notes, kind, name)
        if _FORCE.search(name):
            unit = as_force(unit)
        elif is_angle and not unit and np.abs(table.column(index)).max() <= LARGEST_ANGLE:
            unit = "rad"
        headings.append(Heading(name, unit))
    return headings


def _account_for(path: Path, table: Table, used: list[int]) -> None:
    """Answer for the other columns. A time or a step's number is understood, and needs no word."""
    names = [split_heading(heading).name for heading in table.headings]
    others = [
        i for i, name in enumerate(names) if not (_TIME.search(name) or _STEP.fullmatch(name))
    ]
    warn_of(path, account_for(table, used, [index for index in others if index not in used]))


def _times(table: Table, index: int, unit: str) -> FloatArray:
    with at(f"column {index + 1}"):
        times = table.column(index) * known_unit(unit or "s", "time")
    if (stalls := np.diff(times) <= 0).any():
        row = np.argmax(stalls)
        raise InputError(
            "the time does not grow; list the rows in order.", f"line {table.line_numbers[row + 1]}"
        )
    return times


def read_timed_path(path: Path) -> tuple[FloatArray, FloatArray | None]:
    """Return a path's drifts in m, and its times in s if it has a column of them.

    The drifts are the first column that is neither the time nor a step's number.
    """
    with at(path):
        table = read_table(split_lines(read_text(path)))
        headings = _headings(table)
        clocks, others = [], []
        for index, (name, unit) in enumerate(headings):
            if unit_size(unit, "time") or _TIME.search(name):
                clocks.append(index)
            elif not _STEP.fullmatch(name):
                others.append(index)
        if not others:
            raise InputError("there is no column of drifts; add one, headed drift [mm], say.")
        _account_for(path, table, [others[0], *clocks[:1]])
        with at(f"column {others[0] + 1}"):
            unit = headings[others[0]].unit or unit_from_titles(table.notes, "length", "drift")
            drifts = table.column(others[0]) * drift_size(unit or "m", None)
        if not unit:
            template = "{path} states no unit, so its drifts are m, as bare numbers are everywhere."
            warn(Phrase(template, path=path))
        times = _times(table, clocks[0], headings[clocks[0]].unit) if clocks else None
        if times is not None and len(times) != len(drifts):
            raise InputError("the time and drift columns differ in length.")
        return drifts, times


def _the_column(headings: list[Heading], kinds: tuple[str, ...], example: str) -> int:
    """Return the one lateral column whose unit is of the first of `kinds` that any has."""
    found: list[int] = []
    for kind in kinds:
        found = found or [
            index
            for index, (name, unit) in enumerate(headings)
            if unit_size(unit, kind) and not _ASIDE.search(name)
        ]
    if len(found) > 1:
        found = [index for index in found if _LATERAL.search(headings[index].name)] or found
    if len(found) != 1:
        raise InputError(
            f"expected one column with a unit of {kinds[0]} in its heading, such as {example}, "
            f"but found {len(found)}."
        )
    return found[0]


def read_test(path: Path, height: float | None = None) -> tuple[FloatArray, FloatArray]:
    """Return a test's drifts in m and forces in kN, from the columns with units of those kinds.

    Given the specimen's `height` in m, the drifts may be angles in rad or %.
    """
    with at(path):
        table = read_table(split_lines(read_text(path)))
        headings = _headings(table)
        drift = _the_column(headings, ("length", "angle"), "drift [mm] or drift [rad]")
        force = _the_column(headings, ("force",), "force [kN]")
        _account_for(path, table, [drift, force])
        with at(f"column {table.headings[drift]}"):
            check_radians(np.abs(table.column(drift)).max(), headings[drift].unit)
        drifts = table.column(drift) * drift_size(headings[drift].unit, height)
        forces = table.column(force) * known_unit(headings[force].unit, "force")
        if len(drifts) != len(forces):
            raise InputError("the drift and force columns differ in length.")
        return drifts, forces
