"""Skeletons with the same area as a force-drift curve that starts at the origin."""

import math

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.spring import Spring

_STRAIGHT = 0.005  # of a point's own drift: how far off a line it may lie
_SCATTER = 0.0005  # of the whole curve's drift: the same, so that no first step decides alone
_NOT_RISING = "the force does not rise with the drift; check the columns and signs."


def _cut(drift: FloatArray, force: FloatArray, limit: float) -> tuple[FloatArray, FloatArray]:
    points = np.append(drift[drift < limit], limit)
    return points, np.interp(points, drift, force)


def area_to(drift: FloatArray, force: FloatArray, limit: float) -> float:
    """Return the area under the curve as far as `limit`."""
    points, forces = _cut(drift, force, limit)
    return float(np.trapezoid(forces, points))


def elastic_slope(
    drift: FloatArray, force: FloatArray, *, drift_rounding: float, force_rounding: float
) -> float:
    """Return the slope of a curve's first straight part, from all the points on it.

    That part runs for as long as one line from the origin passes every point, to within the digits
    that were printed. The roundings are the sizes of the last digits, in m and kN.
    """
    drift, force = drift[force > force_rounding], force[force > force_rounding]
    if not len(drift):
        raise InputError(_NOT_RISING)
    play = drift_rounding / 2 + _STRAIGHT * drift + _SCATTER * drift[-1]
    least_flexibility = np.maximum.accumulate((drift - play) / (force + force_rounding / 2))
    most_flexibility = np.minimum.accumulate((drift + play) / (force - force_rounding / 2))
    on_line = int(np.sum(least_flexibility <= most_flexibility))
    # The last of them may be just past the corner. So may a few more, which a median ignores.
    used = slice(max(on_line - 1, 1))
    secants = force[used] / drift[used]
    return float(np.quantile(secants, 0.5, weights=drift[used], method="inverted_cdf"))


def drift_at(level: float, drift: FloatArray, values: FloatArray) -> float:
    """Return the drift at which `values`, which start below `level`, first reach it."""
    past = int(np.argmax(values >= level))
    return float(np.interp(level, values[past - 1 : past + 1], drift[past - 1 : past + 1]))


def plastic_spring(slope: float, area: float, limit: float) -> Spring:
    """Return the elastic-perfectly-plastic spring with this first slope and area up to `limit`."""
    if slope <= 0 or area <= 0:
        raise InputError(_NOT_RISING)
    spare = limit**2 - 2 * area / slope
    if spare < -0.01 * limit**2:  # a curve that is still straight may exceed its line by rounding
        raise InputError("the curve stiffens past its first slope, so no yielding spring fits it.")
    yield_drift = limit - math.sqrt(max(spare, 0))
    return Spring(rule="bilinear", yield_force=slope * yield_drift, yield_drift=yield_drift)


def trilinear_through(
    drift: FloatArray, force: FloatArray, *, slope: float, limit: float, rule: str
) -> Spring:
    """Return the closest trilinear skeleton with this first slope, and the curve's area and end."""
    from scipy.optimize import least_squares

    area = area_to(drift, force, limit)
    points, forces = _cut(drift, force, limit)
    if len(points) < 5:
        raise InputError("a trilinear fit needs a curve with four steps before its limit.")

    def corners(shares: FloatArray) -> tuple[list[float], list[float]]:
        """Return the corners for δc/δy and δy/δs. The yield force makes up the area."""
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
