"""What is observed of a building: its cycles, its history, and its results at the end."""

from ..elements.bundles import note_peaks, reversing
from ..elements.fatigue import add_reversal, end_count
from ..elements.springs import force_at, slide
from ..elements.unloading import come_to_rest, energies, recoverable
from ..layout import FRAME, Histories, Models, StoreyResult, Totals
from ..simd.compiler import inlined, inner
from ..simd.lanes import lowest_lane
from ..simd.structs import Array, Floats, Structs
from .state import Building, Equipment, Floor, Workspace


@inlined
def count_reversals(
    building: Building, floors: Array[Floor], models: Models, equipment: Equipment
) -> None:
    """Pass on the reversals of drift in a step whose branches are found, before it is committed."""
    for i in range(len(floors)):
        floor = floors[i]
        if not floor.counts_cycles:
            continue
        turning = reversing(floor)
        while turning:
            lane = lowest_lane(turning)
            turning &= turning - 1
            springs, damage = models.springs[building.model[lane], i], equipment.damage[i, lane]
            add_reversal(equipment.rainflows[i, lane], floor.drift[lane], springs, damage)


@inner
def _kinetic_energy(building: Building, floors: Array[Floor], lane: int) -> float:
    """Return a lane's kinetic energy after a committed step."""
    energy, predicted_velocity = 0.0, 0.5 * building.ground[lane]
    for i in range(len(floors)):
        predicted_velocity += floors[i].predicted_velocity[lane]
        velocity = predicted_velocity - 0.5 * floors[i].acceleration[lane]
        energy += 0.5 * floors[i].mass[lane] * velocity * velocity
    return energy * building.per_step_squared[lane]


@inner
def note_history(space: Workspace, models: Models, lane: int, kept: Histories, row: int) -> None:
    """Fill a row of the histories with a lane's present state."""
    building = space.building[0]
    kept.input[row] = building.input[lane] / 2
    kept.damping[row] = building.damping[lane] / 2
    kept.kinetic[row] = _kinetic_energy(building, space.floors, lane)
    predicted_velocity, per_step = (
        0.5 * building.ground[lane],
        building.per_step_squared[lane] ** 0.5,
    )
    spare = space.springs[building.first_spare :]
    for i in range(len(space.floors)):
        floor, storey = space.floors[i], space.storeys[i, lane]
        kept.drift[row, i] = floor.drift[lane]
        kept.acceleration[row, i] = floor.acceleration[lane] * building.per_step_squared[lane]
        predicted_velocity += floor.predicted_velocity[lane]
        kept.velocity[row, i] = (predicted_velocity - 0.5 * floor.acceleration[lane]) * per_step
        if floor.has_devices:
            kept.viscous_force[row, i] = floor.viscous_force[lane]
        for slot in range(models.storeys[building.model[lane], i].spring_count):
            is_frame = models.springs[building.model[lane], i, slot].role == FRAME
            forces = kept.frame_force if is_frame else kept.damper_force
            spring = space.springs[storey.first_spring + slot]
            forces[row, i] += force_at(spring, floor.drift[lane])
            kept.plastic_energy[row, i] += energies(spring, floor.drift[lane], spare)[1]


@inner
def watch_drifts(floors: Array[Floor], lane: int) -> None:
    """Start a lane's peak drifts again, from the present drifts."""
    for i in range(len(floors)):
        floor = floors[i]
        note_peaks(floor)
        floor.branch_max[lane] = floor.branch_min[lane] = floor.drift[lane]
        floor.peak_drift[lane] = abs(floor.drift[lane])


@inner
def fallen_storey(floors: Array[Floor], lane: int) -> int:
    """Return the storey, from 1, that is farthest past its collapse drift, or 0."""
    storey, worst = 0, 0.0
    for i in range(len(floors)):
        drift, limit = abs(floors[i].drift[lane]), max(floors[i].collapse_drift[lane], 1e-30)
        if drift > limit and drift / limit > worst:
            storey, worst = i + 1, drift / limit
    return storey


@inlined
def _note_springs(
    floor: Floor,
    lane: int,
    live: Structs,
    spare: Structs,
    given: Structs,
    result: StoreyResult,
    plastic: Floats,
) -> None:
    """Add up each role's work and recoverable energy, and find the residual drift."""
    drift = floor.drift[lane]
    for slot in range(len(live)):
        slide(live[slot], drift)
        stored = recoverable(live[slot], drift, spare)
        plastic[slot] = live[slot].work - stored
        if given[slot].role == FRAME:
            result.frame_work += live[slot].work
            result.frame_recoverable += stored
        else:
            result.damper_work += live[slot].work
            result.damper_recoverable += stored
    result.residual_drift = come_to_rest(live, floor.p_delta[lane], drift)[0]


@inlined
def note_results(
    space: Workspace,
    models: Models,
    lane: int,
    totals: Totals,
    results: Array[StoreyResult],
    spring_energy: Floats,
) -> None:
    """Fill in the zeroed results of a lane's run, which spoils its springs."""
    building, displacement = space.building[0], 0.0
    per_step_squared = building.per_step_squared[lane]
    totals.input = building.input[lane] / 2
    totals.peak_input = building.peak_input[lane] / 2
    totals.damping = building.damping[lane] / 2
    totals.damage = building.damage[lane] / 2
    totals.kinetic = _kinetic_energy(building, space.floors, lane)
    for i in range(len(space.floors)):
        floor, storey, result = space.floors[i], space.storeys[i, lane], results[i]
        note_peaks(floor)
        displacement += floor.drift[lane]
        result.peak_drift = floor.peak_drift[lane]
        result.final_drift = floor.drift[lane]
        result.peak_shear = floor.peak_shear[lane]
        result.peak_acceleration = floor.peak_acceleration[lane] * per_step_squared
        result.peak_displacement = max(floor.peak_displacement[lane], abs(displacement))
        result.peak_inertia_force = floor.peak_inertia_force[lane] * per_step_squared
        result.peak_overturning = floor.peak_overturning[lane] * per_step_squared
        result.viscous_work = floor.viscous_work[lane] / 2
        result.peak_viscous_force = floor.peak_viscous_force[lane]
        live = space.springs[storey.first_spring : storey.end_spring]
        spare = space.springs[building.first_spare :]
        given = models.springs[building.model[lane], i]
        _note_springs(floor, lane, live, spare, given, result, spring_energy[i])


@inlined
def note_damage(
    space: Workspace, models: Models, equipment: Equipment, lane: int, results: Array[StoreyResult]
) -> None:
    """End a lane's counts of cycles, and note the largest Miner's sum of each role."""
    for i in range(len(space.floors)):
        springs = models.springs[space.building[0].model[lane], i]
        damage, result = equipment.damage[i, lane], results[i]
        end_count(equipment.rainflows[i, lane], space.floors[i].drift[lane], springs, damage)
        for slot in range(len(springs)):
            if springs[slot].role == FRAME:
                result.frame_damage = max(result.frame_damage, damage[slot])
            else:
                result.damper_damage = max(result.damper_damage, damage[slot])
