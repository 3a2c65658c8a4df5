"""Springs fitted to a pushover (静的増分解析): storey shear against drift."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..base.errors import InputError, at, number, unknown, warn
from ..base.results import FloatArray, Result, hidden_field, value
from ..base.units import known_unit, quantity
from ..files.rows import Row, read_rows, storey_number
from ..structure.spring import Spring
from .curves import area_to, plastic_spring, trilinear_through

_KINDS = {"drift": "length", "shear": "force", "damper_shear": "force"}
_KEYS = (*_KINDS, "beam_ductility", "column_ductility")
_IGNORED = ("storey", "step")

Curve = dict[str, FloatArray]  # one storey's columns, from the origin


@dataclass(frozen=True, eq=False)
class StoreyFit(Result):
    """A storey's springs, and the member or option that set its limit drift."""

    limit_drift: float = value("m")
    limited_by: str = value()
    frame: Spring = value()
    damper: Spring | None = value()
    curve: Curve = hidden_field()


def _column(key: str) -> tuple[str, int | None]:
    """Split a heading such as drift_3 into its quantity and storey."""
    match = re.fullmatch(r"(.*?)_?(\d+)f?", key)
    return (match[1], int(match[2])) if match else (key, None)


def _curve(rows: list[Row], columns: dict[str, str], units: dict[str, str]) -> Curve:
    curve = {}
    for name, key in columns.items():
        if name not in ("drift", "shear") and not any(key in row.cells for row in rows):
            continue
        with at(f"column {key}"):
            if name in _KINDS and not units[key]:
                raise InputError("its unit is not stated; write drift [mm] or shear [kN], say.")
            size = known_unit(units[key], _KINDS[name]) if name in _KINDS else 1
        values = []
        for row in rows:
            with at(f"line {row.line}", f"column {key}"):
                values.append(size * quantity(row.cells.get(key, "")))
        curve[name] = np.array(values)
    for name in ("drift", "shear"):
        if name not in curve:
            raise InputError(f"there is no {name} column; add one.")
    # A push in the negative direction is the same curve.
    curve = {name: column * np.sign(column.sum()) for name, column in curve.items()}
    start = int(curve["drift"][0] == 0)
    curve = {name: np.append(0, column[start:]) for name, column in curve.items()}
    for back in np.flatnonzero(np.diff(curve["drift"]) <= 0):
        raise InputError(
            "the drift does not grow; list the steps in order, and end where the storey unloads.",
            f"line {rows[back + start].line}",
        )
    if len(curve["drift"]) < 3:
        raise InputError("a curve needs at least two steps.")
    return curve


def read_pushover(path: Path) -> list[Curve]:
    """Read a table with a storey column, or one with headings such as drift_1 and shear_1."""
    with at(path):
        units, rows = read_rows(
            path, lambda key: _column(key)[0] in (*_KEYS, "storey"), "storey, drift and shear"
        )
        for key in units:
            if _column(key)[0] not in (*_KEYS, *_IGNORED):
                raise unknown("column", key, (*_IGNORED, *_KEYS))
        long = "storey" in units
        numbers = {storey_number(row) for row in rows} if long else {_column(k)[1] for k in units}
        storeys = sorted(number for number in numbers if number is not None)
        if not storeys or storeys != list(range(1, len(storeys) + 1)):
            raise InputError(f"expected storeys from 1 up in a storey column, but found {storeys}.")
        curves = []
        for storey in storeys:
            own = [row for row in rows if not long or storey_number(row) == storey]
            wanted = None if long else storey
            columns = {_column(key)[0]: key for key in units if _column(key)[1] == wanted}
            with at(f"storey {storey}"):
                curves.append(_curve(own, {n: k for n, k in columns.items() if n in _KEYS}, units))
        return curves


def _limit(curve: Curve, limits: dict[str, float | None], given: float | None) -> tuple[float, str]:
    """Return the first drift at which a member reaches its limit ductility, or the given one."""
    drift, found = curve["drift"], [(given, "the given limit")] if given else []
    for key, member in (("beam", "beam end"), ("column", "column base")):
        ductility, limit = curve.get(f"{key}_ductility"), limits[key]
        if ductility is not None and limit is None:
            raise InputError(f"the table has {key}_ductility; give its limit with --{key}-limit.")
        if ductility is None or limit is None:
            continue
        if ductility.max() >= number(f"--{key}-limit", limit, above=0):
            past = int(np.argmax(ductility >= limit))
            around = slice(past - 1, past + 1)
            found.append((float(np.interp(limit, ductility[around], drift[around])), member))
    if not found and not any(f"{key}_ductility" in curve for key in limits):
        raise InputError("nothing sets the limit drift; give --limit-drift, or member ductilities.")
    if not found:
        return float(drift[-1]), "the end of the curve"
    if min(found)[0] > drift[-1] * (1 + 1e-9):
        raise InputError(
            f"the curve ends at {drift[-1]:g} m, before the limit drift of {min(found)[0]:g} m; "
            "push further, or lower the limit."
        )
    return min(found)


def _equal_energy(drift: FloatArray, force: FloatArray, limit: float) -> Spring:
    return plastic_spring(force[1] / drift[1], area_to(drift, force, limit), limit)


def fit_storey(
    curve: Curve, limits: dict[str, float | None], limit_drift: float | None, rule: str | None
) -> StoreyFit:
    """Fit one storey. With a `rule` the frame is trilinear, and otherwise equal-energy bilinear."""
    drift, damper_shear = curve["drift"], curve.get("damper_shear", 0 * curve["drift"])
    limit, member = _limit(curve, limits, limit_drift)
    if member == "the end of the curve":
        warn(f"no member reaches its limit by a drift of {limit:g} m; the curve's end is taken.")
    frame_shear = curve["shear"] - damper_shear
    with at("frame"):
        if rule:
            frame = trilinear_through(drift, frame_shear, limit, rule)
        else:
            frame = _equal_energy(drift, frame_shear, limit)
    with at("damper"):
        damper = _equal_energy(drift, damper_shear, limit) if damper_shear.any() else None
    return StoreyFit(limit, member, frame.replace(limit_drift=limit), damper, curve)
