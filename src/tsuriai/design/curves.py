"""Skeletons with the same area as a force-drift curve that starts at the origin."""

import math
from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..closed_form.equal_area import NOT_RISING, area_to, plastic_spring
from ..structure.rules import rule_named
from ..structure.spring import Spring

_STRAIGHT = 0.005  # of a point's own drift: how far off a line it may lie
_SCATTER = 0.0005  # of the whole curve's drift: the same, so that no first step decides alone
_SAME_SHAPE = 0.005  # of the largest force: the RMS error within which a skeleton is the curve
_NEAR_SHAPE = 0.03  # the same, within which one corner will do where two cannot be fitted
_COMPARED_POINTS = 2001
CRACKS_BELOW = 2 / 3  # of its strength: steel is still straight there, and concrete has cracked


class ElasticRange(NamedTuple):
    """A curve's first straight part: its slope in kN/m, and the number of steps on it."""

    slope: float
    steps: int


def elastic_range(
    drift: FloatArray, force: FloatArray, *, drift_rounding: float, force_rounding: float
) -> ElasticRange:
    """Return a curve's first straight part, with the slope from all the points on it.

    That part runs for as long as one line from the origin passes every point, to within the digits
    that were printed. The roundings are the sizes of the last digits, in m and kN.
    """
    drift, force = drift[force > force_rounding], force[force > force_rounding]
    if not len(drift):
        raise InputError(NOT_RISING)
    play = drift_rounding / 2 + _STRAIGHT * drift + _SCATTER * drift[-1]
    least_flexibility = np.maximum.accumulate((drift - play) / (force + force_rounding / 2))
    most_flexibility = np.minimum.accumulate((drift + play) / (force - force_rounding / 2))
    on_line = int(np.sum(least_flexibility <= most_flexibility))
    # The last of them may be just past the corner. So may a few more, which a median ignores.
    used = slice(max(on_line - 1, 1))
    secants = force[used] / drift[used]
    slope = np.quantile(secants, 0.5, weights=drift[used], method="inverted_cdf")
    return ElasticRange(slope=float(slope), steps=on_line)


def _with_post_yield(spring: Spring, limit: float, end_force: float) -> Spring:
    """Return the spring with the slope after yield that takes it to `end_force` at `limit`."""
    force, drift = spring.yield_force or 0, spring.yield_drift or 0
    post_yield = (end_force - force) / (limit - drift) * drift / force
    return spring.replace(post_yield=post_yield) if abs(post_yield) > 1e-4 else spring


def _misfit(
    points: FloatArray, forces: FloatArray, corners: tuple[list[float], list[float]]
) -> FloatArray:
    """Return a skeleton's errors, scaled so that their norm is the RMS over the largest force."""
    return (np.interp(points, *corners) - forces) / forces.max() / math.sqrt(len(points))


def _under_two_corners(
    points: FloatArray, forces: FloatArray, *, slope: float, area: float, rule: str, misfit: float
) -> Spring | None:
    """Return the skeleton of a curve that is within `misfit` of one that bends once at most.

    A trilinear fit could put its yield point anywhere on such a curve's last line.
    """
    limit, end = float(points[-1]), float(forces[-1])
    uncracked = "bilinear" if rule_named(rule).crack == "always" else rule
    if end >= (1 - _SAME_SHAPE) * slope * limit:
        return plastic_spring(slope, area, limit).replace(rule=uncracked)
    corner = (2 * area - end * limit) / (slope * limit - end)
    corners = [0, corner, limit], [0, slope * corner, end]
    if not 0 < corner < limit or np.linalg.norm(_misfit(points, forces, corners)) > misfit:
        return None
    if slope * corner > end >= forces.max():  # a curve that never falls gets no falling spring
        return plastic_spring(slope, area, limit).replace(rule=uncracked)
    if slope * corner >= CRACKS_BELOW * end:
        spring = Spring(rule=uncracked, yield_force=slope * corner, yield_drift=corner)
        return _with_post_yield(spring, limit, end)
    return Spring(
        rule=rule,
        crack_force=slope * corner,
        crack_drift=corner,
        yield_force=end,
        yield_drift=limit,
    )


def trilinear_through(
    drift: FloatArray, force: FloatArray, *, slope: float, limit: float, rule: str
) -> Spring:
    """Return the closest trilinear skeleton with this first slope, and the curve's area and end.

    The two are compared at even drifts, so that the spacing of the curve's steps does not matter.
    """
    from scipy.optimize import least_squares

    area = area_to(drift, force, limit)
    points = np.linspace(0, limit, _COMPARED_POINTS)
    forces = np.interp(points, drift, force)
    bent_once = partial(_under_two_corners, points, forces, slope=slope, area=area, rule=rule)
    if simpler := bent_once(misfit=_SAME_SHAPE):
        return simpler

    def corners(shares: FloatArray) -> tuple[list[float], list[float]]:
        """Return the corners for δc/δy and δy/δs. The yield force makes up the area."""
        yielding = shares[1] * limit
        crack = shares[0] * yielding
        rest = 2 * area - slope * crack * yielding - forces[-1] * (limit - yielding)
        return [0, crack, yielding, limit], [0, slope * crack, rest / (limit - crack), forces[-1]]

    def misfit(shares: FloatArray) -> FloatArray:
        return _misfit(points, forces, corners(shares))

    starts = [(a, b) for a in (0.05, 0.2, 0.5) for b in (0.1, 0.3, 0.6, 0.9)]
    fits = [least_squares(misfit, start, bounds=(1e-3, 0.999), gtol=1e-12) for start in starts]
    best = min(fits, key=lambda fit: fit.cost)
    (_, crack, yielding, _), (_, crack_force, yield_force, end) = corners(best.x)
    try:
        spring = Spring(
            rule=rule,
            crack_force=crack_force,
            crack_drift=crack,
            yield_force=yield_force,
            yield_drift=yielding,
        )
        return _with_post_yield(spring, limit, end)
    except InputError as error:
        if simpler := bent_once(misfit=_NEAR_SHAPE):  # it stiffens a little before it yields
            return simpler
        if (steepest := float((forces[1:] / points[1:]).max())) > (1 + _SAME_SHAPE) * slope:
            return trilinear_through(drift, force, slope=steepest, limit=limit, rule=rule)
        raise InputError(
            f"no trilinear skeleton fits this curve ({str(error).rstrip('.')}). If it loses "
            "strength, end it sooner with --limit-drift; or use --rule bilinear."
        ) from None
