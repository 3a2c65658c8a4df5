"""Newmark steps (β = ¼) of unit-mass oscillators, one in each lane.

With I = (2/Δt)², the drag D = 2c/Δt, the glide V = v·Δt/2 and the push p = ẍg + ẍg', adding the
equilibrium at both ends of a step gives its move m:

    (I + D)·m + Q + Q' = 2I·V − p,    V' = m − V.

On a branch Q = Q0 + k·δ. Adding two steps then takes V out, and with it most of the time that
a step must wait for the last:

    (I + D + k)·m' = (I − D − 3k)·m − 4(Q0 + k·δ) − (p + p'),    with δ from before m.
"""

from math import copysign, inf

import numpy as np

from .compiler import inlined, inner
from .lanes import (
    Vector,
    above,
    any_negative,
    forget_loads,
    larger,
    load,
    lowest_lane,
    magnitude,
    smaller,
    spread,
    store,
    where_above,
)
from .layout import Floats, Struct, Structs, lane_struct
from .rules.branches import force_at
from .springs import add_work, open_way, reach, slide

PATIENCE = 64  # steps without a corner, before asking whether the lanes are quiet

# `move` is solved but not yet taken. Energies are held doubled, which saves the ½ of each
# trapezoid; `undamped` is input less damping. `top` and `bottom` are the drifts reached on this
# branch, which at its end update `highest`, `lowest` and `peak_shear`. `first_bias` stands for
# `bias` in the next step, and makes up for a move that began on another branch.
LANES = lane_struct(
    "drift glide move input undamped peak_input damage top bottom peak_acceleration "
    "slope offset low high way by_move by_drift by_push bias first_bias drag "
    "highest lowest peak_shear inertia constant_drag tangent_drag"
)


@inlined
def drag_of(lanes: Struct, lane: int, spring: Struct) -> float:
    """Return D on the spring's branch."""
    return lanes.constant_drag[lane] + lanes.tangent_drag[lane] * max(spring.slope, 0.0)


@inlined
def adopt_branch(
    lanes: Struct, lane: int, spring: Struct, drag: float, flexibility: float, extra: float
) -> None:
    """Give a lane its spring's branch, where `flexibility` is 1/(I + D + k).

    `extra` is the force that the branch overstates at the start of the pending move.
    """
    lanes.slope[lane], lanes.offset[lane] = spring.slope, spring.offset
    lanes.low[lane], lanes.high[lane], lanes.way[lane] = spring.low, spring.high, spring.way
    lanes.by_move[lane] = (lanes.inertia[lane] - drag - 3 * spring.slope) * flexibility
    lanes.by_drift[lane] = 4 * spring.slope * flexibility
    lanes.bias[lane] = 4 * spring.offset * flexibility
    lanes.first_bias[lane] = (4 * spring.offset - extra) * flexibility
    lanes.by_push[lane], lanes.drag[lane] = flexibility, drag


@inlined
def note_peaks(lanes: Struct, lane: int, spring: Struct) -> None:
    """Count the drifts reached on the spring's branch toward the peaks of drift and shear."""
    top, bottom = lanes.top[lane], lanes.bottom[lane]
    lanes.highest[lane] = max(lanes.highest[lane], top)
    lanes.lowest[lane] = min(lanes.lowest[lane], bottom)
    shear = max(abs(force_at(spring, top)), abs(force_at(spring, bottom)))
    lanes.peak_shear[lane] = max(lanes.peak_shear[lane], shear)


@inlined
def _walk(lanes: Struct, lane: int, spring: Struct, push: float) -> bool:
    """Walk from corner to corner to the step's exact root; return whether that is a collapse.

    The step equation is monotonic, so its residual at the start gives the direction, and every
    corner turned on the way is one that the spring really passes.
    """
    start, glide, drag = lanes.drift[lane], lanes.glide[lane], drag_of(lanes, lane, spring)
    note_peaks(lanes, lane, spring)
    # A dashpot that follows the tangent began this step with the force of its old value.
    excess = (drag - lanes.drag[lane]) * glide
    force = force_at(spring, start)
    drive = 2 * lanes.inertia[lane] * glide + excess - push - force
    way = copysign(1.0, drive - force)
    slide(spring, start)
    flexibility, corner = lanes.by_push[lane], reach(spring, start, way)
    if drag != lanes.drag[lane]:
        flexibility = 1 / (lanes.inertia[lane] + drag + spring.slope)
    move = (drive - force) * flexibility
    while way * (start + move) > corner:
        open_way(spring, way * corner, way)
        flexibility = 1 / (lanes.inertia[lane] + drag + spring.slope)
        move = (drive - force_at(spring, start)) * flexibility
        corner = reach(spring, way * corner, way)
    add_work(spring, force, start + move)
    lanes.move[lane] = move
    lanes.top[lane] = lanes.bottom[lane] = start + move
    lanes.undamped[lane] += excess * move
    adopt_branch(lanes, lane, spring, drag, flexibility, force_at(spring, start) - force + excess)
    if drag_of(lanes, lane, spring) != drag:
        lanes.low[lane] = inf  # brings the next step here too, to change the dashpot
    return abs(start + move) > spring.failure_drift


@inlined
def _push(lanes: Struct, pushes: Floats, step: int) -> Vector:
    return spread(pushes[np.uint64(step)], lanes.move)  # unsigned: no test for a negative index


@inlined
def _pull(lanes: Struct, drift: Vector, pushes: Vector, bias: Vector) -> Vector:
    """Return what a move takes from the next one's share of it."""
    return load(lanes.by_drift) * drift + (load(lanes.by_push) * pushes + bias)


@inlined
def _leaving(lanes: Struct, move: Vector, trial: Vector) -> int:
    """Return the mask of the lanes that `move` takes off their branch."""
    backward = move * load(lanes.way) + 0.0  # the sum turns −0 into 0
    return any_negative(load(lanes.high) - trial, trial - load(lanes.low), backward)


@inlined
def _coast(lanes: Struct, pushes: Floats, step: int, stop: int) -> tuple[int, int]:
    drift, glide, move = load(lanes.drift), load(lanes.glide), load(lanes.move)
    energy, undamped = load(lanes.input), load(lanes.undamped)
    peak_input, damage = load(lanes.peak_input), load(lanes.damage)
    top, bottom = load(lanes.top), load(lanes.bottom)
    peak_acceleration = load(lanes.peak_acceleration)
    trial, bias = drift + move, load(lanes.first_bias)
    while True:
        forget_loads()
        push = _push(lanes, pushes, step)
        pull = _pull(lanes, drift, push + _push(lanes, pushes, step + 1), bias)
        drift, glide = trial, move - glide
        energy = energy - push * move
        undamped = undamped - (push + load(lanes.drag) * move) * move
        move = load(lanes.by_move) * move - pull
        trial, step, bias = drift + move, step + 1, load(lanes.bias)
        left = _leaving(lanes, move, trial)
        peak_input, damage = larger(peak_input, energy), larger(damage, undamped)
        top, bottom = larger(top, drift), smaller(bottom, drift)
        shear = load(lanes.slope) * drift + load(lanes.offset)
        absolute = magnitude(load(lanes.drag) * glide + shear)
        peak_acceleration = larger(peak_acceleration, absolute)
        if left or step == stop:
            break
    forget_loads()
    store(lanes.drift, drift)
    store(lanes.glide, glide)
    store(lanes.move, move)
    store(lanes.input, energy)
    store(lanes.undamped, undamped)
    store(lanes.peak_input, peak_input)
    store(lanes.damage, damage)
    store(lanes.top, top)
    store(lanes.bottom, bottom)
    store(lanes.peak_acceleration, peak_acceleration)
    store(lanes.first_bias, load(lanes.bias))
    forget_loads()
    return step, left


@inlined
def _ceiling(lanes: Struct) -> Vector:
    """Return the `undamped` energy below which a lane can reach no corner and no new peak.

    On a rising branch it is a constant plus e = I·V² + Q²/k. So Q² ≤ k·e, and by Cauchy's
    inequality the acceleration has (Q + D·V)² ≤ (k + D²/I)·e.
    """
    slope, offset, drag = load(lanes.slope), load(lanes.offset), load(lanes.drag)
    top, bottom = load(lanes.top), load(lanes.bottom)
    high = smaller(load(lanes.high), larger(top, load(lanes.highest)))
    low = larger(load(lanes.low), smaller(bottom, load(lanes.lowest)))
    shear = larger(magnitude(offset + slope * top), magnitude(offset + slope * bottom))
    room = smaller(offset + slope * high, 0.0 - offset - slope * low)
    room = larger(smaller(room, larger(shear, load(lanes.peak_shear))), 0.0)
    inertia, peak = load(lanes.inertia), load(lanes.peak_acceleration)
    most = smaller(room * room / slope, peak * peak * inertia / (slope * inertia + drag * drag))
    force, glide = offset + slope * load(lanes.drift), load(lanes.glide)
    spare = most * (1 - 1e-6) - (inertia * glide * glide + force * force / slope)
    ceiling = load(lanes.undamped) + spare - 1e-9 * load(lanes.peak_input)  # less any rounding
    return where_above(slope, 0.0, smaller(ceiling, load(lanes.damage)), -inf)


@inlined
def _idle(lanes: Struct, pushes: Floats, step: int, stop: int) -> tuple[int, int]:
    drift, glide, move = load(lanes.drift), load(lanes.glide), load(lanes.move)
    energy, undamped, peak_input = load(lanes.input), load(lanes.undamped), load(lanes.peak_input)
    ceiling, push, trial = _ceiling(lanes), _push(lanes, pushes, step), drift + move
    while step < stop:
        raised = undamped - (push + load(lanes.drag) * move) * move
        if above(raised, ceiling):
            break
        after = _push(lanes, pushes, step + 1)
        pull = _pull(lanes, drift, push + after, load(lanes.bias))
        drift, glide = trial, move - glide
        energy, undamped = energy - push * move, raised
        move = load(lanes.by_move) * move - pull
        trial, step, push = drift + move, step + 1, after
        peak_input = larger(peak_input, energy)
    store(lanes.drift, drift)
    store(lanes.glide, glide)
    store(lanes.move, move)
    store(lanes.input, energy)
    store(lanes.undamped, undamped)
    store(lanes.peak_input, peak_input)
    return step, _leaving(lanes, move, trial)


@inlined
def _of_lane(pushes: Floats, step: int, lane: int) -> float:
    return pushes[np.uint64(step)] if pushes.ndim == 1 else pushes[np.uint64(step), np.uint64(lane)]


@inner
def advance(both: Structs, springs: Structs, pushes: Floats, count: int) -> int:
    """Take `count` steps, or stop after one that ends in a collapse; return the steps taken."""
    lanes, step = both[0], 0
    while step < count:
        step, left = _coast(lanes, pushes, step, min(step + PATIENCE, count))
        if not (left or above(magnitude(load(lanes.way)), 0.0)):
            step, left = _idle(lanes, pushes, step, count)
        while left:
            lane = lowest_lane(left)
            if _walk(lanes, lane, springs[lane], _of_lane(pushes, step, lane)):
                count = step
            left &= left - 1
    both[1] = lanes
    forget_loads()
    _coast(both[1], pushes, count, count + 1)
    return count
