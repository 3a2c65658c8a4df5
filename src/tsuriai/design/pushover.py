"""A model whose springs are fitted to a pushover (静的増分解析)."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ..base.errors import InputError, at
from ..base.results import FloatArray, Result, hidden_field, value
from ..base.schema import Keys, Quantity
from ..files.text import read_toml
from ..files.vocabulary import rule_name
from ..structure.building import Building, warn_of_doubts
from ..structure.model_file import locate
from ..structure.rules import rule_named
from ..structure.settings import EnergySettings
from ..structure.storey import Storey
from .per_storey import each_storey, storey_drifts, storey_masses, storey_values
from .pushover_limits import StoreyLimits, member_limit
from .pushover_table import PushoverTable, StoreyRows
from .storey_fit import StoreyFit, fit_storey, warn_of_fits, warn_of_unused_limits

_TALLEST = 500  # m; a larger height is in mm

Ductility = Quantity | Mapping[str, float]


@dataclass(frozen=True, eq=False)
class PushoverFit(Result):
    """The model that a pushover gives, and each storey's fit."""

    storeys: tuple[StoreyFit, ...] = value("", "Each storey's fit, the lowest first.")
    building: Building = hidden_field("The model.")


def _stated(parts: list[StoreyRows], name: str) -> list[float] | None:
    """Return the table's own masses, weights or heights, if it has them."""
    values = []
    for number, part in enumerate(parts, 1):
        with at(f"storey {number}"):
            values.append(part.stated(name))
    found = [item for item in values if item is not None]
    if found and None in values:
        raise InputError(f"its {name} is missing; add it.", f"storey {values.index(None) + 1}")
    return found or None


def _sizes(
    parts: list[StoreyRows], *, mass: object, weight: object, height: object
) -> tuple[FloatArray, FloatArray]:
    """Return the floor masses and storey heights: those given, or else the table's."""
    if mass is None and weight is None:
        mass = _stated(parts, "mass")
        weight = None if mass else _stated(parts, "weight")
    height = _stated(parts, "height") if height is None else height
    if height is None:
        raise InputError("the storey heights are missing; give --height, or a height column.")
    heights = storey_values("height", height, len(parts), "length")
    if heights.max() > _TALLEST:
        raise InputError(f'a height of {heights.max():g} m cannot be meant; write "3500 mm", say.')
    return storey_masses(mass, weight, len(parts)), heights


def _frame_rule(given: str | None) -> str | None:
    rule = given and rule_named(rule_name(str(given))).name
    if rule == "elastic":
        raise InputError("a fitted frame yields, so its rule cannot be elastic; use takeda, say.")
    return rule or None


def _settings(settings: str | os.PathLike[str] | Keys | None) -> dict[str, Any]:
    """Return all of a model file but its storeys."""
    given = read_toml(locate(settings)) if isinstance(settings, str | os.PathLike) else settings
    keys = {key: item for key, item in (given or {}).items() if key not in ("storey", "storeys")}
    method = keys.get("energy_method", {})
    if not isinstance(method, Mapping | EnergySettings):
        raise InputError(f"energy_method must be a table of keys, not {method!r}.")
    with at("energy_method"):
        keys["energy_method"] = EnergySettings(**method) if isinstance(method, Mapping) else method
    return keys


def fit_pushover(
    table: str | os.PathLike[str] | Mapping[str, ArrayLike],
    *,
    mass: ArrayLike | None = None,
    weight: ArrayLike | None = None,
    height: ArrayLike | None = None,
    limit_drift: ArrayLike | None = None,
    beam_limit: Ductility | Sequence[Ductility] | None = None,
    column_limit: Ductility | Sequence[Ductility] | None = None,
    rule: str | None = None,
    settings: str | os.PathLike[str] | Keys | None = None,
) -> PushoverFit:
    """Make a model from each storey's shear against its drift (静的増分解析).

    A storey's limit drift δs is where its first member reaches its limit ductility. Its frame and
    its dampers each become the elastic-perfectly-plastic spring with the same elastic slope K and
    the same area W up to δs: δy = δs − √(δs² − 2W/K). The arguments from `mass` to `column_limit`
    take one value for all storeys, or a list with one for each from the lowest.

    Parameters
    ----------
    table : path or dict
        A CSV or xlsx table with units in its headings, or a dict of columns in m and kN: `storey`,
        `drift`, `shear`, and if need be `damper_shear` or `frame_shear`, `beam_ductility` and
        `column_ductility`.
    mass, weight : float or list, optional
        The floors' masses in t, or their weights in kN. By default the table's own column.
    height : float or list, optional
        The storeys' heights in m. By default the table's own column.
    limit_drift : float, str or list, optional
        A limit in m, or an angle such as "1/50". It counts if no member's limit comes sooner.
    beam_limit, column_limit : float, dict or list, optional
        The limit ductility of the beam ends and of the column bases. A dict by kind of motion,
        such as `beam_limit(...).by_motion()`, gives each frame a table of limit drifts, and each
        spring its yield points `by_motion`.
    rule : str, optional
        A hysteresis rule such as "takeda", for a trilinear frame. Concrete needs it.
    settings : path or dict, optional
        A model file or its content, from which all but the storeys is taken.

    Returns
    -------
    PushoverFit
        `building` is the model, and `storeys` says how each storey was fitted.
    """
    path = Path(table) if isinstance(table, str | os.PathLike) else None
    rule = _frame_rule(rule)
    settings_file = settings if isinstance(settings, str | os.PathLike) else None
    with at(settings_file):
        given = _settings(settings)
        given.setdefault("name", path.stem if path else "pushover")
    with at(path):
        parts = PushoverTable.of(table).storeys()
        masses, heights = _sizes(parts, mass=mass, weight=weight, height=height)
    rules = _storey_limits(heights, drift=limit_drift, beam=beam_limit, column=column_limit)

    fits, storeys = [], []
    for index, part in enumerate(parts):
        with at(path, f"storey {index + 1}"):
            curve = part.curve(heights[index])
            fit = fit_storey(curve, rules[index], given["energy_method"].stated_cycle_factor, rule)
        fits.append(fit)
        storeys.append(
            Storey(mass=masses[index], height=heights[index], frame=fit.frame, damper=fit.damper)
        )
    with at(settings_file):
        building = Building._built(storeys=storeys, **given)
    warn_of_fits(fits, str(path or "the pushover"))
    warn_of_unused_limits(fits, beam=beam_limit, column=column_limit)
    warn_of_doubts(building, str(path or "the pushover"))
    return PushoverFit(tuple(fits), building)


def _storey_limits(
    heights: FloatArray, *, drift: object, beam: object, column: object
) -> list[StoreyLimits]:
    count = len(heights)
    drifts = (
        [None] * count if drift is None else storey_drifts("limit_drift", drift, heights).tolist()
    )
    beams, columns = (
        each_storey("beam_limit", beam, count),
        each_storey("column_limit", column, count),
    )
    return [
        StoreyLimits(
            beam=member_limit("beam_limit", beams[index]),
            column=member_limit("column_limit", columns[index]),
            drift=drifts[index],
        )
        for index in range(count)
    ]
