"""The energy method's springs, from a curve of force against drift that starts at the origin."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.by_motion import YIELD_KEYS
from ..structure.limit_table import LimitTable, cycle_factor_of, motion_name
from ..structure.skeleton import as_mounted, bend, skeleton_force
from ..structure.spring import Spring

NOT_RISING = "the force does not rise with the drift; check the columns and signs."


def area_to(drift: FloatArray, force: FloatArray, limit: float) -> float:
    """Return the area under the curve as far as `limit`."""
    points = np.append(drift[drift < limit], limit)
    return float(np.trapezoid(np.interp(points, drift, force), points))


def drift_at(level: float, drift: FloatArray, values: FloatArray) -> float:
    """Return the drift at which `values`, which start below `level`, first reach it."""
    past = int(np.argmax(values >= level))
    return float(np.interp(level, values[past - 1 : past + 1], drift[past - 1 : past + 1]))


def plastic_spring(slope: float, area: float, limit: float) -> Spring:
    """Return the elastic-perfectly-plastic spring with this first slope and area up to `limit`."""
    if slope <= 0 or area <= 0:
        raise InputError(NOT_RISING)
    spare = limit**2 - 2 * area / slope
    if spare < -0.01 * limit**2:  # a curve that is still straight may exceed its line by rounding
        raise InputError("the curve stiffens past its first slope, so no yielding spring fits it.")
    yield_drift = limit - math.sqrt(max(spare, 0))
    return Spring(rule="bilinear", yield_force=slope * yield_drift, yield_drift=yield_drift)


def limit_in_force(limits: Mapping[str, float], cycle_factor: float) -> float:
    """Return a frame's `limit_drift`: a lone one, or those by motion read at this sNe."""
    if len(limits) == 1:
        return next(iter(limits.values()))
    table = LimitTable.of({cycle_factor_of(key): drift for key, drift in limits.items()})
    return table.drift_at(cycle_factor)


def fitted_by_motion(
    fit: Callable[[float], Spring], limits: Mapping[str, float], cycle_factor: float
) -> Spring:
    """Return the spring that `fit` gives up to the limit in force, and its `by_motion`."""
    spring = fit(limit_in_force(limits, cycle_factor))
    if len(limits) == 1:
        return spring
    others = {
        key: fit(drift) for key, drift in limits.items() if cycle_factor_of(key) != cycle_factor
    }
    points = {key: {name: getattr(one, name) for name in YIELD_KEYS} for key, one in others.items()}
    own = {name: getattr(spring, name) for name in YIELD_KEYS}
    if own in points.values():  # it must not be taken for that other motion's alone
        points[motion_name(cycle_factor)] = own
    return spring.replace(by_motion=points)


def fitted_damper(damper: Spring, limits: Mapping[str, float], cycle_factor: float) -> Spring:
    """Return a damper as the flat spring of equal area up to each limit, with its own limits.

    One that is flat already, or that states its own yield points `by_motion`, stays as it is.
    """
    bends = damper.rule == "elastic" or damper.post_yield or damper.crack_force or bend(damper)[1]
    if damper.by_motion or not bends:
        return damper
    mounted, support = as_mounted(damper), damper.support_stiffness or math.inf
    corners = {0.0, mounted.crack_drift or 0.0, mounted.yield_drift or 0.0, bend(mounted)[0]}

    def fit(limit: float) -> Spring:
        drift = np.array(sorted({*corners, limit}))
        area = area_to(drift, skeleton_force(mounted, drift), limit)
        flat = plastic_spring(mounted.initial_stiffness, area, limit)
        return flat.replace(
            yield_drift=(flat.yield_drift or 0) - (flat.yield_force or 0) / support,
            support_stiffness=damper.support_stiffness,
            limit_eta=damper.limit_eta,
            fatigue=damper.fatigue,
        )

    return fitted_by_motion(fit, limits, cycle_factor)
