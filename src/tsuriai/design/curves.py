"""Skeletons with the same area as a force-drift curve that starts at the origin."""

import math

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.spring import Spring


def _cut(drift: FloatArray, force: FloatArray, limit: float) -> tuple[FloatArray, FloatArray]:
    points = np.append(drift[drift < limit], limit)
    return points, np.interp(points, drift, force)


def area_to(drift: FloatArray, force: FloatArray, limit: float) -> float:
    """Return the area under the curve as far as `limit`."""
    points, forces = _cut(drift, force, limit)
    return float(np.trapezoid(forces, points))


def plastic_spring(slope: float, area: float, limit: float) -> Spring:
    """Return the elastic-perfectly-plastic spring with this first slope and area up to `limit`."""
    if slope <= 0 or area <= 0:
        raise InputError("the force does not rise with the drift; check the columns and signs.")
    spare = limit**2 - 2 * area / slope
    if spare < -0.01 * limit**2:  # a curve that is still straight may exceed its line by rounding
        raise InputError("the curve stiffens past its first slope, so no yielding spring fits it.")
    yield_drift = limit - math.sqrt(max(spare, 0))
    return Spring(rule="bilinear", yield_force=slope * yield_drift, yield_drift=yield_drift)


def trilinear_through(drift: FloatArray, force: FloatArray, limit: float, rule: str) -> Spring:
    """Return the closest trilinear skeleton with the curve's first slope, area and end point."""
    from scipy.optimize import least_squares

    slope, area = force[1] / drift[1], area_to(drift, force, limit)
    points, forces = _cut(drift, force, limit)
    if slope <= 0 or len(points) < 5:
        raise InputError("a trilinear fit needs a rising curve with four steps before its limit.")

    def corners(shares: FloatArray) -> tuple[list[float], list[float]]:
        yielding = shares[1] * limit
        crack = shares[0] * yielding
        rest = 2 * area - slope * crack * yielding - forces[-1] * (limit - yielding)
        return [0, crack, yielding, limit], [0, slope * crack, rest / (limit - crack), forces[-1]]

    def misfit(shares: FloatArray) -> FloatArray:
        return (np.interp(points, *corners(shares)) - forces) / forces.max()

    starts = [(a, b) for a in (0.05, 0.2, 0.5) for b in (0.1, 0.3, 0.6, 0.9)]
    best = min(
        (least_squares(misfit, s, bounds=(1e-3, 0.999)) for s in starts), key=lambda r: r.cost
    )
    (_, crack, yielding, _), (_, crack_force, yield_force, end) = corners(best.x)
    post_yield = (end - yield_force) / (limit - yielding) * yielding / yield_force
    try:
        return Spring(
            rule=rule,
            crack_force=crack_force,
            crack_drift=crack,
            yield_force=yield_force,
            yield_drift=yielding,
            post_yield=post_yield if abs(post_yield) > 1e-4 else 0.0,
        )
    except InputError as error:
        raise InputError(f"no trilinear skeleton fits this curve: {error}") from None
