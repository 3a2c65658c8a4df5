"""Storeys read from a table, a row for each."""

import math
import re
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from ..base.errors import InputError, at, unknown, warn
from ..base.phrases import Phrase
from ..base.units import NUMBER, G, drift, is_bare, quantity
from ..files.keyed import Row, read_rows, storey_number
from .fatigue_curve import Fatigue
from .limit_table import MOTIONS
from .rules import NO_RULE, RULES, rule_keys
from .spring import Spring
from .storey import Storey
from .viscous import Viscous

_OWN_COLUMNS = (
    "storey",
    "name",
    "mass",
    "weight",
    "height",
    "bending_stiffness",
    "isolation",
    "eccentricity",
    "is_cycles",
)

# For each column of an element, the key that it fills, and the key within that if it is a table.
_SPRING_COLUMNS: dict[str, tuple[str, ...]] = {
    **{key: (key,) for key in Spring._keys() if key not in ("fatigue", "by_motion")},
    **{key: (key,) for key in ("corner_force", "corner_drift")},
    **{f"fatigue_{key}": ("fatigue", key) for key in Fatigue.model_fields},
    **{f"limit_drift_{motion.replace('-', '_')}": ("limit_drift", motion) for motion in MOTIONS},
}
_ELEMENT_COLUMNS: dict[str, dict[str, tuple[str, ...]]] = {
    "frame": _SPRING_COLUMNS,
    "damper": _SPRING_COLUMNS,
    "viscous": {key: (key,) for key in Viscous._keys()},
}

_YES = (
    "true",
    "yes",
    "y",
    "x",
    "1.0",
    "○",
    "〇",
    "◯",
    "●",
    "✓",
    "有",
    "あり",
    "有り",
    "免震",
    "免震層",
)
_NO = ("false", "no", "n", "0.0", "×", "なし", "無し", "無")
_ABSENT = ("none", "なし", "無し", "無")
_ROUNDING = 0.01  # by how much two printed figures for one thing may differ


class _Place(NamedTuple):
    """Where in a storey a column's value belongs."""

    role: str
    number: int  # of the element among its role's, from 1
    keys: tuple[str, ...]


def _place_of(column: str) -> _Place | None:
    """Return the place for damper_rule, or for damper2_rule, damper_2_rule or damper_rule_2."""
    match = re.fullmatch(r"(frame|damper|viscous)_?(\d{1,3})?_(\D+?)(?:_(\d{1,3}))?", column)
    if not match:
        return None
    role, before, name, after = match.groups()
    is_own_key = role != "viscous" and name in rule_keys()  # of a rule defined since the import
    keys = (name,) if is_own_key else _ELEMENT_COLUMNS[role].get(name)
    return (
        _Place(role, int(before or after or 1), keys) if keys and not (before and after) else None
    )


def _is_column(column: str) -> bool:
    return column in _OWN_COLUMNS or _place_of(column) is not None


def _marked(cell: str) -> bool:
    if cell.lower() not in _YES + _NO:
        raise InputError(f"write true or false, or leave it empty, not {cell!r}.", "isolation")
    return cell.lower() in _YES


def _is_zero(cell: str) -> bool:
    figure = re.match(NUMBER, cell)
    return figure is not None and float(figure[0]) == 0


def _is_absent(element: dict[str, Any]) -> bool:
    """Return whether a row's cells say that the storey has no such damper or device."""
    rule = element.get("rule", "").lower()
    sizes = ["stiffness"] if rule == "elastic" else ["yield_force", "coefficient", "stiffness"]
    size = next((element[key] for key in sizes if key in element), None)
    return rule in _ABSENT if size is None else _is_zero(size)


def _check_agreement(name: str, stated: float, implied: float, unit: str) -> None:
    if not math.isclose(stated, implied, rel_tol=_ROUNDING):
        raise InputError(
            f"{name} is {stated:.4g} {unit}, but the row's other cells make it {implied:.4g} "
            f"{unit}; correct one of them, or leave it out."
        )


def _name_first_corner(spring: dict[str, Any]) -> None:
    """Make the first corner (第1折点) the crack point if a second follows, else the yield point."""
    is_last = _is_zero(spring.get("yield_force", "0"))
    for kind in ("force", "drift"):
        if cell := spring.pop(f"corner_{kind}", None):
            if is_last:
                spring[f"yield_{kind}"] = cell
            else:
                _put(spring, (f"crack_{kind}",), cell)


def _drop_spare_cells(spring: dict[str, Any], height: str | None) -> None:
    """Drop a crack point of zeros, and a stiffness that only repeats the first corner."""
    if _is_zero(spring.get("crack_force", "")) and _is_zero(spring.get("crack_drift", "0")):
        del spring["crack_force"]
        spring.pop("crack_drift", None)
    corner = "crack" if "crack_force" in spring else "yield"
    if height and {"stiffness", f"{corner}_force", f"{corner}_drift"} <= spring.keys():
        force = quantity(spring[f"{corner}_force"], "force")
        corner_drift = drift(spring[f"{corner}_drift"], quantity(height, "length"))
        stiffness = quantity(spring.pop("stiffness"), "stiffness")
        if corner_drift > 0:  # and if not, the spring refuses it
            _check_agreement("stiffness", stiffness, force / corner_drift, "kN/m")


def _put(element: dict[str, Any], keys: tuple[str, ...], item: str) -> None:
    table = element if len(keys) == 1 else element.setdefault(keys[0], {})
    if not isinstance(table, dict) or keys[-1] in table:
        raise InputError(f"{keys[0]} is given in two ways; leave one of its cells empty.")
    table[keys[-1]] = item


def _storey_of(row: Row, units: dict[str, str]) -> Storey:
    given: dict[str, Any] = {}
    elements: dict[tuple[str, int], dict[str, Any]] = {}
    for column, cell in row.cells.items():
        takes_unit = is_bare(cell) and units[column]
        item = f"{cell} {units[column]}" if takes_unit else cell
        if place := _place_of(column):
            with at(place.role):
                _put(elements.setdefault((place.role, place.number), {}), place.keys, item)
        elif column == "isolation":
            given[column] = _marked(cell)
        elif column != "storey":
            given[column] = item
    for (role, number), element in sorted(elements.items()):
        _name_first_corner(element)
        for rule in RULES.values():
            if rule.japanese and element.get("rule") == rule.japanese:
                element["rule"] = rule.name
        if (role, number) == ("frame", 1) or not _is_absent(element):
            if role != "viscous" and _Place(role, number, ("rule",)) not in map(_place_of, units):
                element["rule"] = NO_RULE
            with at(role):
                _drop_spare_cells(element, given.get("height"))
            given.setdefault(role, []).append(element)
    if {"mass", "weight"} <= given.keys():
        mass = quantity(given.pop("mass"), "mass")
        _check_agreement("mass", mass, quantity(given["weight"], "force") / G, "t")
    return Storey(**given)


def _in_order(rows: list[Row]) -> list[Row]:
    order = sorted(rows, key=storey_number)
    for expected, row in enumerate(order, 1):
        if storey_number(row) != expected:
            raise InputError(
                f"expected storey {expected}, but found {storey_number(row)}; give each storey "
                "once, from 1 up.",
                f"line {row.line}",
            )
    return order


def read_storeys(path: Path) -> list[Storey]:
    """Return the storeys of a table, lowest first, whatever the order of its rows."""
    units, rows = read_rows(path, _is_column, "storey, mass, height, frame_rule and so on")
    for column in units:
        if not _is_column(column):
            of_elements = [f"{r}_{key}" for r, keys in _ELEMENT_COLUMNS.items() for key in keys]
            raise unknown("column", column, [*_OWN_COLUMNS, *of_elements])
    if "storey" not in units:
        raise InputError("the order of the rows is not stated; add a storey column, 1 the lowest.")
    storeys = []
    for number, row in enumerate(_in_order(rows), 1):
        with at(f"line {row.line}", f"storey {number}"):
            storeys.append(_storey_of(row, units))
    rises = [upper.height - lower.height for lower, upper in pairwise(storeys)]
    if len(rises) > 1 and min(rises) > 2:
        warn(
            Phrase(
                "{path}: the heights look like levels above the ground; give each storey's own.",
                path=path,
            )
        )
    masses = [storey.mass for storey in storeys]
    steps = [lower - upper for lower, upper in pairwise(masses)]
    if len(steps) > 1 and min(steps) > 0.6 * masses[-1]:
        template = "{path}: the weights look like sums from the roof down; give each floor's own."
        warn(Phrase(template, path=path))
    return storeys
