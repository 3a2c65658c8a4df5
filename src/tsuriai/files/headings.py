"""Column headings: their names and units, and how several rows of them read as one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..base.errors import InputError
from ..base.units import UNITS, unit_size

_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|<([^<>]*)>|\{([^{}]*)\}")
UNIT_LABEL = r"(?i:units?|単位系?)"
_MOTIONS = ("acceleration", "velocity")
LARGEST_ANGLE = 0.2  # rad; a larger bare number is a percentage or a denominator
_NO_UNIT = ("", "-", "―", "—", "ー", "無次元")


class Heading(NamedTuple):
    """A column's name, and its unit or ""."""

    name: str
    unit: str


def is_unit(text: str, kinds: Sequence[str] = tuple(UNITS)) -> bool:
    """Return whether `text` is a unit of one of these kinds."""
    return any(unit_size(text, kind) for kind in kinds)


def split_heading(heading: str, kinds: Sequence[str] = tuple(UNITS)) -> Heading:
    """Split "drift [mm]", "NS (gal) raw", "acc_g", "acc in cm/s2" or just "gal".

    What stands in brackets at the end counts as the unit even if it is none of `kinds`, so that
    a unit which is not known is refused and not overlooked.
    """
    heading = heading.strip()[:200]
    last = None
    for match in _BRACKETED.finditer(heading):
        unit = re.sub(rf"^{UNIT_LABEL}\s*[:=]?\s*", "", match[match.lastindex or 0].strip())
        name = (heading[: match.start()] + heading[match.end() :]).strip()
        if is_unit(unit, kinds):
            return Heading(name, unit)
        if match.end() == len(heading):
            last = Heading(name, "" if unit in _NO_UNIT else unit)
    if is_unit(heading, kinds) and heading != "t":  # t is the time far more often than tonnes
        return Heading("", heading)
    for match in re.finditer(r"[\s_,/:]+(in )?|(?<=[^\0-\x7f])(?=[a-zA-Z])", heading):
        unit = re.sub(r"_(per_)?", "/", heading[match.end() :])
        if is_unit(unit, kinds) and match.start():
            return Heading(heading[: match.start()], unit)
    return last or Heading(heading, "")


def check_radians(largest: float, unit: str) -> None:
    """Refuse drift angles of over a radian, whose multiplier was left out or not understood."""
    if largest * (unit_size(unit, "angle") or 0) > 1:
        raise InputError(
            f"no drift angle is {largest:g} {unit}; if the column is in % or mrad, say so in its "
            "heading."
        )


def as_force(unit: str) -> str:
    """Return tf for t and kgf/cm for kg/cm, as older tables write a force or a stiffness."""
    return re.sub(r"(?i)^(t|ton|kg)(?= *(/|$))", r"\1f", unit)


def are_units(cells: Sequence[str]) -> bool:
    """Return whether a row holds nothing but units, perhaps after a label such as 単位."""
    filled = [cell for cell in cells if cell not in _NO_UNIT]
    filled = [cell for cell in filled if not re.fullmatch(rf"\W?{UNIT_LABEL}\W?", cell)]
    return all(is_unit(as_force(cell)) or _BRACKETED.fullmatch(cell) for cell in filled)


def unit_in(cell: str) -> str:
    """Return the unit in a cell of a row of units."""
    unit = cell[1:-1].strip() if _BRACKETED.fullmatch(cell) else cell
    return "" if unit in _NO_UNIT or re.fullmatch(rf"{UNIT_LABEL}:?", unit) else unit


def is_group_row(cells: Sequence[str]) -> bool:
    """Return whether a row may name groups of the columns under it, and is no title."""
    if any(re.search(r"[=:]\s*\S|^[-+]?[.\d]+($|\s*[^\d階層Ff])", cell) for cell in cells):
        return False
    if any(len(re.findall(r"[()\[\]]", cell)) % 2 or re.match(UNIT_LABEL, cell) for cell in cells):
        return False  # such as (kN, cm), split at its comma
    if all(re.search(r" in \w+$", cell) for cell in cells):
        return False
    return any(cells[1:])


def stacked(rows: Sequence[Sequence[str]], width: int) -> tuple[list[str], list[str]]:
    """Return each column's group and heading, from rows of groups, names and units.

    A group's name, and its unit, hold for the columns to its right up to the next group.
    """
    grid = [[*row, *[""] * width][:width] for row in rows]
    units = [""] * width
    if len(grid) > 1 and are_units(grid[-1]):
        units = [unit_in(cell) for cell in grid.pop()]
    upper, names = grid[-2:] if len(grid) > 1 else ([""] * width, grid[0])
    groups, headings, group = [], [], Heading("", "")
    over_unit = ""  # that stands under a group's first column
    for over, name, unit in zip(upper, names, units, strict=True):
        if name in ("", over) or (over and _BRACKETED.fullmatch(name) and are_units([name])):
            group, name = Heading("", ""), over if name in ("", over) else f"{over} {name}"
        elif over:
            group, over_unit = split_heading(over), unit
        elif not unit and is_unit(over_unit, _MOTIONS) and group.name:
            unit = over_unit  # written once for NS, EW and UD, as in a merged cell
        if not unit and not split_heading(name).unit and is_unit(group.unit):
            unit = group.unit
        groups.append(group.name)
        is_new = unit and unit != split_heading(name).unit
        headings.append(f"{name} [{unit}]" if is_new else name)
    return groups, headings
