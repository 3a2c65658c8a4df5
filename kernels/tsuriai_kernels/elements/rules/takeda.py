"""Takeda: Clough's rule, with inner loops that return to where they began."""

from ...layout import Struct
from ...simd.compiler import inlined, inner
from .branches import force_at, side_of
from .clough import FREE, degrade, head_for

# Memory, a slot for each side. A force of 0 means that the side has no inner point.
INNER_DRIFT, INNER_FORCE = FREE, FREE + 2


@inlined
def degrade_with_inner_loops(spring: Struct, drift: float, way: float) -> bool:
    """Set the next branch; return whether it starts from zero force toward a peak."""
    memory = spring.memory
    if spring.way == -way:
        side = side_of(-way)
        memory[INNER_DRIFT + side] = drift
        # A repeated amplitude ends exactly on the peak, which is a point of the skeleton.
        inside = -way * drift < spring.peak_drift[side]
        memory[INNER_FORCE + side] = force_at(spring, drift) if inside else 0.0
    if not degrade(spring, drift, way):
        return False
    side = side_of(way)
    inner_drift, inner_force = memory[INNER_DRIFT + side], memory[INNER_FORCE + side]
    distance = way * (inner_drift - drift)
    if distance > 0 and way * inner_force > spring.slope * distance:
        head_for(spring, drift, 0.0, inner_drift, inner_force)
        return False
    return True


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Past zero force, head first for the inner point if it lies ahead and is the steeper."""
    degrade_with_inner_loops(spring, drift, way)
