"""Column headings: their names and units, and how several rows of them read as one."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..base.errors import InputError
from ..base.units import UNITS, unit_size

_BRACKETED = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|<([^<>]*)>|\{([^{}]*)\}")
_UNIT_LABEL = r"(?i:units?|単位系?)"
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
        unit = re.sub(rf"^{_UNIT_LABEL}\s*[:=]?\s*", "", match[match.lastindex or 0].strip())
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


def are_units(cells: Sequence[str]) -> bool:
    """Return whether a row holds nothing but units, perhaps after a label such as 単位."""
    filled = [cell for cell in cells if cell not in _NO_UNIT]
    filled = [cell for cell in filled if not re.fullmatch(rf"\W?{_UNIT_LABEL}\W?", cell)]
    return all(is_unit(cell) or _BRACKETED.fullmatch(cell) for cell in filled)


def unit_in(cell: str) -> str:
    """Return the unit in a cell of a row of units."""
    unit = cell[1:-1].strip() if _BRACKETED.fullmatch(cell) else cell
    return "" if unit in _NO_UNIT or re.fullmatch(rf"{_UNIT_LABEL}:?", unit) else unit


def is_group_row(cells: Sequence[str]) -> bool:
    """Return whether a row may name groups of the columns under it, and is no title."""
    if any(re.search(r"[=:]\s*\S|^[-+]?[.\d]+($|\s*[^\d階層Ff])", cell) for cell in cells):
        return False
    if any(cell.count("(") != cell.count(")") or re.match(_UNIT_LABEL, cell) for cell in cells):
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
    for over, name, unit in zip(upper, names, units, strict=True):
        if name in ("", over) or (over and _BRACKETED.fullmatch(name) and are_units([name])):
            group, name = Heading("", ""), over if name in ("", over) else f"{over} {name}"
        elif over:
            group = split_heading(over)
        if not unit and not split_heading(name).unit and is_unit(group.unit):
            unit = group.unit
        groups.append(group.name)
        headings.append(f"{name} [{unit}]" if unit else name)
    return groups, headings


def _stated_units(lines: Sequence[str]) -> list[str] | None:
    """Return the units that titles and notes state for a whole table, or None if they don't."""
    found: list[str] | None = None
    for line in lines:
        labelled = re.finditer(rf"(?<![A-Za-z]){_UNIT_LABEL}\s*([:=]?)([^)\]]*)", line)
        statements = [(match[2], bool(match[1])) for match in labelled]
        statements += [
            (text, False) for text in re.findall(r"[(\[]([a-zA-Z,、・·\- ]{2,})[)\]]", line)
        ]
        for text, is_explicit in statements:
            words = re.findall(r"[a-zA-Z%][a-zA-Z/\d]*", re.sub(r"\bin (?=\w)", "", text))
            units = [word for word in words if is_unit(word)]
            if is_explicit or units:
                found = (found or []) + units
    return found


def unit_from_titles(titles: Sequence[str], kind: str) -> str:
    """Return the unit that a title such as "単位: kN・cm" gives a column of this kind, or "".

    If the titles state units but leave this kind open, the column is refused.
    """
    stated = _stated_units(titles)
    if stated is None:
        return ""

    def of_kind(wanted: str) -> list[str]:
        return list({unit_size(u, wanted): u for u in stated if unit_size(u, wanted)}.values())

    pairs = [(force, length) for force in of_kind("force") for length in of_kind("length")]
    if kind == "viscous coefficient":
        choices = [f"{force}·s/{length}" for force, length in pairs]
    elif kind == "stiffness":
        choices = of_kind(kind) or [f"{force}/{length}" for force, length in pairs]
    elif kind == "mass" and [(f.lower(), n.lower()) for f, n in pairs] == [("kn", "m")]:
        choices = of_kind(kind) or ["t"]
    else:
        choices = of_kind(kind)
    if len(choices) != 1:
        raise InputError(
            f"the table's title states units, but no single one of {kind}; write this column's "
            "unit in its heading, in brackets."
        )
    return choices[0]
