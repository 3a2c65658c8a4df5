"""Elastic: Q = K0·δ."""

from math import inf

from ...layout import Struct
from ...simd.compiler import inner
from .branches import hold_between


@inner
def turn(spring: Struct, drift: float, way: float) -> None:
    """Stay on the elastic line for ever."""
    hold_between(spring, -inf, inf)
