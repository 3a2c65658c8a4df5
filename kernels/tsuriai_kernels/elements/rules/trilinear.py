"""Trilinear (Masing): two elastic-perfectly-plastic springs and an elastic one, in parallel."""

from math import inf

from ...layout import Struct
from ...simd.compiler import inner
from .branches import force_at, hold_between, hold_until, set_line

# The drift at which the spring that yields at δy carries no force.
YIELD_CENTRE = 0


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Let each plastic spring slide once it is stretched to its own yield drift."""
    memory = spring.memory
    force = force_at(spring, drift)
    yields_at = memory[YIELD_CENTRE] + way * spring.yield_drift
    if spring.way == -way:
        if way * (memory[YIELD_CENTRE] - drift) > spring.yield_drift:
            memory[YIELD_CENTRE] = drift + way * spring.yield_drift
        set_line(spring, drift, force, spring.stiffness)
        hold_between(spring, drift, drift + 2 * way * spring.crack_drift)
    elif way * drift < way * yields_at:
        rise = spring.yield_force - spring.crack_force
        set_line(spring, drift, force, rise / (spring.yield_drift - spring.crack_drift))
        hold_until(spring, yields_at, way)
    else:
        set_line(spring, way * spring.yield_drift, way * spring.yield_force, spring.post_slope)
        hold_until(spring, way * inf, way)
