"""Moving a spring from corner to corner, whatever its rule."""

from collections.abc import Callable
from importlib import import_module
from math import inf
from typing import Any, Protocol

import numpy as np

from ..layout import Skeleton
from ..simd.compiler import inlined, inner
from ..simd.lanes import Vector, any_negative, load
from ..simd.structs import Floats, Lanes, Structs, allocate
from .rules import RULES
from .rules.branches import Spring, force_at, hold_between, set_line

Turn = Callable[[Spring, float, float], None]

_MODULES = [import_module(f".rules.{rule.name.replace('-', '_')}", __package__) for rule in RULES]


class AnySpring(Spring):
    """A spring with the fields of every rule's `State`."""

    rule_state: Floats  # a second view of all those fields, by which they are cleared


def _any_spring_type() -> np.dtype[Any]:
    fields: dict[str, np.dtype[Any]] = {}
    for module in _MODULES:
        state = getattr(module, "State", Spring).dtype()
        fields |= {name: state[name] for name in state.names or ()}
    joined, shared = np.dtype(list(fields.items())), Spring.dtype().itemsize
    rule_state = np.dtype(("f8", (joined.itemsize - shared) // 8))
    at_offsets: Any = dict(joined.fields or {})
    at_offsets["rule_state"] = rule_state, shared
    return np.dtype(at_offsets)


_ANY_SPRING = _any_spring_type()


def new_springs(count: int) -> Structs:
    """Return room for springs of any rule. Each must be `reset` before use."""
    return allocate(count, _ANY_SPRING)


def _dispatch(first: int, last: int) -> Turn:
    """Return a kernel that calls the `turn` of the spring's rule, among the codes given."""
    if first == last:
        return _MODULES[first].turn
    middle = (first + last) // 2
    lower, upper = _dispatch(first, middle), _dispatch(middle + 1, last)

    @inlined
    def turn(spring: Spring, drift: float, direction: float) -> None:
        if spring.rule <= middle:
            lower(spring, drift, direction)
        else:
            upper(spring, drift, direction)

    return turn


_turn = _dispatch(0, len(RULES) - 1)


@inner
def reset(spring: AnySpring, skeleton: Skeleton, strength_factor: float) -> None:
    """Make `spring` a new one with this skeleton, whose corners are scaled by `strength_factor`."""
    spring.rule = skeleton.rule
    spring.stiffness = skeleton.stiffness
    spring.crack_drift = strength_factor * skeleton.crack_drift
    spring.crack_force = strength_factor * skeleton.crack_force
    spring.yield_drift = strength_factor * skeleton.yield_drift
    spring.yield_force = strength_factor * skeleton.yield_force
    spring.post_slope = skeleton.post_slope
    spring.failure_drift = strength_factor * skeleton.failure_drift
    spring.unloading_exponent = skeleton.unloading_exponent
    spring.slip_exponent = skeleton.slip_exponent
    cracks = spring.crack_drift > 0
    for side in range(2):
        spring.peak_drift[side] = spring.crack_drift if cracks else spring.yield_drift
        spring.peak_force[side] = spring.crack_force if cracks else spring.yield_force
    for word in range(len(spring.rule_state)):
        spring.rule_state[word] = 0.0
    spring.work = spring.work_drift = 0.0
    set_line(spring, 0.0, 0.0, spring.stiffness)
    hold_between(spring, -spring.peak_drift[1], spring.peak_drift[0])


@inlined
def reach(spring: Spring, drift: float, direction: float) -> float:
    """Return how far the branch holds from `drift` in `direction`, as a drift times `direction`."""
    end = max(direction * spring.high, direction * spring.low)
    return direction * drift if spring.direction == -direction else end


class Branches(Protocol):
    """A branch in each lane, with the fields of a `Spring`."""

    high: Lanes
    direction: Lanes


@inlined
def leaving(branches: Branches, move: Vector, trial_drift: Vector, low: Vector) -> int:
    """Return the mask of the lanes in which a move to `trial_drift` leaves the branch."""
    backward = move * load(branches.direction) + 0.0  # the sum turns −0 into 0
    return any_negative(load(branches.high) - trial_drift, trial_drift - low, backward)


@inlined
def turn_corners(spring: Spring, drift: float, direction: float) -> None:
    """Turn corners at `drift` until the spring is on a branch that leads on in `direction`."""
    while reach(spring, drift, direction) <= direction * drift < inf:
        if direction * drift >= spring.failure_drift:  # its strength is gone, and for good
            set_line(spring, 0.0, 0.0, 0.0)
            hold_between(spring, -inf, inf)
        else:
            _turn(spring, drift, direction)
            spring.low = max(spring.low, -spring.failure_drift)
            spring.high = min(spring.high, spring.failure_drift)


@inlined
def add_work(spring: Spring, force: float, drift: float) -> None:
    """Count the trapezoid from `force` at `spring.work_drift` to the branch at `drift`.

    On one branch the trapezoids of any number of steps add up to a single one, so work needs
    counting only in the steps that turn a corner.
    """
    spring.work += 0.5 * (force + force_at(spring, drift)) * (drift - spring.work_drift)
    spring.work_drift = drift


@inlined
def slide(spring: Spring, drift: float) -> None:
    """Count the work along the current branch as far as `drift`."""
    add_work(spring, force_at(spring, spring.work_drift), drift)


@inner
def move(spring: Spring, start: float, end: float) -> None:
    """Move a spring from the drift `start` to `end`, counting its work through every corner."""
    direction = 1.0 if end > start else -1.0
    spring.work_drift = start
    while direction * spring.work_drift < direction * end:
        turn_corners(spring, spring.work_drift, direction)
        corner = reach(spring, spring.work_drift, direction)
        slide(spring, direction * min(corner, direction * end))
