"""Elastic: Q = K0·δ."""

from math import inf

from tsuriai_kernels.elements.branches import Spring, hold_between

from .declaration import rule


@rule(
    "elastic",
    crack="never",
    keeps_strength=True,
    roughness="smooth",
    on_support=lambda spring: True,
    opensees=lambda spring: [("Elastic", [spring.stiffness])],
    japanese="弾性",
)
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Stay on the elastic line for ever."""
    hold_between(spring, -inf, inf)
