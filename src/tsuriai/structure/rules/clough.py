"""Clough: unloading that softens with the peak, and reloading toward the other side's peak."""

from tsuriai_kernels.elements.branches import (
    Spring,
    follow_skeleton,
    force_at,
    hold_between,
    hold_until,
    mark_peak,
    set_line,
    side_of,
)

from ..parameter import Material, Parameter
from .declaration import rule
from .materials import hysteretic
from .registry import Figures

SKELETON, RELOADING, UNLOADING = range(3)

STATE = (
    "phase",  # SKELETON, RELOADING or UNLOADING
    "crack_leg",  # the direction (±1) in which the leg to Qc is still to be taken, or 0
    # The branch that the unloading line left, which a reversal resumes.
    *("former_phase", "former_direction", "former_slope", "former_offset", "former_end"),
)
STATE_BY_SIDE = ("unloading_slope",)  # Kr, or 0 while that side is still elastic


def head_for(spring: Spring, drift: float, force: float, end: float, end_force: float) -> None:
    """Reload in `spring.direction` on the line from (drift, force) to (end, end_force)."""
    set_line(spring, drift, force, (end_force - force) / (end - drift))
    hold_until(spring, end, spring.direction)
    spring.phase = RELOADING


def _head_for_peak(spring: Spring, drift: float, force: float, direction: float) -> None:
    side = side_of(direction)
    peak, peak_force = spring.peak_drift[side], spring.peak_force[side]
    spring.direction = direction
    if direction * drift < peak:
        head_for(spring, drift, force, direction * peak, direction * peak_force)
    else:
        follow_skeleton(spring, drift, direction)
        spring.phase = SKELETON


def _leave_skeleton(spring: Spring, drift: float) -> None:
    """Mark the new peak, and set the unloading slopes that follow from it.

    Kr = (Qc + Qy)/(δc + δy)·(δm/δy)^−α after yield, but at least (Qm + Qy)/(δm + δy).
    """
    mark_peak(spring, drift)
    side = side_of(spring.direction)
    peak, force = spring.peak_drift[side], spring.peak_force[side]
    if peak <= spring.yield_drift:
        spring.unloading_slope[side] = (force + spring.crack_force) / (peak + spring.crack_drift)
        return
    at_yield = (spring.crack_force + spring.yield_force) / (spring.crack_drift + spring.yield_drift)
    spring.unloading_slope[side] = max(
        at_yield * (peak / spring.yield_drift) ** -spring.unloading_exponent,
        (force + spring.yield_force) / (peak + spring.yield_drift),
    )
    other = 1 - side
    if spring.peak_drift[other] < spring.yield_drift:
        if spring.peak_drift[other] <= spring.crack_drift:
            spring.crack_leg = -spring.direction
        spring.peak_drift[other] = spring.yield_drift
        spring.peak_force[other] = spring.yield_force
        spring.unloading_slope[other] = at_yield


def _unload(spring: Spring, drift: float, direction: float) -> None:
    if spring.phase == SKELETON:
        _leave_skeleton(spring, drift)
    spring.former_phase, spring.former_direction = spring.phase, spring.direction
    spring.former_slope, spring.former_offset = spring.slope, spring.offset
    spring.former_end = direction * min(direction * spring.low, direction * spring.high)
    slope = spring.unloading_slope[side_of(-direction)]
    if slope == 0:
        slope = spring.stiffness
    force = force_at(spring, drift)
    set_line(spring, drift, force, slope)
    hold_between(spring, drift, drift - force / slope)
    spring.phase = UNLOADING


def degrade(spring: Spring, drift: float, direction: float) -> bool:
    """Set the next branch; return whether it starts from zero force toward a peak."""
    if spring.direction == -direction:
        _unload(spring, drift, direction)
    elif spring.phase != UNLOADING:
        _head_for_peak(spring, drift, force_at(spring, drift), direction)
    elif direction == spring.former_direction:
        spring.slope, spring.offset = spring.former_slope, spring.former_offset
        hold_until(spring, spring.former_end, direction)
        spring.phase = spring.former_phase
    elif direction == spring.crack_leg:
        hold_until(spring, drift + direction * spring.crack_force / spring.slope, direction)
        spring.crack_leg, spring.phase = 0.0, RELOADING
    else:
        _head_for_peak(spring, drift, 0.0, direction)
        return spring.phase == RELOADING
    return False


def unloading_exponent(default: float) -> Parameter:
    """Return the declaration of α."""
    return Parameter(default, least=0, fit=(0, 1), japanese="除荷剛性低下指数")


def materials(spring: Figures) -> list[Material]:
    """Return the nearest that OpenSees has."""
    return hysteretic(spring, exponent=spring.unloading_exponent)


def _lacks(spring: Figures) -> str | None:
    if spring.crack_force or spring.unloading_exponent:
        return "the clough rule with a crack point or an unloading exponent"
    return None


@rule(
    "clough",
    parameters={"unloading_exponent": unloading_exponent(0.0)},
    state=STATE,
    state_by_side=STATE_BY_SIDE,
    crack="optional",
    keeps_strength=True,
    roughness="jagged",
    on_support=lambda spring: spring.unloading_exponent == 0,
    opensees=materials,
    opensees_lacks=_lacks,
    japanese="剛性低下型",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Unload on a reversal; past zero force, head for the peak and then follow the skeleton."""
    degrade(spring, drift, direction)
