"""Time histories of shear buildings. A lane that ends takes the next job."""

from ..elements.bundles import keep_trials, shift_bundles
from ..elements.devices import shift_devices, solve_devices
from ..layout import BuildingJob, Histories, Models, Totals
from ..simd.compiler import entry_in_lanes, inner
from ..simd.feed import IDLE, Feed, fill, new_feed, row_at, take_job
from ..simd.lanes import NATIVE, above, load, lowest_lane
from ..simd.structs import NARROW, Array, Floats, Structs
from .bending import advance_bending
from .bending_ends import note_bending, note_bending_history, start_bending, watch_bending
from .collapse import follow_strengths
from .observing import (
    count_reversals,
    fallen_storey,
    note_damage,
    note_history,
    note_results,
    watch_drifts,
)
from .starting import new_equipment, new_workspace, start_building, start_equipment
from .state import Bend, Equipment, Workspace
from .step import (
    can_collapse,
    commit,
    condense,
    count_devices,
    count_mass_dashpots,
    load_mass_dashpots,
    past_collapse,
    solve,
)


@inner
def _advance(
    space: Workspace,
    equipment: Equipment | None,
    models: Models,
    feed: Feed,
    beta: float,
    count: int,
) -> int:
    """Take `count` steps, or stop after one that ends in a collapse; return the steps taken."""
    building, floors = space.building[0], space.floors
    storeys, springs = space.storeys, space.springs
    stale, has_mass_damping = True, above(load(floors[0].mass_dashpot), 0.0) != 0
    may_fall = can_collapse(floors)
    for step in range(count):
        ground = load(building.ground_scale) * row_at(feed, step + 1, feed.together != 0)
        if has_mass_damping:
            load_mass_dashpots(floors, ground)
        rounds = 0
        while True:
            if stale or has_mass_damping:
                condense(floors, beta)
            moved = solve(floors, beta, ground)
            if moved:
                moved = shift_bundles(building, floors, storeys, springs, rounds)
            if equipment is not None:  # noqa: SIM102  (Numba prunes only a bare test for None)
                if solve_devices(floors, equipment.devices) or rounds:
                    devices, segments = equipment.devices, equipment.segments
                    moved = shift_devices(floors, storeys, devices, segments, rounds, moved)
            stale = moved != 0
            if not stale:
                break
            rounds += 1
        if has_mass_damping:
            count_mass_dashpots(building, floors)
        if equipment is not None:
            count_reversals(building, floors, models, equipment)
            stale = count_devices(building, floors, equipment, ground)
        commit(building, floors, ground)
        if rounds:
            stale |= keep_trials(building, floors, storeys, springs)
            if building.has_spent | building.watched:
                follow_strengths(space, models)
                may_fall = True
        if may_fall and past_collapse(floors):
            return step + 1
    return count


@entry_in_lanes
def _integrate(
    ground: Floats,
    jobs: Array[BuildingJob],
    models: Models,
    beta: float,
    totals: Array[Totals],
    results: Structs,
    spring_energy: Floats,
    histories: Histories,
    feeds: Array[Feed],
    space: Workspace,
    equipment: Equipment | None,
    bends: Array[Bend] | None,
) -> None:
    feed, keeps_histories = feeds[0], len(histories.input) > 0
    taken, free_lanes = 0, (1 << len(feed.job)) - 1
    while True:
        while free_lanes:
            lane = lowest_lane(free_lanes)
            job = jobs[take_job(feed, lane, len(jobs), taken)]
            ground_scale = 0.0 if feed.job[lane] == IDLE else job.ground_scale
            start_building(space, models, lane, job, ground_scale, ground[job.start], beta)
            if equipment is not None:
                start_equipment(space, models, equipment, lane, job)
            if bends is not None:
                start_bending(bends, models, lane, job)
            taken, free_lanes = taken + 1, free_lanes & (free_lanes - 1)
        count = fill(feed, jobs, ground, keeps_histories, False)
        if count == 0:
            return
        for lane in range(len(feed.job)):
            if feed.job[lane] != IDLE and feed.done[lane] < jobs[feed.job[lane]].watch_from:
                count = min(count, jobs[feed.job[lane]].watch_from - feed.done[lane])
        if bends is not None:
            count = advance_bending(space, bends, equipment, models, feed, count)
        else:
            count = _advance(space, equipment, models, feed, beta, count)
        for lane in range(len(feed.job)):
            index = feed.job[lane]
            if index == IDLE:
                continue
            feed.done[lane] += count
            if feed.done[lane] == jobs[index].watch_from:
                watch_drifts(space.floors, lane)
                if bends is not None:
                    watch_bending(bends, lane)
            if keeps_histories:
                row = jobs[index].history_row + feed.done[lane]
                note_history(space, models, lane, histories, row)
                if bends is not None:
                    note_bending_history(bends, lane, histories, row, jobs[index].step)
            fallen = fallen_storey(space.floors, lane)
            if fallen or feed.done[lane] == jobs[index].steps:
                totals[index].steps, totals[index].collapsed = feed.done[lane], fallen
                energies = spring_energy[jobs[index].row]
                note_results(space, models, lane, totals[index], results[index], energies)
                if equipment is not None:
                    note_damage(space, models, equipment, lane, results[index])
                if bends is not None:
                    note_bending(bends, lane, totals[index], results[index])
                free_lanes |= 1 << lane


def integrate_buildings(
    ground: Floats,
    jobs: Structs,
    models: Models,
    beta: float,
    totals: Structs,
    results: Structs,
    spring_energy: Floats,
    histories: Histories,
    *,
    bending: bool,
) -> None:
    """Run `jobs`, filling their zeroed rows of `totals`, `results` and any `histories`.

    `spring_energy` takes each spring's plastic energy, by a job's `row`, storey and slot. With
    `bending`, the models' storeys bend and their soil gives.

    A few jobs take narrow vectors even where wide ones exist, so as not to pay for idle lanes.
    """
    width = NATIVE if len(jobs) > NARROW else NARROW
    space = new_workspace(models, width)
    equipment = new_equipment(models, space, width)
    feeds = new_feed(width)
    found = totals, results, spring_energy, histories
    bends = Bend.array(len(space.floors) + 2, width) if bending else None
    _integrate(ground, jobs, models, beta, *found, feeds, space, equipment, bends)
