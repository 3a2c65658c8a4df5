"""Elastic: Q = K0·δ."""

from math import inf

from ...simd.compiler import inner
from .branches import Spring, hold_between


@inner
def turn(spring: Spring, drift: float, direction: float) -> None:
    """Stay on the elastic line for ever."""
    hold_between(spring, -inf, inf)
