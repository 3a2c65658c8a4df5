"""Steps of oscillators between their corners. These loops are where the time goes."""

from math import inf

import numpy as np

from .compiler import inlined, inner
from .lanes import (
    Vector,
    above,
    forget_loads,
    larger,
    load,
    magnitude,
    smaller,
    spread,
    store,
    where_above,
)
from .layout import Floats, Struct, Structs
from .oscillator_corners import force_at, leaving, note_peaks, walk, work_to

PATIENCE = 64  # steps without a corner, before asking whether the lanes are quiet


@inlined
def _push(lanes: Struct, pushes: Floats, step: int) -> Vector:
    return spread(pushes[np.uint64(step)], lanes.move)  # unsigned: no test for a negative index


@inlined
def _pull(lanes: Struct, drift: Vector, pushes: Vector, bias: Vector) -> Vector:
    """Return what a move takes from the next one's share of it."""
    return load(lanes.by_drift) * drift + (load(lanes.by_push) * pushes + bias)


@inlined
def _coast(lanes: Struct, pushes: Floats, step: int, stop: int) -> tuple[int, int]:
    drift, glide, move = load(lanes.drift), load(lanes.glide), load(lanes.move)
    energy, undamped = load(lanes.input), load(lanes.undamped)
    peak_input, damage = load(lanes.peak_input), load(lanes.damage)
    top, bottom = load(lanes.top), load(lanes.bottom)
    peak_acceleration = load(lanes.peak_acceleration)
    trial, bias = drift + move, load(lanes.bias) - load(lanes.kick)
    while True:
        forget_loads()
        push = _push(lanes, pushes, step)
        pull = _pull(lanes, drift, push + _push(lanes, pushes, step + 1), bias)
        drift, glide = trial, move - glide
        energy = energy - push * move
        undamped = undamped - (push + load(lanes.drag) * move) * move
        move = load(lanes.by_move) * move - pull
        trial, step, bias = drift + move, step + 1, load(lanes.bias)
        left = leaving(lanes, move, trial, load(lanes.gate))
        peak_input, damage = larger(peak_input, energy), larger(damage, undamped)
        top, bottom = larger(top, drift), smaller(bottom, drift)
        absolute = magnitude(load(lanes.drag) * glide + force_at(lanes, drift))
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
    store(lanes.kick, spread(0.0, lanes.kick))
    forget_loads()
    return step, left


@inlined
def _ceiling(lanes: Struct) -> Vector:
    """Return the `undamped` energy below which a lane can reach no corner and no new peak.

    On a rising branch it is a constant plus e = I·V² + Q²/k. So Q² ≤ k·e, and by Cauchy's
    inequality the acceleration has (Q + D·V)² ≤ (k + D²/I)·e.
    """
    slope, drag = load(lanes.slope), load(lanes.drag)
    high = smaller(load(lanes.high), load(lanes.forth))
    low = larger(load(lanes.low), 0.0 - load(lanes.back))
    room = smaller(force_at(lanes, high), 0.0 - force_at(lanes, low))
    room = larger(smaller(room, load(lanes.peak_shear)), 0.0)
    inertia, peak = load(lanes.inertia), load(lanes.peak_acceleration)
    most = smaller(room * room / slope, peak * peak * inertia / (slope * inertia + drag * drag))
    force, glide = force_at(lanes, load(lanes.drift)), load(lanes.glide)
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
    return step, leaving(lanes, move, trial, load(lanes.gate))


@inner
def advance(both: Structs, springs: Structs, pushes: Floats, count: int) -> int:
    """Take `count` steps, or stop after one that ends in a collapse; return the steps taken."""
    lanes, step = both[0], 0
    while step < count:
        step, left = _coast(lanes, pushes, step, min(step + PATIENCE, count))
        if not (left or above(magnitude(load(lanes.way)), 0.0)):
            note_peaks(lanes)
            step, left = _idle(lanes, pushes, step, count)
        if left and walk(lanes, springs, _push(lanes, pushes, step), left):
            count = step
    both[1] = lanes
    forget_loads()
    _coast(both[1], pushes, count, count + 1)
    note_peaks(both[1])
    store(both[1].work, work_to(both[1], load(both[1].drift)))
    return count
