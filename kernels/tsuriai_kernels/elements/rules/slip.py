"""Slip: unloads with slope K0, slides at zero force, and reloads on the line it unloaded on."""

from ...layout import Struct
from ...simd.compiler import inlined, inner
from .branches import follow_skeleton, hold_between, mark_peak, set_line, side_of


@inlined
def _gap(spring: Struct, facing: float) -> float:
    """Return the drift at which the side that `facing` faces starts to bear."""
    side = side_of(facing)
    return facing * (spring.peak_drift[side] - spring.peak_force[side] / spring.stiffness)


@inlined
def _bear(spring: Struct, facing: float) -> None:
    gap = _gap(spring, facing)
    set_line(spring, gap, 0.0, spring.stiffness)
    hold_between(spring, gap, facing * spring.peak_drift[side_of(facing)])


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Pass from one side's line through the gap to the other's, and on to the skeleton."""
    if spring.way == -way:
        mark_peak(spring, drift)
        _bear(spring, -way)
    elif spring.way == way or way * drift >= spring.peak_drift[side_of(way)]:
        follow_skeleton(spring, drift, way)
    elif spring.slope == 0:
        _bear(spring, way)
    else:
        set_line(spring, 0.0, 0.0, 0.0)
        hold_between(spring, drift, _gap(spring, way))
