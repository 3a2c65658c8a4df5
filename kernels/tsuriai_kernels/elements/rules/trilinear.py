"""Trilinear (Masing): two elastic-perfectly-plastic springs and an elastic one, in parallel."""

from ...simd.compiler import inner
from .branches import (
    Spring,
    cracked_slope,
    follow_yield_line,
    force_at,
    hold_between,
    hold_until,
    set_line,
)


class State(Spring):
    yield_centre: float  # the drift at which the spring that yields at δy carries no force


@inner
def turn(spring: State, drift: float, direction: float) -> None:
    """Let each plastic spring slide once it is stretched to its own yield drift."""
    force = force_at(spring, drift)
    yields_at = spring.yield_centre + direction * spring.yield_drift
    if spring.direction == -direction:
        if direction * (spring.yield_centre - drift) > spring.yield_drift:
            spring.yield_centre = drift + direction * spring.yield_drift
        set_line(spring, drift, force, spring.stiffness)
        hold_between(spring, drift, drift + 2 * direction * spring.crack_drift)
    elif direction * drift < direction * yields_at:
        set_line(spring, drift, force, cracked_slope(spring))
        hold_until(spring, yields_at, direction)
    else:
        follow_yield_line(spring, direction)
