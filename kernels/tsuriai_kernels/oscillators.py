"""Unit-mass oscillators by Newmark's average acceleration (β = ¼), WIDTH at a time.

With r = 2/Δt and the glide V = v/r, adding the equilibrium at both ends of a step gives

    (r² + r·c)·Δδ + Q + Q' = 2r²·V − (ẍg + ẍg'),    V' = Δδ − V.

On a branch, Q is linear in δ, so Δδ is a weighted sum of V, δ and the ground's acceleration.
"""

from math import copysign, inf

from .compiler import entry, inlined, inner
from .feed import FEED, IDLE, fill, ground_at, take_job
from .lanes import above, larger, load, lowest_lane, magnitude, smaller, splat, store
from .layout import SPRING, WIDTH, Floats, Struct, Structs, allocate, lane_struct
from .rules.branches import force_at
from .springs import add_work, open_way, reach, reset, slide, unload

# Energies are held doubled, which saves the ½ of each trapezoid. `undamped` is input less
# damping, `drag` is r·c, and `push` is ẍg + ẍg' of the step whose Δδ is `move`.
_LANES = lane_struct(
    "drift glide input undamped peak_input damage highest lowest peak_shear peak_acceleration "
    "move push slope offset low high way by_glide by_drift by_push bias drag "
    "scale inertia constant_drag tangent_drag collapse_drift"
)


@inlined
def _drag(lanes: Struct, lane: int, spring: Struct) -> float:
    return lanes.constant_drag[lane] + lanes.tangent_drag[lane] * max(spring.slope, 0.0)


@inlined
def _adopt_branch(lanes: Struct, lane: int, spring: Struct, flexibility: float) -> None:
    lanes.slope[lane], lanes.offset[lane] = spring.slope, spring.offset
    lanes.low[lane], lanes.high[lane], lanes.way[lane] = spring.low, spring.high, spring.way
    lanes.by_glide[lane] = 2 * lanes.inertia[lane] * flexibility
    lanes.by_drift[lane] = 2 * spring.slope * flexibility
    lanes.bias[lane] = 2 * spring.offset * flexibility
    lanes.by_push[lane] = flexibility


@inlined
def _walk(lanes: Struct, lane: int, spring: Struct) -> bool:
    """Walk from corner to corner to the step's exact root; return whether that is a collapse.

    The step equation is monotonic, so its residual at the start gives the direction, and every
    corner turned on the way is one that the spring really passes.
    """
    start, glide, drag = lanes.drift[lane], lanes.glide[lane], _drag(lanes, lane, spring)
    # A dashpot that follows the tangent began this step with the force of its old value.
    excess = (drag - lanes.drag[lane]) * glide
    force = force_at(spring, start)
    drive = 2 * lanes.inertia[lane] * glide + excess - lanes.push[lane] - force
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
    lanes.move[lane], lanes.drag[lane] = move, drag
    lanes.undamped[lane] += excess * move
    _adopt_branch(lanes, lane, spring, flexibility)
    if _drag(lanes, lane, spring) != drag:
        lanes.low[lane] = inf  # brings the next step here too, to change the dashpot
    return abs(start + move) > lanes.collapse_drift[lane]


@inner
def _coast(lanes: Struct, feed: Struct, step: int, count: int) -> tuple[int, int]:
    """Accept the pending move, and step on until a lane leaves its branch or `count` is reached.

    Return the step reached and the mask of those lanes. This loop is where the time goes: it
    calls nothing, so that its state stays in registers.
    """
    drift, glide, move, push = (
        load(lanes.drift),
        load(lanes.glide),
        load(lanes.move),
        load(lanes.push),
    )
    energy, undamped = load(lanes.input), load(lanes.undamped)
    peak_input, damage = load(lanes.peak_input), load(lanes.damage)
    highest, lowest = load(lanes.highest), load(lanes.lowest)
    peak_shear, peak_acceleration = load(lanes.peak_shear), load(lanes.peak_acceleration)
    trial, left = drift + move, 0
    while not left:
        if step >= 0:
            drift, glide = trial, move - glide
            shear = load(lanes.offset) + load(lanes.slope) * drift
            energy = energy - push * move
            undamped = undamped - (push + load(lanes.drag) * move) * move
            peak_input, damage = larger(peak_input, energy), larger(damage, undamped)
            highest, lowest = larger(highest, drift), smaller(lowest, drift)
            peak_shear = larger(peak_shear, magnitude(shear))
            absolute = magnitude(shear + load(lanes.drag) * glide)
            peak_acceleration = larger(peak_acceleration, absolute)
        step += 1
        if step >= count:
            break
        push = load(lanes.scale) * (ground_at(feed, step) + ground_at(feed, step + 1))
        pull = load(lanes.by_drift) * drift + (load(lanes.by_push) * push + load(lanes.bias))
        move = load(lanes.by_glide) * glide - pull
        trial = drift + move
        left = above(trial, load(lanes.high)) | above(load(lanes.low), trial)
        left |= above(splat(0.0), move * load(lanes.way))
    store(lanes.drift, drift)
    store(lanes.glide, glide)
    store(lanes.move, move)
    store(lanes.push, push)
    store(lanes.input, energy)
    store(lanes.undamped, undamped)
    store(lanes.peak_input, peak_input)
    store(lanes.damage, damage)
    store(lanes.highest, highest)
    store(lanes.lowest, lowest)
    store(lanes.peak_shear, peak_shear)
    store(lanes.peak_acceleration, peak_acceleration)
    return step, left


@inner
def _advance(lanes: Struct, springs: Structs, feed: Struct, count: int) -> int:
    """Take `count` steps, or stop after one that ends in a collapse; return the steps taken."""
    step = -1  # no move is pending
    while step < count:
        step, left = _coast(lanes, feed, step, count)
        while left:
            lane = lowest_lane(left)
            if _walk(lanes, lane, springs[lane]):
                count = step + 1
            left &= left - 1
    return count


@inner
def _start(lanes: Struct, lane: int, spring: Struct, storey: Struct, step: float) -> None:
    """Set a lane at rest."""
    lanes.drift[lane] = lanes.glide[lane] = lanes.highest[lane] = lanes.lowest[lane] = 0.0
    lanes.input[lane] = lanes.undamped[lane] = lanes.peak_input[lane] = lanes.damage[lane] = 0.0
    lanes.peak_shear[lane] = lanes.peak_acceleration[lane] = 0.0
    rate = 2 / step
    lanes.inertia[lane], lanes.collapse_drift[lane] = rate * rate, storey.collapse_drift
    lanes.constant_drag[lane] = rate * storey.viscous
    lanes.tangent_drag[lane] = rate * storey.frame_viscous
    lanes.drag[lane] = _drag(lanes, lane, spring)
    _adopt_branch(lanes, lane, spring, 1 / (rate * rate + lanes.drag[lane] + spring.slope))


@inner
def _finish(lanes: Struct, lane: int, springs: Structs, totals: Struct, result: Struct) -> None:
    spring, drift, spare = springs[lane], lanes.drift[lane], springs[WIDTH:]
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
    lanes, feed = all_lanes[0], feeds[0]
    taken, free = 0, (1 << WIDTH) - 1
    while True:
        while free:
            lane = lowest_lane(free)
            index, scale = take_job(feed, lane, jobs, taken)
            job = jobs[index]
            lanes.scale[lane] = scale
            reset(springs[lane], skeletons[job.model])
            _start(lanes, lane, springs[lane], storeys[job.model], job.step)
            taken, free = taken + 1, free & (free - 1)
        count = fill(feed, jobs, ground, False)
        if count == 0:
            return
        count = _advance(lanes, springs, feed, count)
        for lane in range(WIDTH):
            index = feed.job[lane]
            feed.done[lane] += count
            fell = abs(lanes.drift[lane]) > lanes.collapse_drift[lane]
            if index != IDLE and (fell or feed.done[lane] == jobs[index].steps):
                totals[index].steps, totals[index].collapsed = feed.done[lane], fell
                _finish(lanes, lane, springs, totals[index], results[index])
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
    scratch = allocate(1, _LANES), allocate(1, FEED), allocate(WIDTH + 1, SPRING)
    _integrate(ground, jobs, storeys, skeletons, totals, results, *scratch)
