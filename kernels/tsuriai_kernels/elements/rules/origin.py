"""Origin-oriented: on the line from the origin to each side's peak."""

from ...layout import Struct
from ...simd.compiler import inner
from .branches import follow_skeleton, hold_between, mark_peak, set_line, side_of


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Return toward the origin on a reversal, and change lines at the origin."""
    facing = way
    if spring.way == -way:
        mark_peak(spring, drift)
        facing = -way
    elif way * drift >= spring.peak_drift[side_of(way)]:
        follow_skeleton(spring, drift, way)
        return
    side = side_of(facing)
    set_line(spring, 0.0, 0.0, spring.peak_force[side] / spring.peak_drift[side])
    hold_between(spring, 0.0, facing * spring.peak_drift[side])
