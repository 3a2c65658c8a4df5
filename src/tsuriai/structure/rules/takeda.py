"""Takeda: Clough's rule, with inner loops that return to where they began."""

from tsuriai_kernels.elements.branches import Spring, force_at, side_of

from . import clough
from .clough import degrade, head_for
from .declaration import rule

STATE_BY_SIDE = (
    *clough.STATE_BY_SIDE,
    "inner_drift",  # where reloading toward that side last turned back
    "inner_force",  # the force there, or 0 if the side has no inner point
)


def degrade_with_inner_loops(spring: Spring, drift: float, direction: float) -> bool:
    """Set the next branch; return whether it starts from zero force toward a peak."""
    if spring.direction == -direction:
        side = side_of(-direction)
        spring.inner_drift[side] = drift
        # A repeated amplitude ends exactly on the peak, which is a point of the skeleton.
        inside = -direction * drift < spring.peak_drift[side]
        spring.inner_force[side] = force_at(spring, drift) if inside else 0.0
    if not degrade(spring, drift, direction):
        return False
    side = side_of(direction)
    inner_drift, inner_force = spring.inner_drift[side], spring.inner_force[side]
    distance = direction * (inner_drift - drift)
    if distance > 0 and direction * inner_force > spring.slope * distance:
        head_for(spring, drift, 0.0, inner_drift, inner_force)
        return False
    return True


@rule(
    "takeda",
    parameters={"unloading_exponent": clough.unloading_exponent(0.4)},
    state=clough.STATE,
    state_by_side=STATE_BY_SIDE,
    crack="optional",
    keeps_strength=True,
    roughness="jagged",
    on_support=lambda spring: spring.unloading_exponent == 0,
    opensees=clough.materials,
    opensees_lacks=lambda spring: "the takeda rule",
    japanese="武田モデル",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Past zero force, head first for the inner point if it lies ahead and is the steeper."""
    degrade_with_inner_loops(spring, drift, direction)
