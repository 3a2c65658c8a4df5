"""A model whose springs are fitted to a pushover (静的増分解析)."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, at, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, Result, hidden_field, value
from ..base.schema import Keys, Quantity
from ..files.text import read_toml
from ..files.vocabulary import rule_name
from ..structure.building import Building, warn_of_doubts
from ..structure.limit_table import MOTIONS, LimitTable
from ..structure.model_file import locate
from ..structure.settings import EnergySettings
from ..structure.spring import Spring, rule_named
from ..structure.storey import Storey
from .curves import (
    CRACKS_BELOW,
    ElasticRange,
    area_to,
    drift_at,
    elastic_range,
    plastic_spring,
    trilinear_through,
)
from .per_storey import each_storey, storey_drifts, storey_masses, storey_values
from .pushover_limits import END_OF_CURVE, Limit, StoreyLimits, member_limit
from .pushover_table import FEWEST_PRINTED_STEPS, Curve, PushoverTable, StoreyRows

_LEAST_UNCRACKED_SECANT = 0.8  # of the first slope, at the share CRACKS_BELOW of the strength
_NOT_YIELDED = 0.99  # of δs: a yield drift past this is the limit's, and not the curve's
_TALLEST = 500  # m; a larger height is in mm

Ductility = Quantity | Mapping[str, float]


@dataclass(frozen=True, eq=False)
class StoreyFit(Result):
    """A storey's springs, and the member or option that set its limit drift."""

    limit_drift: float = value("m", "δs at the model's own cycle factor.")
    limited_by: str = value("", "The member or option that sets it.")
    frame_area: float = value("kN·m", "The area under the frame's curve up to δs.")
    damper_area: float = value("kN·m", "The same for the dampers, or NaN without any.")
    looks_cracked: bool = value("", "Whether a bilinear frame was fitted to a curve that cracks.")
    frame: Spring = value("", "The frame's spring.")
    damper: Spring | None = value("", "The dampers' spring.")
    curve: Curve = hidden_field("The storey's steps.")
    limits: StoreyLimits = hidden_field("The limits that were applied to them.")


@dataclass(frozen=True, eq=False)
class PushoverFit(Result):
    """The model that a pushover gives, and each storey's fit."""

    storeys: tuple[StoreyFit, ...] = value("", "Each storey's fit, the lowest first.")
    building: Building = hidden_field("The model.")


def _limit_in_force(limits: dict[str, Limit], cycle_factor: float) -> Limit:
    """Return the one limit, or else the table read at `cycle_factor`."""
    if len(limits) == 1:
        return next(iter(limits.values()))
    table = LimitTable.of({MOTIONS[motion]: limit.drift for motion, limit in limits.items()})
    nearest = min(limits, key=lambda motion: abs(math.log(MOTIONS[motion] / cycle_factor)))
    return Limit(table.at(cycle_factor), limits[nearest].cause)


def _elastic_range(curve: Curve, force: FloatArray) -> ElasticRange:
    return elastic_range(
        curve.drift, force, drift_rounding=curve.drift_rounding, force_rounding=curve.force_rounding
    )


def _spring(curve: Curve, force: FloatArray, limit: float, rule: str | None = None) -> Spring:
    slope = _elastic_range(curve, force).slope
    if rule and rule != "bilinear":
        return trilinear_through(curve.drift, force, slope=slope, limit=limit, rule=rule)
    return plastic_spring(slope, area_to(curve.drift, force, limit), limit)


def _looks_cracked(curve: Curve, frame: Spring) -> bool:
    """Return whether the curve has lost much of its first slope well below its strength."""
    force = min(CRACKS_BELOW * (frame.yield_force or 0), curve.frame_shear.max())
    secant = force / drift_at(force, curve.drift, curve.frame_shear)
    return secant < _LEAST_UNCRACKED_SECANT * frame.initial_stiffness


def _fit_storey(
    curve: Curve, limits: StoreyLimits, cycle_factor: float, rule: str | None
) -> StoreyFit:
    reached = limits.on(curve)
    limit = _limit_in_force(reached, cycle_factor)
    drift, damper, damper_area = limit.drift, None, np.nan
    table = {motion: own.drift for motion, own in reached.items()} if len(reached) > 1 else drift
    with at("frame"):
        frame = _spring(curve, curve.frame_shear, drift, rule).replace(limit_drift=table)
        frame = frame.model_copy(update={"limit_drift": drift})  # the one in force
    if curve.damper_shear is not None:
        with at("damper"):
            damper = _spring(curve, curve.damper_shear, drift)
        damper_area = area_to(curve.drift, curve.damper_shear, drift)
    return StoreyFit(
        limit_drift=drift,
        limited_by=limit.cause,
        frame_area=area_to(curve.drift, curve.frame_shear, drift),
        damper_area=damper_area,
        looks_cracked=rule is None and _looks_cracked(curve, frame),
        frame=frame,
        damper=damper,
        curve=curve,
        limits=limits.of_members_in(curve),
    )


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


def _warn_of(fits: Sequence[StoreyFit], limits: Sequence[dict[str, Limit]], where: str) -> None:
    def storeys(flags: list[bool]) -> str:
        return ", ".join(str(number) for number, flag in enumerate(flags, 1) if flag)

    if ended := storeys([any(x.cause == END_OF_CURVE for x in own.values()) for own in limits]):
        warn(
            Phrase(
                "{where}, storey {ended}: no member reaches its limit; the curve's end is taken.",
                where=where,
                ended=ended,
            )
        )
    if coarse := storeys([_starts_coarsely(fit.curve) for fit in fits]):
        warn(
            Phrase(
                "{where}, storey {coarse}: a curve bends at or before its first step, so its "
                "elastic slope may be too low; give smaller steps at the start.",
                where=where,
                coarse=coarse,
            )
        )
    elastic = [(fit.frame.yield_drift or 0) > _NOT_YIELDED * fit.limit_drift for fit in fits]
    if unyielded := storeys(elastic):
        warn(
            Phrase(
                "{where}, storey {unyielded}: the frame has not yielded by its limit drift, so its "
                "yield point is put there, and its strength beyond is not counted.",
                where=where,
                unyielded=unyielded,
            )
        )
    if cracked := storeys([fit.looks_cracked for fit in fits]):
        warn(
            Phrase(
                "{where}, storey {cracked}: the frame's curve cracks long before it yields, as "
                "concrete does. A bilinear spring keeps the uncracked slope, so its yield drift "
                "and the elastic energy We come out far too small. Add --rule takeda for a "
                "trilinear skeleton, or --rule bilinear to keep this fit. If it is dampers that "
                "yield early, give their share as damper_shear.",
                where=where,
                cracked=cracked,
            )
        )


def _starts_coarsely(curve: Curve) -> bool:
    """Return whether a program's many steps have only one on an elastic line."""
    shears = [shear for shear in (curve.frame_shear, curve.damper_shear) if shear is not None]
    is_printed = len(curve.drift) > FEWEST_PRINTED_STEPS
    return is_printed and any(_elastic_range(curve, shear).steps < 2 for shear in shears)


def _warn_of_unused_limits(fits: Sequence[StoreyFit], *, beam: object, column: object) -> None:
    has_beams = any(fit.limits.beam for fit in fits)
    has_columns = any(fit.limits.column for fit in fits)
    for member, limit, found in (("beam", beam, has_beams), ("column", column, has_columns)):
        if limit is not None and not found:
            warn(
                Phrase(
                    "--{member}-limit is not used, since the table has no {member}_ductility "
                    "column.",
                    member=member,
                )
            )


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
        such as `beam_limit(...).by_motion()`, gives each frame a table of limit drifts.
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

    fits, limits, storeys = [], [], []
    for index, part in enumerate(parts):
        with at(path, f"storey {index + 1}"):
            curve = part.curve(heights[index])
            limits.append(rules[index].on(curve))
            fit = _fit_storey(curve, rules[index], given["energy_method"].stated_cycle_factor, rule)
        fits.append(fit)
        storeys.append(
            Storey(mass=masses[index], height=heights[index], frame=fit.frame, damper=fit.damper)
        )
    with at(settings_file):
        building = Building._built(storeys=storeys, **given)
    _warn_of(fits, limits, str(path or "the pushover"))
    _warn_of_unused_limits(fits, beam=beam_limit, column=column_limit)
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
