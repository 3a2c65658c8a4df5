"""Counting cycles by rainflow (ASTM E1049) as they come, and adding them up by Miner's rule."""

from typing import Annotated

from ..layout import ModelSpring
from ..simd.compiler import inlined, inner
from ..simd.structs import Array, Floats, Struct

_CAPACITY = 512


class Rainflow(Struct):
    """The reversals of a drift that have closed no cycle yet. Their ranges shrink in turn."""

    count: int
    reversals: Annotated[Floats, "f8", _CAPACITY]


@inner
def _add_cycles(cycles: float, span: float, springs: Array[ModelSpring], damage: Floats) -> None:
    """Add n/N to each spring's damage, for n cycles of the amplitude span/2."""
    for slot in range(len(springs)):
        spring = springs[slot]
        if spring.fatigue_cycles > 0:
            share, is_cubic = 0.5 * span / spring.fatigue_drift, spring.fatigue_exponent == 1 / 3
            severity = share * share * share if is_cubic else share ** (1 / spring.fatigue_exponent)
            damage[slot] += cycles * severity / spring.fatigue_cycles


@inlined
def start_count(rainflow: Rainflow, damage: Floats) -> None:
    """Begin at zero drift, with no damage."""
    rainflow.count, rainflow.reversals[0] = 1, 0.0
    for slot in range(len(damage)):
        damage[slot] = 0.0


@inner
def add_reversal(
    rainflow: Rainflow, drift: float, springs: Array[ModelSpring], damage: Floats
) -> None:
    """Take in a reversal, and count the cycles that it closes."""
    points, count = rainflow.reversals, rainflow.count
    while count >= 2:
        span = abs(points[count - 1] - points[count - 2])
        if abs(drift - points[count - 1]) < span:
            break
        if count == 2:  # the span holds the starting point
            _add_cycles(0.5, span, springs, damage)
            points[0], count = points[1], 1
        else:
            _add_cycles(1.0, span, springs, damage)
            count -= 2
    if count == _CAPACITY:
        # Only some 250 cycles of steady decay fill the stack. The three newest ranges then merge
        # into one, and the half cycles that they will be if the decay goes on are counted at once.
        first, second, third = points[count - 3], points[count - 2], points[count - 1]
        for span in (abs(second - first), abs(third - second), abs(drift - third)):
            _add_cycles(0.5, span, springs, damage)
        _add_cycles(-0.5, abs(drift - first), springs, damage)
        count -= 2
    points[count], rainflow.count = drift, count + 1


@inlined
def end_count(
    rainflow: Rainflow, drift: float, springs: Array[ModelSpring], damage: Floats
) -> None:
    """Take in the last drift, and count what is left as half cycles."""
    add_reversal(rainflow, drift, springs, damage)
    points = rainflow.reversals
    for i in range(1, rainflow.count):
        _add_cycles(0.5, abs(points[i] - points[i - 1]), springs, damage)
