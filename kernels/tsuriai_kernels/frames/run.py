"""Time histories of one frame."""

from math import inf, nan

from ..elements.bundles import keep_trials
from ..layout import BuildingJob, Histories, Models, Totals
from ..simd.compiler import entry, inlined
from ..simd.lanes import load, magnitude, store
from ..simd.structs import Array, Floats, Structs
from .layout import Members
from .observing import let_go, note_damage, note_ends, note_history, note_results
from .search import shift
from .starting import new_equipment, new_tangent, new_workspace, start_equipment, start_frame
from .state import Equipment, Tangent, Workspace
from .step import commit_equipment, commit_floors, commit_hinges, load_floors, solve
from .tangent import follow_lines

# A search that softens a joint and stiffens it again, round after round, multiplies the rounding.
_SOUND_ROUNDS = 8


@inlined
def _ground_at(job: BuildingJob, ground: Floats, sample: int, substep: int) -> float:
    """Return the ground's acceleration so many steps after a sample."""
    rise = (ground[sample + 1] - ground[sample]) * (1.0 / job.substeps)
    return job.ground_scale * (ground[sample] + rise * substep)


@inlined
def _advance(
    space: Workspace,
    tangent: Tangent,
    equipment: Equipment | None,
    members: Members,
    springs: Structs,
    ground: float,
) -> None:
    """Take one step, to the ground acceleration given."""
    frame, rounds = space.frame[0], 0
    frame.snaps = 0
    load_floors(space.floors, ground)
    while True:
        if frame.stale:
            follow_lines(space, tangent, members)
        if not shift(space, equipment, members.hinges, solve(space, tangent), rounds):
            break
        frame.stale, rounds = 1, rounds + 1
        if rounds > _SOUND_ROUNDS:
            frame.wear = inf
    if equipment is not None:
        commit_equipment(space, equipment, springs)
    commit_hinges(space, members)
    commit_floors(space, tangent, ground)
    if rounds:
        keep_trials(frame, space.groups, space.owns, space.springs)
        for plane in range(len(members.planes)):
            frame.has_yielded |= tangent.softened_count[plane]


@entry
def _integrate(
    ground: Floats,
    jobs: Array[BuildingJob],
    models: Models,
    members: Members,
    totals: Array[Totals],
    results: Structs,
    spring_energy: Floats,
    ends: Structs,
    histories: Histories,
    space: Workspace,
    tangent: Tangent,
    equipment: Equipment | None,
) -> None:
    for index in range(len(jobs)):
        job, result = jobs[index], results[index]
        storeys, springs = models.storeys[job.model], models.springs[job.model]
        if equipment is not None:
            start_equipment(space, equipment, models, job.model, job.step)
        sample, substep, step = job.start, 0, 0
        start_frame(space, members, storeys, springs, job.step, _ground_at(job, ground, sample, 0))
        while True:
            has_ended = step == job.steps or space.frame[0].fallen != 0
            if has_ended:
                totals[index].steps = step
                note_results(space, members, totals[index], result, spring_energy[job.row], springs)
                note_ends(space, members, ends[job.row])
                if equipment is not None:
                    note_damage(space, equipment, springs, result)
                let_go(space, equipment)
            else:
                step, substep = step + 1, substep + 1
                if substep == job.substeps:
                    sample, substep = sample + 1, 0
            acceleration = _ground_at(job, ground, sample, substep)
            _advance(space, tangent, equipment, members, springs, acceleration)
            if has_ended:
                break
            for g in range(len(space.storeys) if step == job.watch_from else 0):
                store(space.storeys[g].peak_drift, magnitude(load(space.storeys[g].drift)))
            if len(histories.input):
                note_history(space, members, histories, job.history_row + step)
        for i in range(len(result)):
            rest = space.storeys[i >> 3].drift[i & 7]
            result[i].residual_drift = nan if space.frame[0].fallen else rest


def integrate_frame(
    ground: Floats,
    jobs: Structs,
    models: Models,
    members: Members,
    totals: Structs,
    results: Structs,
    spring_energy: Floats,
    ends: Structs,
    histories: Histories,
) -> None:
    """Run `jobs` of one model, whose members are given, and fill their zeroed rows of results.

    `spring_energy` and `ends` are of all jobs, and each job names its `row` in them.
    """
    model = int(jobs["model"][0])
    space = new_workspace(members, models.springs[model])
    room = space, new_tangent(members), new_equipment(models, model, space)
    _integrate(
        ground, jobs, models, members, totals, results, spring_energy, ends, histories, *room
    )
