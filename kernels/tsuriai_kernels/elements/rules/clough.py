"""Clough: unloading that softens with the peak, and reloading toward the other side's peak."""

from ...layout import Struct
from ...simd.compiler import inlined, inner
from .branches import (
    follow_skeleton,
    force_at,
    hold_between,
    hold_until,
    mark_peak,
    set_line,
    side_of,
)

# Memory. The LEFT_ slots hold the branch that an unloading line left. UNLOADING_SLOPE has a
# slot for each side, which is 0 while that side is still elastic. CRACK_LEG is the way (±1)
# in which the leg to the crack force is still to be taken. Slots from FREE on are unused.
MODE, LEFT_MODE, LEFT_WAY, LEFT_SLOPE, LEFT_OFFSET, LEFT_END, CRACK_LEG, UNLOADING_SLOPE = range(8)
FREE = 9
SKELETON, RELOADING, UNLOADING = 0.0, 1.0, 2.0


@inlined
def head_for(spring: Struct, drift: float, force: float, to: float, to_force: float) -> None:
    """Reload in `spring.way` on the line from (drift, force) to (to, to_force)."""
    set_line(spring, drift, force, (to_force - force) / (to - drift))
    hold_until(spring, to, spring.way)
    spring.memory[MODE] = RELOADING


@inlined
def _head_for_peak(spring: Struct, drift: float, force: float, way: float) -> None:
    side = side_of(way)
    spring.way = way
    if way * drift < spring.peak_drift[side]:
        head_for(spring, drift, force, way * spring.peak_drift[side], way * spring.peak_force[side])
    else:
        follow_skeleton(spring, drift, way)
        spring.memory[MODE] = SKELETON


@inner
def _leave_skeleton(spring: Struct, drift: float) -> None:
    """Mark the new peak, and set the unloading slopes that follow from it.

    Kr = (Qc + Qy)/(δc + δy)·(δm/δy)^−α after yield, but at least (Qm + Qy)/(δm + δy).
    """
    mark_peak(spring, drift)
    memory, side = spring.memory, side_of(spring.way)
    peak, force = spring.peak_drift[side], spring.peak_force[side]
    if peak <= spring.yield_drift:
        memory[UNLOADING_SLOPE + side] = (force + spring.crack_force) / (peak + spring.crack_drift)
        return
    at_yield = (spring.crack_force + spring.yield_force) / (spring.crack_drift + spring.yield_drift)
    memory[UNLOADING_SLOPE + side] = max(
        at_yield * (peak / spring.yield_drift) ** -spring.unloading_exponent,
        (force + spring.yield_force) / (peak + spring.yield_drift),
    )
    other = 1 - side
    if spring.peak_drift[other] < spring.yield_drift:
        if spring.peak_drift[other] <= spring.crack_drift:
            memory[CRACK_LEG] = -spring.way
        spring.peak_drift[other] = spring.yield_drift
        spring.peak_force[other] = spring.yield_force
        memory[UNLOADING_SLOPE + other] = at_yield


@inlined
def _unload(spring: Struct, drift: float, way: float) -> None:
    memory = spring.memory
    if memory[MODE] == SKELETON:
        _leave_skeleton(spring, drift)
    memory[LEFT_MODE], memory[LEFT_WAY] = memory[MODE], spring.way
    memory[LEFT_SLOPE], memory[LEFT_OFFSET] = spring.slope, spring.offset
    memory[LEFT_END] = way * min(way * spring.low, way * spring.high)
    slope = memory[UNLOADING_SLOPE + side_of(-way)]
    if slope == 0:
        slope = spring.stiffness
    force = force_at(spring, drift)
    set_line(spring, drift, force, slope)
    hold_between(spring, drift, drift - force / slope)
    memory[MODE] = UNLOADING


@inlined
def degrade(spring: Struct, drift: float, way: float) -> bool:
    """Set the next branch; return whether it starts from zero force toward a peak."""
    memory = spring.memory
    if spring.way == -way:
        _unload(spring, drift, way)
    elif memory[MODE] != UNLOADING:
        _head_for_peak(spring, drift, force_at(spring, drift), way)
    elif way == memory[LEFT_WAY]:
        spring.slope, spring.offset = memory[LEFT_SLOPE], memory[LEFT_OFFSET]
        hold_until(spring, memory[LEFT_END], way)
        memory[MODE] = memory[LEFT_MODE]
    elif way == memory[CRACK_LEG]:
        hold_until(spring, drift + way * spring.crack_force / spring.slope, way)
        memory[CRACK_LEG], memory[MODE] = 0.0, RELOADING
    else:
        _head_for_peak(spring, drift, 0.0, way)
        return memory[MODE] == RELOADING
    return False


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Unload on a reversal; past zero force, head for the peak and then follow the skeleton."""
    degrade(spring, drift, way)
