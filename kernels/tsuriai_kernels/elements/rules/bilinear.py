"""Bilinear, with kinematic hardening: an elastic range of 2·δy between two parallel lines."""

from math import inf

from ...layout import Struct
from ...simd.compiler import inner
from .branches import force_at, hold_between, hold_until, set_line


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Yield at the end of the elastic range, and start a new range on a reversal."""
    if spring.way == 0:
        set_line(spring, way * spring.yield_drift, way * spring.yield_force, spring.post_slope)
        hold_until(spring, way * inf, way)
    else:
        set_line(spring, drift, force_at(spring, drift), spring.stiffness)
        hold_between(spring, drift, drift + 2 * way * spring.yield_drift)
