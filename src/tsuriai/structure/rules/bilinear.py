"""Bilinear, with kinematic hardening: an elastic range of 2·δy between two parallel lines."""

from tsuriai_kernels.elements.branches import (
    Spring,
    follow_yield_line,
    force_at,
    hold_between,
    set_line,
)

from .declaration import rule


@rule(
    "bilinear",
    crack="never",
    keeps_strength=True,
    roughness="smooth",
    on_support=lambda spring: True,
    opensees=lambda spring: [
        ("Steel01", [spring.yield_force, spring.stiffness, spring.post_yield])
    ],
    japanese="標準バイリニア",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Yield at the end of the elastic range, and start a new range on a reversal."""
    if spring.direction == 0:
        follow_yield_line(spring, direction)
    else:
        set_line(spring, drift, force_at(spring, drift), spring.stiffness)
        hold_between(spring, drift, drift + 2 * direction * spring.yield_drift)
