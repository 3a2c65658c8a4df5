"""Steps of oscillators between their corners. These loops are where the time goes.

They call nothing, so that their state stays in registers. They share their arithmetic to the last
bit, since which of them takes a step depends on the other lanes.
"""

from math import inf

from ..elements.springs import Spring, leaving
from ..simd.compiler import inlined, inner
from ..simd.feed import Feed, pair_at, row_at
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
from ..simd.structs import Array
from .corners import State, force_at, note_peaks, walk, work_to

_PATIENCE = 64  # steps without a corner, before asking whether the lanes are quiet


@inlined
def _next_move(
    lanes: State, move: Vector, drift: Vector, two_ground_sums: Vector, constant_term: Vector
) -> Vector:
    resistance = load(lanes.drift_factor) * drift + (
        load(lanes.ground_factor) * two_ground_sums + constant_term
    )
    return load(lanes.move_factor) * move - resistance


@inlined
def _net_input_after(lanes: State, net_input: Vector, ground_sum: Vector, move: Vector) -> Vector:
    return net_input - (load(lanes.dashpot) * move + ground_sum) * move


@inlined
def _step_on_branches(
    lanes: State, feed: Feed, together: bool, step: int, stop: int, with_energies: bool
) -> tuple[int, int]:
    """Take the pending move, and step on until `stop` or a move that leaves its branch.

    Return the step reached and the mask of such lanes. Energies and the peak acceleration are kept
    only `with_energies`.
    """
    drift, move = load(lanes.drift), load(lanes.move)
    half_step_velocity = load(lanes.half_step_velocity)
    energy, net_input = load(lanes.input), load(lanes.net_input)
    peak_input, damage = load(lanes.peak_input), load(lanes.damage)
    branch_max, branch_min = load(lanes.branch_max), load(lanes.branch_min)
    peak_acceleration = load(lanes.peak_acceleration)
    trial_drift = drift + move
    constant_term = load(lanes.constant_term) - load(lanes.branch_correction)
    while True:
        forget_loads()
        ground_sum, taken = row_at(feed, step, together), move
        move = _next_move(lanes, move, drift, pair_at(feed, step, together), constant_term)
        drift, half_step_velocity = trial_drift, taken - half_step_velocity
        trial_drift, step, constant_term = drift + move, step + 1, load(lanes.constant_term)
        off_branch = leaving(lanes, move, trial_drift, load(lanes.tested_low))
        branch_max, branch_min = larger(branch_max, drift), smaller(branch_min, drift)
        if with_energies:
            energy = energy - ground_sum * taken
            net_input = _net_input_after(lanes, net_input, ground_sum, taken)
            peak_input, damage = larger(peak_input, energy), larger(damage, net_input)
            absolute = magnitude(load(lanes.dashpot) * half_step_velocity + force_at(lanes, drift))
            peak_acceleration = larger(peak_acceleration, absolute)
        if off_branch or step == stop:
            break
    forget_loads()
    store(lanes.drift, drift)
    store(lanes.half_step_velocity, half_step_velocity)
    store(lanes.move, move)
    store(lanes.branch_max, branch_max)
    store(lanes.branch_min, branch_min)
    store(lanes.branch_correction, spread(0.0, lanes.branch_correction))
    if with_energies:
        store(lanes.input, energy)
        store(lanes.net_input, net_input)
        store(lanes.peak_input, peak_input)
        store(lanes.damage, damage)
        store(lanes.peak_acceleration, peak_acceleration)
    forget_loads()
    return step, off_branch


@inlined
def _ceiling(lanes: State) -> Vector:
    """Return the `net_input` energy below which a lane reaches no corner and no new peak.

    On a rising branch that energy is a constant plus e = I·V² + Q²/k. So Q² ≤ k·e, and by Cauchy's
    inequality the acceleration has (Q + D·V)² ≤ (k + D²/I)·e.
    """
    slope, dashpot, inertia = load(lanes.slope), load(lanes.dashpot), load(lanes.inertia)
    high = smaller(load(lanes.high), load(lanes.positive_peak))
    low = larger(load(lanes.low), 0.0 - load(lanes.negative_peak))
    room = smaller(force_at(lanes, high), 0.0 - force_at(lanes, low))
    room, peak = larger(smaller(room, load(lanes.peak_shear)), 0.0), load(lanes.peak_acceleration)
    most = smaller(
        room * room / slope, peak * peak * inertia / (slope * inertia + dashpot * dashpot)
    )
    force, half_step_velocity = force_at(lanes, load(lanes.drift)), load(lanes.half_step_velocity)
    spare = most * (1 - 1e-6) - (
        inertia * half_step_velocity * half_step_velocity + force * force / slope
    )
    ceiling = load(lanes.net_input) + spare - 1e-9 * load(lanes.peak_input)  # margins for rounding
    return where_above(slope, 0.0, smaller(ceiling, load(lanes.damage)), -inf)


@inlined
def _step_through_lull(
    lanes: State, feed: Feed, together: bool, step: int, stop: int
) -> tuple[int, int]:
    """Step on two-way branches while one test, of the ceiling, can stand for all the others."""
    note_peaks(lanes)
    drift, move = load(lanes.drift), load(lanes.move)
    half_step_velocity = load(lanes.half_step_velocity)
    energy, net_input, peak_input = load(lanes.input), load(lanes.net_input), load(lanes.peak_input)
    ceiling, trial_drift = _ceiling(lanes), drift + move
    while step < stop:
        ground_sum, taken = row_at(feed, step, together), move
        raised = _net_input_after(lanes, net_input, ground_sum, move)
        if above(raised, ceiling):
            break
        move = _next_move(
            lanes, move, drift, pair_at(feed, step, together), load(lanes.constant_term)
        )
        drift, half_step_velocity = trial_drift, taken - half_step_velocity
        energy, net_input = energy - ground_sum * taken, raised
        trial_drift, step = drift + move, step + 1
        peak_input = larger(peak_input, energy)
    store(lanes.drift, drift)
    store(lanes.half_step_velocity, half_step_velocity)
    store(lanes.move, move)
    store(lanes.input, energy)
    store(lanes.net_input, net_input)
    store(lanes.peak_input, peak_input)
    return step, leaving(lanes, move, trial_drift, load(lanes.tested_low))


@inlined
def _solve(
    lanes: State,
    springs: Array[Spring],
    feed: Feed,
    together: bool,
    count: int,
    with_energies: bool,
) -> int:
    step = 0
    while step < count:
        if with_energies:
            step, off_branch = _step_on_branches(
                lanes, feed, together, step, min(step + _PATIENCE, count), True
            )
            if not (off_branch or above(magnitude(load(lanes.direction)), 0.0)):
                step, off_branch = _step_through_lull(lanes, feed, together, step, count)
        else:
            step, off_branch = _step_on_branches(lanes, feed, together, step, count, False)
        if off_branch and walk(lanes, springs, row_at(feed, step, together), off_branch):
            break
    return step


@inner
def advance(
    both: Array[State], springs: Array[Spring], feed: Feed, count: int, with_energies: bool
) -> int:
    """Solve `count` steps, or stop at one that ends in a collapse; return the steps solved.

    The last move stays pending in `both[0]`, so that where a stretch ends changes no bit. It is
    taken in the copy `both[1]`, from which results are read.
    """
    lanes, ended = both[0], both[1]
    if feed.together:
        count = _solve(lanes, springs, feed, True, count, with_energies)
    else:
        count = _solve(lanes, springs, feed, False, count, with_energies)
    both[1] = lanes
    _step_on_branches(ended, feed, feed.together != 0, count, count + 1, True)
    note_peaks(ended)
    store(ended.work, work_to(ended, load(ended.drift)))
    return count
