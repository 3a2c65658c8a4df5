"""Moving a spring from corner to corner, whatever its rule."""

from collections.abc import Callable
from importlib import import_module
from math import inf, nan

from ..layout import SPRING, Floats, Struct, Structs, allocate
from ..simd.compiler import entry, inlined, inner
from ..simd.lanes import Vector, any_negative, load
from .rules import RULES
from .rules.branches import force_at, hold_between, set_line

Turn = Callable[[Struct, float, float], None]


def _dispatch(first: int, last: int) -> Turn:
    """Return a kernel that calls the `turn` of the spring's rule, among the codes given."""
    if first == last:
        return import_module(f".rules.{RULES[first].name.replace('-', '_')}", __package__).turn
    middle = (first + last) // 2
    lower, upper = _dispatch(first, middle), _dispatch(middle + 1, last)

    @inlined
    def turn(spring: Struct, drift: float, way: float) -> None:
        if spring.rule <= middle:
            lower(spring, drift, way)
        else:
            upper(spring, drift, way)

    return turn


_turn = _dispatch(0, len(RULES) - 1)


@inner
def reset(spring: Struct, skeleton: Struct, strength: float) -> None:
    """Make `spring` a new one with this skeleton, whose corners are scaled by `strength`."""
    spring.rule, spring.stiffness = skeleton.rule, skeleton.stiffness
    spring.crack_drift = strength * skeleton.crack_drift
    spring.crack_force = strength * skeleton.crack_force
    spring.yield_drift = strength * skeleton.yield_drift
    spring.yield_force = strength * skeleton.yield_force
    spring.post_slope, spring.failure_drift = skeleton.post_slope, strength * skeleton.failure_drift
    spring.unloading_exponent = skeleton.unloading_exponent
    spring.slip_exponent = skeleton.slip_exponent
    cracks = spring.crack_drift > 0
    for side in range(2):
        spring.peak_drift[side] = spring.crack_drift if cracks else spring.yield_drift
        spring.peak_force[side] = spring.crack_force if cracks else spring.yield_force
    for slot in range(len(spring.memory)):
        spring.memory[slot] = 0.0
    spring.work = spring.anchor = 0.0
    set_line(spring, 0.0, 0.0, spring.stiffness)
    hold_between(spring, -spring.peak_drift[1], spring.peak_drift[0])


@inlined
def reach(spring: Struct, drift: float, way: float) -> float:
    """Return how far the branch holds from `drift` in `way`, as a drift times `way`."""
    end = max(way * spring.high, way * spring.low)
    return way * drift if spring.way == -way else end


@inlined
def leaving(branches: Struct, move: Vector, trial: Vector, low: Vector) -> int:
    """Return the mask of the lanes in which a move to the drift `trial` leaves the branch."""
    backward = move * load(branches.way) + 0.0  # the sum turns −0 into 0
    return any_negative(load(branches.high) - trial, trial - low, backward)


@inlined
def open_way(spring: Struct, drift: float, way: float) -> None:
    """Turn corners at `drift` until the spring is on a branch that leads on in `way`."""
    while reach(spring, drift, way) <= way * drift < inf:
        if way * drift >= spring.failure_drift:  # its strength is gone, and for good
            set_line(spring, 0.0, 0.0, 0.0)
            hold_between(spring, -inf, inf)
        else:
            _turn(spring, drift, way)
            spring.low = max(spring.low, -spring.failure_drift)
            spring.high = min(spring.high, spring.failure_drift)


@inlined
def add_work(spring: Struct, force: float, drift: float) -> None:
    """Count the trapezoid from `force` at the anchor to the branch at `drift`, the new anchor.

    On one branch the trapezoids of any number of steps add up to a single one, so work needs
    counting only in the steps that turn a corner.
    """
    spring.work += 0.5 * (force + force_at(spring, drift)) * (drift - spring.anchor)
    spring.anchor = drift


@inlined
def slide(spring: Struct, drift: float) -> None:
    """Count the work along the current branch as far as `drift`."""
    add_work(spring, force_at(spring, spring.anchor), drift)


@inner
def unload(springs: Structs, extra_slope: float, drift: float) -> tuple[float, float]:
    """Unload springs in parallel with a linear one until their forces cancel.

    Return the drift there and the energy given back, or NaN if they never come to rest.
    The springs are changed, so pass copies.
    """
    force, released = extra_slope * drift, 0.0
    for i in range(len(springs)):
        force += force_at(springs[i], drift)
    way = -1.0 if force > 0 else 1.0
    while way * force < 0:
        force, slope, end = extra_slope * drift, extra_slope, inf
        for i in range(len(springs)):
            open_way(springs[i], drift, way)
            force += force_at(springs[i], drift)
            slope += springs[i].slope
            end = min(end, reach(springs[i], drift, way))
        if not way * force < 0:
            break
        if slope > 0 and way * (drift - force / slope) <= end:
            return drift - force / slope, released + 0.5 * force * force / slope
        if end == inf:
            return nan, nan
        move = way * end - drift
        released -= (force + 0.5 * slope * move) * move
        drift = way * end
    return drift, released


@inner
def recoverable(spring: Struct, drift: float, spare: Structs) -> float:
    """Return the energy that unloading along the rule's own path would give back."""
    spare[0] = spring
    return unload(spare[:1], 0.0, drift)[1]


@entry
def _follow(
    skeleton: Structs, path: Floats, springs: Structs, force: Floats, work: Floats, stored: Floats
) -> None:
    spring = springs[0]
    reset(spring, skeleton[0], 1.0)
    for i in range(len(path)):
        way = 1.0 if path[i] > spring.anchor else -1.0
        while spring.anchor != path[i]:
            open_way(spring, spring.anchor, way)
            slide(spring, way * min(reach(spring, spring.anchor, way), way * path[i]))
        force[i], work[i] = force_at(spring, path[i]), spring.work
        stored[i] = recoverable(spring, path[i], springs[1:])


def follow_path(skeleton: Structs, path: Floats) -> tuple[Floats, Floats, Floats]:
    """Return a new spring's force, work and recoverable energy at each drift of `path`."""
    force, work, stored = path.copy(), path.copy(), path.copy()
    _follow(skeleton, path.copy(), allocate(2, SPRING), force, work, stored)
    return force, work, stored
