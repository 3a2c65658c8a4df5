"""Time histories of unit-mass oscillators. A lane that ends takes the next job."""

from .compiler import entry, inner
from .feed import FEED, IDLE, fill, take_job
from .lanes import NATIVE, lowest_lane
from .layout import SPRING, Floats, Struct, Structs, allocate
from .oscillator_steps import LANES, adopt_branch, advance, drag_of, note_peaks
from .springs import reset, slide, unload


@inner
def _start(lanes: Struct, lane: int, spring: Struct, storey: Struct, step: float) -> None:
    """Set a lane at rest."""
    lanes.drift[lane] = lanes.glide[lane] = lanes.highest[lane] = lanes.lowest[lane] = 0.0
    lanes.input[lane] = lanes.undamped[lane] = lanes.peak_input[lane] = lanes.damage[lane] = 0.0
    lanes.peak_shear[lane] = lanes.peak_acceleration[lane] = 0.0
    lanes.move[lane] = lanes.top[lane] = lanes.bottom[lane] = 0.0
    rate = 2 / step
    lanes.inertia[lane] = rate * rate
    lanes.constant_drag[lane] = rate * storey.viscous
    lanes.tangent_drag[lane] = rate * storey.frame_viscous
    drag = drag_of(lanes, lane, spring)
    adopt_branch(lanes, lane, spring, drag, 1 / (rate * rate + drag + spring.slope), 0.0)


@inner
def _finish(lanes: Struct, lane: int, springs: Structs, totals: Struct, result: Struct) -> None:
    spring, drift, spare = springs[lane], lanes.drift[lane], springs[-1:]
    note_peaks(lanes, lane, spring)
    totals.input, totals.peak_input = lanes.input[lane] / 2, lanes.peak_input[lane] / 2
    totals.damping = (lanes.input[lane] - lanes.undamped[lane]) / 2
    totals.damage = lanes.damage[lane] / 2
    totals.kinetic = lanes.inertia[lane] * lanes.glide[lane] * lanes.glide[lane] / 2
    result.peak_drift = max(lanes.highest[lane], -lanes.lowest[lane])
    result.mean_peak_drift = (lanes.highest[lane] - lanes.lowest[lane]) / 2
    result.peak_shear = lanes.peak_shear[lane]
    result.peak_acceleration = lanes.peak_acceleration[lane]
    slide(spring, drift)
    result.final_drift, result.frame_work = drift, spring.work
    spare[0] = spring
    result.residual_drift, result.frame_recoverable = unload(spare[:1], 0.0, drift)


@entry
def _integrate(
    ground: Floats,
    jobs: Structs,
    storeys: Structs,
    skeletons: Structs,
    totals: Structs,
    results: Structs,
    all_lanes: Structs,
    feeds: Structs,
    springs: Structs,
) -> None:
    lanes, ended, feed = all_lanes[0], all_lanes[1], feeds[0]
    taken, free = 0, (1 << len(feed.job)) - 1
    while True:
        while free:
            lane = lowest_lane(free)
            job = jobs[take_job(feed, lane, jobs, taken)[0]]
            reset(springs[lane], skeletons[job.model])
            _start(lanes, lane, springs[lane], storeys[job.model], job.step)
            if feed.job[lane] == IDLE:
                lanes.by_push[lane] = 0.0
            taken, free = taken + 1, free & (free - 1)
        count = fill(feed, jobs, ground, False, True)
        if count == 0:
            return
        if feed.together:
            count = advance(all_lanes, springs, feed.common, count)
        else:
            count = advance(all_lanes, springs, feed.own, count)
        for lane in range(len(feed.job)):
            index = feed.job[lane]
            feed.done[lane] += count
            fell = abs(ended.drift[lane]) > springs[lane].failure_drift
            if index != IDLE and (fell or feed.done[lane] == jobs[index].steps):
                totals[index].steps, totals[index].collapsed = feed.done[lane], fell
                _finish(ended, lane, springs, totals[index], results[index])
                free |= 1 << lane


def integrate_oscillators(
    ground: Floats,
    jobs: Structs,
    storeys: Structs,
    skeletons: Structs,
    totals: Structs,
    results: Structs,
) -> None:
    """Run `jobs`, filling their rows of `totals` and `results`.

    A model is one row of `storeys` and of `skeletons`. Its collapse drift must be its
    skeleton's failure drift, since collapse is looked for only at corners.
    """
    scratch = allocate(2, LANES[NATIVE]), allocate(1, FEED[NATIVE]), allocate(NATIVE + 1, SPRING)
    _integrate(ground, jobs, storeys, skeletons, totals, results, *scratch)
