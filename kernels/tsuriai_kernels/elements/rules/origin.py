"""Origin-oriented: on the line from the origin to each side's peak."""

from ...simd.compiler import inner
from .branches import Spring, follow_skeleton, hold_between, mark_peak, set_line, side_of


@inner
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Return toward the origin on a reversal, and change lines at the origin."""
    facing = direction
    if spring.direction == -direction:
        mark_peak(spring, drift)
        facing = -direction
    elif direction * drift >= spring.peak_drift[side_of(direction)]:
        follow_skeleton(spring, drift, direction)
        return
    side = side_of(facing)
    set_line(spring, 0.0, 0.0, spring.peak_force[side] / spring.peak_drift[side])
    hold_between(spring, 0.0, facing * spring.peak_drift[side])
