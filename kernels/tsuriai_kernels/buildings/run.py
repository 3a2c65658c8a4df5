"""Time histories of shear buildings. A lane that ends takes the next job."""

from ..elements.rules.branches import force_at
from ..elements.springs import recoverable, reset, slide, unload
from ..layout import DAMPER, FRAME, NARROW, SPRING, STOREY, Floats, Struct, Structs, allocate
from ..simd.compiler import entry, inlined, inner
from ..simd.feed import IDLE, fill, new_feed, row_at, take_job
from ..simd.lanes import NATIVE, above, load, lowest_lane
from .corners import TRIAL, adopt_springs, keep_trials, shift_storeys
from .step import (
    BUILDING,
    FLAGS,
    FLOOR,
    commit,
    condense,
    count_mass_dashpots,
    kinetic,
    load_mass_dashpots,
    solve,
)


@inner
def _advance(
    building: Struct,
    floors: Structs,
    flags: Structs,
    trials: Structs,
    springs: Structs,
    storeys: Structs,
    feed: Struct,
    beta: float,
    count: int,
) -> int:
    """Take `count` steps, or stop after one that ends in a collapse; return the steps taken."""
    stale, by_mass = True, above(load(floors[0].mass_dashpot), 0.0) != 0
    for step in range(count):
        ground = load(building.scale) * row_at(feed, step + 1, feed.together != 0)
        if by_mass:
            load_mass_dashpots(floors, ground)
        rounds = 0
        while True:
            if stale or by_mass:
                condense(floors, flags, beta)
            stale = solve(floors, flags, beta, ground) != 0 and shift_storeys(
                floors, flags, trials, springs, rounds
            )
            if not stale:
                break
            rounds += 1
        if by_mass:
            count_mass_dashpots(building, floors)
        fell = commit(building, floors, ground)
        if rounds:
            stale = keep_trials(floors, flags, trials, springs, storeys)
        if fell:
            return step + 1
    return count


@inlined
def _start_floor(floor: Struct, lane: int, storey: Struct, step: float) -> None:
    """Set a floor at rest, and count the time of the storey's dashpots in steps."""
    floor.drift[lane] = floor.lead[lane] = floor.pace[lane] = floor.acceleration[lane] = 0.0
    floor.viscous_force[lane] = floor.mass_force[lane] = floor.own[lane] = 0.0
    floor.peak_drift[lane] = floor.peak_shear[lane] = floor.peak_acceleration[lane] = 0.0
    floor.mass[lane], floor.mass_dashpot[lane] = storey.mass, storey.mass_viscous / step
    floor.inertia[lane] = storey.mass / (step * step) + floor.mass_dashpot[lane] / 2
    floor.p_delta[lane], floor.collapse_drift[lane] = storey.p_delta, storey.collapse_drift
    storey.viscous /= step
    storey.frame_viscous /= step
    storey.damper_viscous /= step


@inner
def _fallen_storey(floors: Structs, lane: int) -> int:
    """Return the storey, from 1, that is farthest past its collapse drift, or 0."""
    storey, worst = 0, 0.0
    for i in range(len(floors)):
        drift, limit = abs(floors[i].drift[lane]), floors[i].collapse_drift[lane]
        if drift > limit and drift / limit > worst:
            storey, worst = i + 1, drift / limit
    return storey


@inner
def _finish_storey(floor: Struct, lane: int, springs: Structs, rate: float, result: Struct) -> None:
    frame, damper, drift = springs[FRAME], springs[DAMPER], floor.drift[lane]
    slide(frame, drift)
    slide(damper, drift)
    result.peak_drift, result.final_drift = floor.peak_drift[lane], drift
    result.peak_shear = floor.peak_shear[lane]
    result.peak_acceleration = floor.peak_acceleration[lane] * rate
    result.frame_work, result.damper_work = frame.work, damper.work
    result.frame_recoverable = recoverable(frame, drift, springs[2:])
    result.damper_recoverable = recoverable(damper, drift, springs[2:])
    result.residual_drift = unload(springs[:2], floor.p_delta[lane], drift)[0]


@inner
def _note_history(
    building: Struct, floors: Structs, springs: Structs, lane: int, rows: Structs, energy: Struct
) -> None:
    energy.input, energy.damping = building.input[lane] / 2, building.damping[lane] / 2
    energy.kinetic = kinetic(building, floors, lane)
    for i in range(len(floors)):
        row, drift = rows[i], floors[i].drift[lane]
        row.drift, row.acceleration = drift, floors[i].acceleration[lane] * building.rate[lane]
        row.frame_force = force_at(springs[i, lane, FRAME], drift)
        row.damper_force = force_at(springs[i, lane, DAMPER], drift)


@entry
def _integrate(
    ground: Floats,
    jobs: Structs,
    models: Structs,
    skeletons: Structs,
    beta: float,
    totals: Structs,
    results: Structs,
    storey_history: Structs,
    energy_history: Structs,
    buildings: Structs,
    feeds: Structs,
    floors: Structs,
    flags: Structs,
    trials: Structs,
    springs: Structs,
    storeys: Structs,
) -> None:
    building, feed = buildings[0], feeds[0]
    histories = len(energy_history) > 0
    taken, free = 0, (1 << len(feed.job)) - 1
    while True:
        while free:
            lane = lowest_lane(free)
            job = jobs[take_job(feed, lane, jobs, taken)]
            scale = 0.0 if feed.job[lane] == IDLE else job.scale
            building.scale[lane], building.rate[lane] = scale * job.step**2, 1 / job.step**2
            building.ground[lane] = building.scale[lane] * ground[job.start]
            building.input[lane] = building.damping[lane] = 0.0
            building.peak_input[lane] = building.damage[lane] = carried = 0.0
            for i in range(len(floors) - 1, -1, -1):
                storeys[i, lane] = models[job.model, i]
                frame, damper = springs[i, lane, FRAME], springs[i, lane, DAMPER]
                reset(frame, skeletons[job.model, i, FRAME], 1.0)
                reset(damper, skeletons[job.model, i, DAMPER], 1.0)
                _start_floor(floors[i], lane, storeys[i, lane], job.step)
                adopt_springs(floors[i], lane, storeys[i, lane], frame, damper)
                floors[i].carried[lane] = carried = carried + storeys[i, lane].mass
                flags[i].stale = 1
            # In equilibrium at rest the floors do not accelerate, so the first storey does.
            floors[0].pace[lane] = -0.5 * building.ground[lane]
            floors[0].lead[lane] = (beta - 0.5) * building.ground[lane]
            taken, free = taken + 1, free & (free - 1)
        count = fill(feed, jobs, ground, histories, False)
        if count == 0:
            return
        count = _advance(building, floors, flags, trials, springs, storeys, feed, beta, count)
        for lane in range(len(feed.job)):
            index = feed.job[lane]
            if index == IDLE:
                continue
            feed.done[lane] += count
            if histories:
                row = jobs[index].history + feed.done[lane]
                _note_history(
                    building, floors, springs, lane, storey_history[row], energy_history[row]
                )
            fallen = _fallen_storey(floors, lane)
            if fallen or feed.done[lane] == jobs[index].steps:
                total, rate = totals[index], building.rate[lane]
                total.steps, total.collapsed = feed.done[lane], fallen
                total.input, total.damping = building.input[lane] / 2, building.damping[lane] / 2
                total.peak_input = building.peak_input[lane] / 2
                total.damage = building.damage[lane] / 2
                total.kinetic = kinetic(building, floors, lane)
                for i in range(len(floors)):
                    _finish_storey(floors[i], lane, springs[i, lane], rate, results[index, i])
                free |= 1 << lane


def integrate_buildings(
    ground: Floats,
    jobs: Structs,
    storeys: Structs,
    skeletons: Structs,
    beta: float,
    totals: Structs,
    results: Structs,
    storey_history: Structs,
    energy_history: Structs,
) -> None:
    """Run `jobs`, filling their rows of `totals`, `results` and, unless empty, the histories.

    `storeys` is indexed [model, storey], and `skeletons` [model, storey, FRAME or DAMPER].
    A few jobs take narrow vectors even where wide ones exist, so as not to pay for idle lanes.
    """
    count, width = storeys.shape[1], NATIVE if len(jobs) > NARROW else NARROW
    _integrate(
        *(ground, jobs, storeys, skeletons, beta, totals, results, storey_history, energy_history),
        allocate(1, BUILDING[width]),
        new_feed(width),
        allocate(count, FLOOR[width]),
        allocate(count, FLAGS),
        allocate((count, width), TRIAL),
        allocate((count, width, 4), SPRING),  # frame and damper, then a saved copy of each
        allocate((count, width), STOREY),
    )
