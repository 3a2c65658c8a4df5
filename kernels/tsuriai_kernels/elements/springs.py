"""Moving a spring from corner to corner, whatever its rule."""

from math import inf
from typing import Protocol

from ..layout import Skeleton
from ..simd.compiler import inlined, inner
from ..simd.lanes import Vector, any_negative, load
from ..simd.structs import Lanes, Structs
from . import branches
from .branches import LiveSpring
from .turning import call_rule

Spring = LiveSpring
force_at, reach = inlined(branches.force_at), inlined(branches.reach)


def new_springs(count: int) -> Structs:
    """Return room for springs of any rule. Each must be `reset` before use."""
    return Spring.array(count)


@inner
def reset(spring: Spring, skeleton: Skeleton, strength_factor: float) -> None:
    """Make `spring` a new one with this skeleton, whose corners are scaled by `strength_factor`."""
    spring.turn = skeleton.turn
    spring.stiffness = skeleton.stiffness
    spring.crack_drift = strength_factor * skeleton.crack_drift
    spring.crack_force = strength_factor * skeleton.crack_force
    spring.yield_drift = strength_factor * skeleton.yield_drift
    spring.yield_force = strength_factor * skeleton.yield_force
    spring.post_slope, spring.post_yield = skeleton.post_slope, skeleton.post_yield
    spring.failure_drift = strength_factor * skeleton.failure_drift
    for slot in range(len(spring.parameters)):
        spring.parameters[slot] = skeleton.parameters[slot]
    cracks = spring.crack_drift > 0
    for side in range(2):
        spring.peak_drift[side] = spring.crack_drift if cracks else spring.yield_drift
        spring.peak_force[side] = spring.crack_force if cracks else spring.yield_force
    for slot in range(len(spring.state)):
        spring.state[slot] = 0.0
    spring.work = spring.work_drift = spring.corners = 0.0
    spring.slope, spring.offset, spring.direction = spring.stiffness, 0.0, 0.0
    spring.low, spring.high = -spring.peak_drift[1], spring.peak_drift[0]


class Branches(Protocol):
    """A branch in each lane, with the fields of a `Spring`."""

    high: Lanes
    direction: Lanes


@inlined
def leaving(lanes: Branches, move: Vector, trial_drift: Vector, low: Vector) -> int:
    """Return the mask of the lanes in which a move to `trial_drift` leaves the branch."""
    backward = move * load(lanes.direction) + 0.0  # the sum turns −0 into 0
    return any_negative(load(lanes.high) - trial_drift, trial_drift - low, backward)


@inlined
def turn_corners(spring: Spring, drift: float, direction: float) -> None:
    """Turn corners at `drift` until the spring is on a branch that leads on in `direction`."""
    if reach(spring, drift, direction) <= direction * drift < inf:
        call_rule(spring.turn, spring, drift, direction)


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
