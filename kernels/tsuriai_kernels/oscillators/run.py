"""Time histories of unit-mass oscillators. A lane that ends takes the next job."""

from ..elements.springs import reset, unload
from ..layout import SPRING, Floats, Struct, Structs, allocate
from ..simd.compiler import entry, inlined, inner
from ..simd.feed import IDLE, fill, new_feed, take_job
from ..simd.lanes import NATIVE, lowest_lane
from .corners import LANES, set_factors, take_branch
from .steps import advance
from .strengths import next_strength


@inner
def _start(lanes: Struct, lane: int, spring: Struct, storey: Struct, step: float) -> None:
    """Set a lane at rest."""
    lanes.drift[lane] = lanes.glide[lane] = lanes.move[lane] = lanes.kick[lane] = 0.0
    lanes.input[lane] = lanes.undamped[lane] = lanes.work[lane] = lanes.anchor[lane] = 0.0
    lanes.top[lane] = lanes.bottom[lane] = lanes.forth[lane] = lanes.back[lane] = 0.0
    lanes.peak_shear[lane] = lanes.peak_acceleration[lane] = 0.0
    lanes.peak_input[lane] = lanes.damage[lane] = 0.0
    rate = 2 / step
    lanes.inertia[lane] = rate * rate
    lanes.constant_drag[lane] = rate * storey.viscous
    lanes.tangent_drag[lane] = rate * storey.frame_viscous
    lanes.drag[lane] = lanes.tangent_drag[lane] * spring.slope + lanes.constant_drag[lane]
    lanes.failure_drift[lane], lanes.gate[lane] = spring.failure_drift, spring.low
    take_branch(lanes, lane, spring)


@inlined
def _finish(lanes: Struct, lane: int, springs: Structs, totals: Struct, result: Struct) -> None:
    drift = lanes.drift[lane]
    totals.input, totals.peak_input = lanes.input[lane] / 2, lanes.peak_input[lane] / 2
    totals.damping = (lanes.input[lane] - lanes.undamped[lane]) / 2
    totals.damage = lanes.damage[lane] / 2
    totals.kinetic = lanes.inertia[lane] * lanes.glide[lane] * lanes.glide[lane] / 2
    result.peak_drift = max(lanes.forth[lane], lanes.back[lane])
    result.mean_peak_drift = (lanes.forth[lane] + lanes.back[lane]) / 2
    result.peak_shear = lanes.peak_shear[lane]
    result.peak_acceleration = lanes.peak_acceleration[lane]
    result.final_drift, result.frame_work = drift, lanes.work[lane] / 2
    result.residual_drift, result.frame_recoverable = unload(springs[lane : lane + 1], 0.0, drift)


@entry
def _integrate(
    ground: Floats,
    jobs: Structs,
    storeys: Structs,
    skeletons: Structs,
    searches: Structs,
    whole: bool,
    totals: Structs,
    results: Structs,
    both: Structs,
    feeds: Structs,
    springs: Structs,
) -> None:
    lanes, ended, feed = both[0], both[1], feeds[0]
    taken, free = 0, (1 << len(feed.job)) - 1
    while True:
        while free:
            lane = lowest_lane(free)
            job = jobs[take_job(feed, lane, jobs, taken)]
            reset(springs[lane], skeletons[job.model], job.scale)
            _start(lanes, lane, springs[lane], storeys[job.model], job.step)
            lanes.busy[lane] = feed.job[lane] != IDLE
            taken, free = taken + 1, free & (free - 1)
        set_factors(lanes)
        count = fill(feed, jobs, ground, False, True)
        if count == 0:
            return
        count = advance(both, springs, feed, count, whole)
        for lane in range(len(feed.job)):
            index, spring = feed.job[lane], springs[lane]
            feed.done[lane] += count
            fell = abs(ended.drift[lane]) > spring.failure_drift
            if index == IDLE or not (fell or feed.done[lane] == jobs[index].steps):
                continue
            job, strength = jobs[index], 0.0
            totals[index].steps, totals[index].collapsed = feed.done[lane], fell
            _finish(ended, lane, springs, totals[index], results[index])
            if len(searches):
                strength = next_strength(searches[job.model], job, spring, results[index])
            if strength:
                feed.done[lane] = 0
                reset(spring, skeletons[job.model], strength)
                _start(lanes, lane, spring, storeys[job.model], job.step)
            else:
                free |= 1 << lane


def integrate_oscillators(
    ground: Floats,
    jobs: Structs,
    storeys: Structs,
    skeletons: Structs,
    searches: Structs,
    whole: bool,
    totals: Structs,
    results: Structs,
) -> None:
    """Run `jobs`, filling their rows of `totals` and `results`.

    A model is one row of `storeys`, `skeletons` and, unless that is empty, `searches`. A job's
    scale multiplies its strength, not the ground. With a search, the job is run again and again
    until that ends. Only a `whole` result has its energies and peak acceleration.
    """
    scratch = allocate(2, LANES[NATIVE]), new_feed(NATIVE), allocate(NATIVE, SPRING)
    _integrate(ground, jobs, storeys, skeletons, searches, whole, totals, results, *scratch)
