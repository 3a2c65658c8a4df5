"""The units that a table's titles and notes state, such as 単位: kN・cm or "drifts in mm"."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..base.errors import InputError
from ..base.units import unit_size
from .headings import UNIT_LABEL, as_force, is_unit

# What a unit may be stated for, as a title and as a column's key or heading call it.
_SUBJECTS = {
    "weight": "重量|weight",
    "mass": "質量|mass",
    "height": "階高|高さ|height",
    "stiffness": "剛性|stiffness",
    "drift": "変[位形]|drift|disp|deform",
    "strength": "耐力|断力|shear|strength|_force",
}
_WORD = re.compile(r"(?<![\w.])(?<![\d.] )[a-zA-Z%][a-zA-Z/\d]*", re.ASCII)
# These are units wherever they stand, whereas m, N and t may be anything.
_UNMISTAKABLE = re.compile(r"(kN|KN|MN|kgf|t(on)?f)(/[cm]?m)?|cm|mm")


class _Statement(NamedTuple):
    unit: str
    subjects: set[str]  # none if it holds for the whole table


def _subjects(text: str) -> set[str]:
    return {name for name, words in _SUBJECTS.items() if re.search(f"(?i){words}", text)}


def _is_labelled(line: str, sign: str = "") -> bool:
    return bool(re.search(rf"(?<![A-Za-z]){UNIT_LABEL}(?![a-z])\s*{sign}", line))


def _statements(line: str) -> Iterator[_Statement]:
    line = re.sub(r"\bin (?=\w)|\bfrom \S+|[a-zA-Z/]+から", " ", line[:500])
    words = [word for word in _WORD.finditer(line) if is_unit(word[0])]
    if _is_labelled(line) or any(_UNMISTAKABLE.fullmatch(word[0]) for word in words):
        starts = [0, *(word.end() for word in words)]
        for start, word in zip(starts, words, strict=False):
            before = re.split(f"{UNIT_LABEL}(?=\\s*[:=])", line[start : word.start()])[-1]
            yield _Statement(word[0], _subjects(before))


def _of_kind(units: Sequence[str], kind: str) -> list[str]:
    if kind in ("force", "stiffness") and not any(unit_size(unit, kind) for unit in units):
        units = [as_force(unit) for unit in units]
    return list({unit_size(unit, kind): unit for unit in units if unit_size(unit, kind)}.values())


def _choices(units: Sequence[str], kind: str) -> list[str]:
    """Return the units of this kind that the stated ones give, alone or as a force and a length."""
    pairs = [(f, length) for f in _of_kind(units, "force") for length in _of_kind(units, "length")]
    if kind == "viscous coefficient":
        return [f"{force}·s/{length}" for force, length in pairs]
    if kind == "stiffness":
        return _of_kind(units, kind) or [f"{force}/{length}" for force, length in pairs]
    if kind == "mass" and [(f.lower(), length.lower()) for f, length in pairs] == [("kn", "m")]:
        return _of_kind(units, kind) or ["t"]
    return _of_kind(units, kind)


def unit_from_titles(
    titles: Sequence[str], kind: str, column: str = "", *, t_is_mass: bool = False
) -> str:
    """Return the unit that the titles give a column of this kind, or "" if they state none.

    `column` is its key or name. If the titles state units but leave its own open, it is refused.
    A lone t stands for tf, unless the table has a use for it as a mass.
    """
    stated = [statement for line in titles for statement in _statements(line)]
    subjects = _subjects(column)
    own = [unit for unit, named in stated if named & subjects]
    general = [unit for unit, named in stated if not named]
    if t_is_mass and kind != "mass":
        general = [unit for unit in general if not unit_size(unit, "mass")]
    choices = _choices(own, kind) or _choices(general, kind)
    if len(choices) == 1:
        return choices[0]
    # Heights in m usually stand beside drifts in mm. Any other unit may be meant here too.
    bearing = [unit for unit, named in stated if not (named == {"drift"} and "height" in subjects)]
    if kind in ("force", "length", "mass"):
        bearing = [unit for unit in bearing if unit in general or _of_kind([unit], kind)]
    is_unknown = not stated and any(_is_labelled(line, r"[:=](?!\s*SI\b)") for line in titles)
    if choices or is_unknown or any(unit.lower() not in ("kn", "m") for unit in bearing):
        raise InputError(
            f"the table's title states units, but no single one of {kind}; write this column's "
            "unit in its heading, in brackets."
        )
    return ""
