"""Turning a spring's corners by its rule, and watching that rule. This is plain Python."""

from collections.abc import Callable
from math import inf
from typing import Any

from .branches import Spring, force_at, give_out, reach

STUCK, CREEPS, JUMPS, NOT_FINITE, MISSES = range(5)  # what a rule can do wrong

Fault = Callable[[int, float, float], Exception]  # takes what is wrong, the drift and the ductility
Fail = Callable[[Spring, int, float], None]  # takes what is wrong and the drift, and ends the work

_MOST_AT_ONE_DRIFT = 100
_MOST_IN_ONE_SWING = 1_000_000
_ROUNDING = 1e-7


def raising(fault: Fault) -> Fail:
    """Return the way to fail in plain Python."""

    def fail(spring: Spring, wrong: int, drift: float) -> None:
        raise fault(wrong, drift, drift / spring.yield_drift)

    return fail


def rule_turner(
    turn: Callable[..., None], fail: Fail, guarded: bool, keeps_work: bool
) -> Callable[[Any, float, float], None]:
    """Return a function that calls `turn` until the spring is on a branch that leads on."""

    def turn_rule(spring: Any, drift: float, direction: float) -> None:
        turns, wrong = 0, -1
        while wrong < 0 and reach(spring, drift, direction) <= direction * drift < inf:
            force, offset = force_at(spring, drift), spring.offset
            if keeps_work:  # a trapezoid along the branch, from the corner at which it began
                start = spring.corner_drift
                spring.work += 0.5 * (force_at(spring, start) + force) * (drift - start)
                spring.corner_drift = drift
            has_fallen = guarded and direction * drift >= _zero_ahead(spring, direction)
            if has_fallen or direction * drift >= spring.failure_drift:
                give_out(spring)
            else:
                turn(spring, drift, direction)
            if spring.failure_drift > 0:
                spring.low = max(spring.low, -spring.failure_drift)
                spring.high = min(spring.high, spring.failure_drift)
            turns += 1
            if turns > _MOST_AT_ONE_DRIFT:
                wrong = STUCK
            elif guarded:
                wrong = _fault_in(spring, drift, direction, force, offset)
                _stop_at_zero(spring, drift)
        if wrong >= 0:
            fail(spring, wrong, drift)

    return turn_rule


def _zero_ahead(spring: Spring, direction: float) -> float:
    """Return how far out in `direction` a falling branch has zero force, or else infinity."""
    zero = -direction * spring.offset / spring.slope if spring.slope < 0 else inf
    return zero if zero > 0 and spring.direction != -direction else inf


def _stop_at_zero(spring: Spring, drift: float) -> None:
    """End a falling branch at zero force, as a falling skeleton ends."""
    if spring.slope < 0:
        spring.high = min(spring.high, max(_zero_ahead(spring, 1.0), drift))
        spring.low = max(spring.low, min(-_zero_ahead(spring, -1.0), drift))


def _fault_in(spring: Spring, drift: float, direction: float, force: float, offset: float) -> int:
    """Return what is wrong with the branch that follows one with this force and offset, or −1."""
    spring.corners = direction + (spring.corners if spring.corners * direction > 0 else 0.0)
    jump = abs(force_at(spring, drift) - force)
    if not (jump < inf and spring.low <= spring.high):
        return NOT_FINITE
    if jump > _ROUNDING * (spring.yield_force + abs(offset) + abs(spring.offset)):
        return JUMPS
    start = min(direction * spring.low, direction * spring.high)
    if start > direction * drift + _ROUNDING * spring.yield_drift:
        return MISSES
    return CREEPS if abs(spring.corners) > _MOST_IN_ONE_SWING else -1
