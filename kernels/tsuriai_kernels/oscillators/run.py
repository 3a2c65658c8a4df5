"""Time histories of unit-mass oscillators. A lane that ends takes the next job."""

from ..elements.springs import Spring, new_springs, reset
from ..elements.unloading import come_to_rest
from ..layout import Oscillator, OscillatorJob, OscillatorResult, Search, Totals
from ..simd.compiler import entry_in_lanes, inlined, inner
from ..simd.feed import IDLE, Feed, fill, new_feed, take_job
from ..simd.lanes import NATIVE, lowest_lane
from ..simd.structs import Array, Floats, Structs
from .corners import State, set_factors, take_branch
from .steps import advance
from .strengths import next_strength


@inner
def _start(
    lanes: State,
    lane: int,
    spring: Spring,
    model: Oscillator,
    strength_factor: float,
    step: float,
) -> None:
    """Set a lane at rest, with a new spring."""
    reset(spring, model, strength_factor)
    lanes.drift[lane] = lanes.half_step_velocity[lane] = 0.0
    lanes.move[lane] = lanes.branch_correction[lane] = 0.0
    lanes.input[lane] = lanes.net_input[lane] = lanes.work[lane] = lanes.work_drift[lane] = 0.0
    lanes.branch_max[lane] = lanes.branch_min[lane] = 0.0
    lanes.positive_peak[lane] = lanes.negative_peak[lane] = 0.0
    lanes.peak_shear[lane] = lanes.peak_acceleration[lane] = 0.0
    lanes.peak_input[lane] = lanes.damage[lane] = 0.0
    per_half_step = 2 / step
    lanes.inertia[lane] = per_half_step * per_half_step
    lanes.constant_dashpot[lane] = per_half_step * model.dashpot
    lanes.tangent_damping[lane] = per_half_step * model.tangent_damping
    lanes.dashpot[lane] = lanes.tangent_damping[lane] * spring.slope + lanes.constant_dashpot[lane]
    lanes.failure_drift[lane] = spring.failure_drift
    lanes.tested_low[lane] = spring.low
    take_branch(lanes, lane, spring)


@inlined
def _note_results(
    lanes: State, lane: int, springs: Structs, totals: Totals, result: OscillatorResult
) -> None:
    """Fill in the results of a lane's run, which spoils the state of its spring."""
    velocity = lanes.half_step_velocity[lane]
    totals.input = lanes.input[lane] / 2
    totals.peak_input = lanes.peak_input[lane] / 2
    totals.damping = (lanes.input[lane] - lanes.net_input[lane]) / 2
    totals.damage = lanes.damage[lane] / 2
    totals.kinetic = lanes.inertia[lane] * velocity * velocity / 2
    result.peak_drift = max(lanes.positive_peak[lane], lanes.negative_peak[lane])
    result.mean_peak_drift = (lanes.positive_peak[lane] + lanes.negative_peak[lane]) / 2
    result.peak_shear = lanes.peak_shear[lane]
    result.peak_acceleration = lanes.peak_acceleration[lane]
    result.work = lanes.work[lane] / 2
    own_spring = springs[lane : lane + 1]
    result.residual_drift, result.recoverable = come_to_rest(own_spring, 0.0, lanes.drift[lane])


@entry_in_lanes
def _integrate(
    ground: Floats,
    jobs: Array[OscillatorJob],
    models: Array[Oscillator],
    searches: Array[Search],
    with_energies: bool,
    totals: Array[Totals],
    results: Array[OscillatorResult],
    both: Array[State],
    feeds: Array[Feed],
    springs: Structs,
) -> None:
    lanes, ended, feed = both[0], both[1], feeds[0]
    taken, free_lanes = 0, (1 << len(feed.job)) - 1
    while True:
        while free_lanes:
            lane = lowest_lane(free_lanes)
            job = jobs[take_job(feed, lane, len(jobs), taken)]
            _start(lanes, lane, springs[lane], models[job.model], job.strength_factor, job.step)
            lanes.active[lane] = feed.job[lane] != IDLE
            taken, free_lanes = taken + 1, free_lanes & (free_lanes - 1)
        set_factors(lanes)
        count = fill(feed, jobs, ground, False, True)
        if count == 0:
            return
        count = advance(both, springs, feed, count, with_energies)
        for lane in range(len(feed.job)):
            index, spring = feed.job[lane], springs[lane]
            feed.done[lane] += count
            fell = abs(ended.drift[lane]) > spring.failure_drift
            if index == IDLE or not (fell or feed.done[lane] == jobs[index].steps):
                continue
            job, strength = jobs[index], 0.0
            totals[index].steps, totals[index].collapsed = feed.done[lane], fell
            _note_results(ended, lane, springs, totals[index], results[index])
            if len(searches):
                strength = next_strength(searches[job.model], job, spring, results[index])
            if strength:
                feed.done[lane] = 0
                _start(lanes, lane, spring, models[job.model], strength, job.step)
            else:
                free_lanes |= 1 << lane


def integrate_oscillators(
    ground: Floats,
    jobs: Structs,
    models: Structs,
    searches: Structs,
    with_energies: bool,
    totals: Structs,
    results: Structs,
) -> None:
    """Run `jobs`, filling their rows of `totals` and `results`.

    `searches` is empty, or has a row for each model. With a search, the job is run again and again
    until that ends. The energies and the peak acceleration are right only `with_energies`.
    """
    both, feeds, springs = State.array(2, NATIVE), new_feed(NATIVE), new_springs(NATIVE)
    _integrate(ground, jobs, models, searches, with_energies, totals, results, both, feeds, springs)
