"""Time histories of one frame."""

from ..elements.bundles import keep_trials
from ..layout import BuildingJob, Histories, Models, Totals
from ..simd.compiler import entry, inlined, inner
from ..simd.structs import Array, Floats, Structs
from .layout import Members
from .observing import note_damage, note_ends, note_history, note_residuals, note_results
from .search import shift
from .starting import new_equipment, new_tangent, new_workspace, start_equipment, start_frame
from .state import Equipment, Tangent, Workspace
from .step import commit_equipment, commit_floors, commit_hinges, load_floors, solve
from .tangent import follow_lines


@inlined
def _step(
    space: Workspace,
    tangent: Tangent,
    equipment: Equipment | None,
    members: Members,
    springs: Structs,
    ground: float,
) -> None:
    """Take one step, to the ground acceleration given."""
    frame, rounds = space.frame[0], 0
    load_floors(frame, space.floors, ground)
    while True:
        if frame.stale:
            follow_lines(space, tangent, members)
        if not shift(space, equipment, members.hinges, solve(space, tangent), rounds):
            break
        frame.stale, rounds = 1, rounds + 1
    if equipment is not None:
        commit_equipment(space, equipment, springs)
    commit_hinges(space, members)
    commit_floors(space, tangent, ground)
    if rounds:
        keep_trials(frame, space.groups, space.owns, space.springs)
        for plane in range(len(members.planes)):
            frame.has_yielded |= tangent.softened_count[plane]


@inner
def _run(
    space: Workspace,
    tangent: Tangent,
    equipment: Equipment | None,
    members: Members,
    springs: Structs,
    job: BuildingJob,
    ground: Floats,
    histories: Histories,
) -> int:
    """Take a job's steps, or stop after one that ends in a collapse; return the steps taken."""
    sample, substep, fraction = job.start, 0, 1.0 / job.substeps
    for step in range(1, job.steps + 1):
        substep += 1
        if substep == job.substeps:
            sample, substep = sample + 1, 0
        rise = (ground[sample + 1] - ground[sample]) * fraction
        _step(
            space,
            tangent,
            equipment,
            members,
            springs,
            job.ground_scale * (ground[sample] + rise * substep),
        )
        if len(histories.input):
            note_history(space, members, histories, job.history_row + step)
        if space.frame[0].fallen:
            return step
    return job.steps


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
        first = job.ground_scale * ground[job.start]
        start_frame(space, tangent, members, storeys, springs, job.step, first)
        steps = _run(space, tangent, equipment, members, springs, job, ground, histories)
        totals[index].steps = steps
        note_results(space, members, totals[index], result, spring_energy[job.row], springs)
        note_ends(space, members, ends[job.row])
        if equipment is not None:
            note_damage(space, equipment, springs, result)
        note_residuals(space, tangent, members, result)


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
