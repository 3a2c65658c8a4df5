"""Trilinear (Masing): two elastic-perfectly-plastic springs and an elastic one, in parallel."""

from tsuriai_kernels.elements.branches import (
    Spring,
    cracked_slope,
    follow_yield_line,
    force_at,
    hold_between,
    hold_until,
    set_line,
)

from ..parameter import Material
from .declaration import rule
from .registry import Figures


def _materials(spring: Figures) -> list[Material]:
    yield_force, yield_drift = spring.yield_force, spring.yield_drift
    second_slope = (yield_force - spring.crack_force) / (yield_drift - spring.crack_drift)
    lost_at_crack, lost_at_yield = spring.stiffness - second_slope, second_slope - spring.post_slope
    return [
        ("Steel01", [lost_at_crack * spring.crack_drift, lost_at_crack, 0.0]),
        ("Steel01", [lost_at_yield * yield_drift, lost_at_yield, 0.0]),
        ("Elastic", [spring.post_slope]),
    ]


@rule(
    "trilinear",
    state=["yield_centre"],  # the drift at which the spring that yields at δy carries no force
    crack="always",
    keeps_strength=True,
    roughness="smooth",
    on_support=lambda spring: True,
    opensees=_materials,
    japanese="標準トリリニア",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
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
