"""Steps of oscillators between their corners. These loops are where the time goes.

They call nothing, so that their state stays in registers. They share their arithmetic to the last
bit, since which of them takes a step depends on the other lanes.
"""

from math import inf

from ..elements.springs import leaving
from ..layout import Struct, Structs
from ..simd.compiler import inlined, inner
from ..simd.feed import pair_at, row_at
from ..simd.lanes import (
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
from .corners import force_at, note_peaks, walk, work_to

_PATIENCE = 64  # steps without a corner, before asking whether the lanes are quiet


@inlined
def _next_move(lanes: Struct, move: Vector, drift: Vector, pair: Vector, bias: Vector) -> Vector:
    pull = load(lanes.by_drift) * drift + (load(lanes.by_push) * pair + bias)
    return load(lanes.by_move) * move - pull


@inlined
def _undamped_after(lanes: Struct, undamped: Vector, push: Vector, move: Vector) -> Vector:
    return undamped - (load(lanes.drag) * move + push) * move


@inlined
def _coast(
    lanes: Struct, feed: Struct, together: bool, step: int, stop: int, whole: bool
) -> tuple[int, int]:
    """Take the pending move, and step on until `stop` or a move that leaves its branch.

    Return the step reached and the mask of such lanes. Energies and the peak acceleration are kept
    only for a `whole` result.
    """
    drift, glide, move = load(lanes.drift), load(lanes.glide), load(lanes.move)
    energy, undamped = load(lanes.input), load(lanes.undamped)
    peak_input, damage = load(lanes.peak_input), load(lanes.damage)
    top, bottom = load(lanes.top), load(lanes.bottom)
    peak_acceleration = load(lanes.peak_acceleration)
    trial, bias = drift + move, load(lanes.bias) - load(lanes.kick)
    while True:
        forget_loads()
        push, taken = row_at(feed, step, together), move
        move = _next_move(lanes, move, drift, pair_at(feed, step, together), bias)
        drift, glide = trial, taken - glide
        trial, step, bias = drift + move, step + 1, load(lanes.bias)
        left = leaving(lanes, move, trial, load(lanes.gate))
        top, bottom = larger(top, drift), smaller(bottom, drift)
        if whole:
            energy, undamped = energy - push * taken, _undamped_after(lanes, undamped, push, taken)
            peak_input, damage = larger(peak_input, energy), larger(damage, undamped)
            absolute = magnitude(load(lanes.drag) * glide + force_at(lanes, drift))
            peak_acceleration = larger(peak_acceleration, absolute)
        if left or step == stop:
            break
    forget_loads()
    store(lanes.drift, drift)
    store(lanes.glide, glide)
    store(lanes.move, move)
    store(lanes.top, top)
    store(lanes.bottom, bottom)
    store(lanes.kick, spread(0.0, lanes.kick))
    if whole:
        store(lanes.input, energy)
        store(lanes.undamped, undamped)
        store(lanes.peak_input, peak_input)
        store(lanes.damage, damage)
        store(lanes.peak_acceleration, peak_acceleration)
    forget_loads()
    return step, left


@inlined
def _ceiling(lanes: Struct) -> Vector:
    """Return the `undamped` energy below which a lane reaches no corner and no new peak.

    On a rising branch that energy is a constant plus e = I·V² + Q²/k. So Q² ≤ k·e, and by Cauchy's
    inequality the acceleration has (Q + D·V)² ≤ (k + D²/I)·e.
    """
    slope, drag, inertia = load(lanes.slope), load(lanes.drag), load(lanes.inertia)
    high = smaller(load(lanes.high), load(lanes.forth))
    low = larger(load(lanes.low), 0.0 - load(lanes.back))
    room = smaller(force_at(lanes, high), 0.0 - force_at(lanes, low))
    room, peak = larger(smaller(room, load(lanes.peak_shear)), 0.0), load(lanes.peak_acceleration)
    most = smaller(room * room / slope, peak * peak * inertia / (slope * inertia + drag * drag))
    force, glide = force_at(lanes, load(lanes.drift)), load(lanes.glide)
    spare = most * (1 - 1e-6) - (inertia * glide * glide + force * force / slope)
    ceiling = load(lanes.undamped) + spare - 1e-9 * load(lanes.peak_input)  # margins for rounding
    return where_above(slope, 0.0, smaller(ceiling, load(lanes.damage)), -inf)


@inlined
def _coast_quietly(
    lanes: Struct, feed: Struct, together: bool, step: int, stop: int
) -> tuple[int, int]:
    """Coast on two-way branches while one test, of the ceiling, can stand for all the others."""
    note_peaks(lanes)
    drift, glide, move = load(lanes.drift), load(lanes.glide), load(lanes.move)
    energy, undamped, peak_input = load(lanes.input), load(lanes.undamped), load(lanes.peak_input)
    ceiling, trial = _ceiling(lanes), drift + move
    while step < stop:
        push, taken = row_at(feed, step, together), move
        raised = _undamped_after(lanes, undamped, push, move)
        if above(raised, ceiling):
            break
        move = _next_move(lanes, move, drift, pair_at(feed, step, together), load(lanes.bias))
        drift, glide = trial, taken - glide
        energy, undamped = energy - push * taken, raised
        trial, step = drift + move, step + 1
        peak_input = larger(peak_input, energy)
    store(lanes.drift, drift)
    store(lanes.glide, glide)
    store(lanes.move, move)
    store(lanes.input, energy)
    store(lanes.undamped, undamped)
    store(lanes.peak_input, peak_input)
    return step, leaving(lanes, move, trial, load(lanes.gate))


@inlined
def _solve(
    lanes: Struct, springs: Structs, feed: Struct, together: bool, count: int, whole: bool
) -> int:
    step = 0
    while step < count:
        if whole:
            step, left = _coast(lanes, feed, together, step, min(step + _PATIENCE, count), True)
            if not (left or above(magnitude(load(lanes.way)), 0.0)):
                step, left = _coast_quietly(lanes, feed, together, step, count)
        else:
            step, left = _coast(lanes, feed, together, step, count, False)
        if left and walk(lanes, springs, row_at(feed, step, together), left):
            break
    return step


@inner
def advance(both: Structs, springs: Structs, feed: Struct, count: int, whole: bool) -> int:
    """Solve `count` steps, or stop at one that ends in a collapse; return the steps solved.

    The last move stays pending in `both[0]`, so that where a stretch ends changes no bit. It is
    taken in the copy `both[1]`, from which results are read.
    """
    lanes, ended = both[0], both[1]
    if feed.together:
        count = _solve(lanes, springs, feed, True, count, whole)
    else:
        count = _solve(lanes, springs, feed, False, count, whole)
    both[1] = lanes
    _coast(ended, feed, feed.together != 0, count, count + 1, True)
    note_peaks(ended)
    store(ended.work, work_to(ended, load(ended.drift)))
    return count
