"""How a building's limit drifts δs, and its yield points with them, follow the cycle factor sNe."""

from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.results import BoolArray, FloatArray
from .building import Building, altered
from .by_motion import YIELD_KEYS, YieldPoint
from .limit_table import MOTIONS, LimitTable, cycle_factor_of
from .roles import map_springs
from .settings import EnergySettings
from .spring import Spring

_STANDARD = MOTIONS["standard"]


class LimitDrifts(NamedTuple):
    """The limits in force, by storey."""

    drift: FloatArray  # δs in m, the smallest of a storey's frames; NaN where none is stated
    estimated: BoolArray  # where δs is not stated for this sNe, nor between two that are


def _by_factor(spring: Spring) -> dict[float, YieldPoint]:
    return {cycle_factor_of(key): point for key, point in (spring.by_motion or {}).items()}


def _has_by_motion(building: Building) -> bool:
    return any(spring.by_motion for storey in building.storeys for spring in storey.springs())


def _limits(frame: Spring, stated: float) -> LimitTable | None:
    """Return all of a frame's limit drifts, in a model that states the sNe `stated`.

    A plain `limit_drift` belongs to that sNe; or to standard motions, if `by_motion` has that sNe.
    """
    if frame.limit_table or not frame.limit_drift:
        return frame.limit_table
    others = {key: x.limit_drift for key, x in _by_factor(frame).items() if x.limit_drift}
    return LimitTable.of({_STANDARD if stated in others else stated: frame.limit_drift} | others)


def _yield_points(spring: Spring, settings: EnergySettings) -> dict[float, YieldPoint]:
    """Return all of a spring's yield points by sNe, without limits.

    Its own belongs to the model's sNe, as a plain limit drift does. But a spring with a limit for
    standard motions, and no other yield point for them, is not taken to be fitted for longer ones.
    Under a `cycle_factor`, which `with_cycle_factor` sets, one that `by_motion` has stays there.
    """
    stated = settings.stated_cycle_factor
    points = {
        key: x.model_copy(update={"limit_drift": None}) for key, x in _by_factor(spring).items()
    }
    own = YieldPoint.model_construct(**{key: getattr(spring, key) for key in YIELD_KEYS})
    if settings.cycle_factor and own in points.values():
        return points
    if stated in points:
        return {_STANDARD: own} | points
    tabled = spring.limit_table and _STANDARD in dict(spring.limit_table.points)
    return {min(stated, _STANDARD) if tabled and _STANDARD not in points else stated: own} | points


def limit_drifts(building: Building, cycle_factor: float | None = None) -> LimitDrifts:
    """Return each storey's δs at a cycle factor, by default the building's own."""
    building = with_cycle_factor(building, cycle_factor)
    in_force = building.energy_method.stated_cycle_factor
    drifts, estimated = [], []
    for storey in building.storeys:
        limits = [
            (table.at(in_force, frame.limit_exponent), not table.covers(in_force))
            for frame in storey.frames
            if (table := _limits(frame, in_force))
        ]
        drift, is_estimate = min(limits, default=(np.nan, False))
        drifts.append(drift)
        estimated.append(is_estimate)
    return LimitDrifts(np.array(drifts), np.array(estimated))


def with_cycle_factor(building: Building, cycle_factor: float | None) -> Building:
    """Return the building with sNe and q set to `cycle_factor`, and its limit drifts to suit.

    Each limit drift and yield point is put in a table, under the sNe for which it was stated. An
    isolation storey's limit is no fatigue limit, and stays.
    """
    if cycle_factor is None:
        return building
    stated = building.energy_method.stated_cycle_factor
    settings = building.energy_method.replace(cycle_factor=cycle_factor, energy_factor=None)
    storeys, tabled = building.storeys, partial(_tabled, settings=building.energy_method)
    if settings.stated_cycle_factor != stated or _has_by_motion(building):
        storeys = tuple(s if s.isolation else map_springs(s, tabled) for s in storeys)
    return altered(building, energy_method=settings, storeys=storeys)


def _tabled(spring: Spring, settings: EnergySettings) -> Spring:
    limits = _limits(spring, settings.stated_cycle_factor)
    if not (limits or spring.by_motion):
        return spring
    points = _yield_points(spring, settings) if spring.yield_force else None
    return spring.replace(limit_drift=limits and dict(limits.points), by_motion=points)


def with_yield_points(building: Building) -> Building:
    """Return the building as the energy method takes it: each spring as it is at the sNe in force.

    Yield points are read between their cycle factors as limit drifts are, and stay beyond them.
    """
    if not _has_by_motion(building):
        return building
    in_force = partial(_in_force, settings=building.energy_method)
    return altered(building, storeys=[map_springs(storey, in_force) for storey in building.storeys])


def yield_point_in_force(spring: Spring, settings: EnergySettings) -> tuple[float, float]:
    """Return Qy in kN and δy in m at the sNe in force, of a spring that has a yield point."""
    cycle_factor = settings.stated_cycle_factor
    is_standard = cycle_factor == _STANDARD and not settings.cycle_factor
    if is_standard and "standard" not in (spring.by_motion or ()):
        return spring.yield_force or np.nan, spring.yield_drift or np.nan  # the usual case, quickly
    points = _yield_points(spring, settings).items()
    force, drift = (
        LimitTable.of({at: getattr(x, key) for at, x in points}).at(cycle_factor, 0)
        for key in YIELD_KEYS
    )
    return force, drift


def _in_force(spring: Spring, settings: EnergySettings) -> Spring:
    if not spring.by_motion:
        return spring
    limits = _limits(spring, settings.stated_cycle_factor)
    force, drift = yield_point_in_force(spring, settings)
    if (spring.yield_force, spring.yield_drift) == (force, drift):
        limit = limits and limits.drift_at(settings.stated_cycle_factor, spring.limit_exponent)
        kept = {"by_motion": None, "limit_table": limits, "limit_drift": limit}
        return spring.model_copy(update=kept)  # which a study does for every spring of thousands
    return Spring(  # the rule and the rest of the skeleton belong to the spring's own yield point
        rule="bilinear",
        yield_force=force,
        yield_drift=drift,
        limit_drift=limits.by_motion() if limits else None,
        limit_exponent=spring.limit_exponent,
        limit_eta=spring.limit_eta,
        support_stiffness=spring.support_stiffness,
    )


def yield_points_fall_short(building: Building) -> BoolArray:
    """Return where a frame with a limit drift states no yield point for so high an sNe."""
    settings = building.energy_method
    in_force = settings.stated_cycle_factor
    return np.array(
        [
            any(f.limit_drift and max(_yield_points(f, settings)) < in_force for f in storey.frames)
            for storey in building.storeys
        ]
    )
