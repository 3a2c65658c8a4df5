"""OpenSees materials that several rules are exported as."""

from ..parameter import Material
from .registry import Figures

_FAR = 1000.0  # where the last point of a skeleton is put, in yield drifts


def three_points(spring: Figures) -> list[float]:
    """Return the skeleton as force, drift, force, drift, force, drift."""
    if spring.post_yield >= 0:
        last = spring.yield_drift * _FAR
    else:  # just short of zero force
        last = spring.yield_drift * (0.999999 * (1 - 1 / spring.post_yield))
    if spring.crack_force:
        points, drifts = [spring.crack_force, spring.crack_drift], [spring.yield_drift, last]
    else:
        points, drifts = [], [spring.yield_drift, (spring.yield_drift + last) / 2, last]
    for drift in drifts:
        points += [spring.yield_force + spring.post_slope * (drift - spring.yield_drift), drift]
    return points


def hysteretic(spring: Figures, force_pinch: float = 1.0, exponent: float = 0.0) -> list[Material]:
    """Return `Hysteretic`, with no damage and with this exponent of unloading."""
    positive, no_damage = three_points(spring), [0.0, 0.0]
    negative = [-figure for figure in positive]
    return [("Hysteretic", [*positive, *negative, 1.0, force_pinch, *no_damage, exponent])]
