"""What the rules share: setting a branch, the skeleton, and each side's peak."""

from math import inf

from ...layout import Struct
from ...simd.compiler import inlined


@inlined
def force_at(spring: Struct, drift: float) -> float:
    """Return the force on the current branch."""
    return spring.offset + spring.slope * drift


@inlined
def side_of(way: float) -> int:
    """Return the index of the side that `way` faces."""
    return int(way < 0)


@inlined
def set_line(spring: Struct, drift: float, force: float, slope: float) -> None:
    """Put the branch on the line with `slope` through (drift, force)."""
    spring.slope = slope
    spring.offset = force - slope * drift


@inlined
def hold_between(spring: Struct, one_end: float, other_end: float) -> None:
    """Let the branch hold in both directions between two drifts."""
    spring.way = 0.0
    spring.low = min(one_end, other_end)
    spring.high = max(one_end, other_end)


@inlined
def hold_until(spring: Struct, end: float, way: float) -> None:
    """Let the branch hold while the drift moves in `way`, as far as `end`."""
    hold_between(spring, -way * inf, end)
    spring.way = way


@inlined
def follow_skeleton(spring: Struct, drift: float, way: float) -> None:
    """Go outward on the skeleton, from at or past its first corner."""
    if way * drift < spring.yield_drift and spring.crack_drift > 0:
        rise = spring.yield_force - spring.crack_force
        slope = rise / (spring.yield_drift - spring.crack_drift)
        end = spring.yield_drift
    else:
        slope = spring.post_slope
        end = inf
    set_line(spring, way * spring.yield_drift, way * spring.yield_force, slope)
    hold_until(spring, way * end, way)


@inlined
def mark_peak(spring: Struct, drift: float) -> None:
    """Remember the skeleton point at `drift` as the peak of the side being loaded."""
    side = side_of(spring.way)
    spring.peak_drift[side] = spring.way * drift
    spring.peak_force[side] = spring.way * force_at(spring, drift)
