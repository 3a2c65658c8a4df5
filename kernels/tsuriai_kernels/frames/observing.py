"""What is observed of a frame: its history, and its results at the end."""

from ..elements.fatigue import end_count
from ..elements.springs import force_at, slide
from ..elements.unloading import recoverable, unload
from ..layout import FRAME, Histories, StoreyResult, Totals
from ..simd.compiler import inlined, inner
from ..simd.structs import WIDE, Array, Floats, Structs
from .layout import EndResult, Members
from .starting import first_damper
from .state import Equipment, Tangent, Workspace
from .step import solve
from .tangent import follow_lines, start_afresh


@inlined
def _kinetic_energy(space: Workspace) -> float:
    energy = 0.0
    for i in range(len(space.floors)):
        energy += 0.5 * space.floors[i].mass * space.floors[i].velocity ** 2
    return energy


@inlined
def _frame_recoverable(space: Workspace, members: Members, i: int) -> float:
    """Return Q²/2K of a storey's members, or all their work for as long as none has yielded."""
    floor = space.floors[i]
    if not space.frame[0].has_yielded:
        return floor.frame_work / 2
    return floor.frame_shear**2 / (2 * members.storey_stiffness[i])


@inner
def _energies(springs: Structs, place: int, spare: int, drift: float) -> tuple[float, float]:
    """Return a spring's work and its recoverable energy, and leave it as it is."""
    springs[spare] = springs[place]
    slide(springs[spare], drift)
    return springs[spare].work, recoverable(springs[place], drift, springs[spare:])


@inner
def note_history(space: Workspace, members: Members, kept: Histories, row: int) -> None:
    """Fill a row of the histories with the present state."""
    frame = space.frame[0]
    kept.input[row], kept.damping[row] = frame.input / 2, frame.damping / 2
    kept.kinetic[row] = _kinetic_energy(space)
    for i in range(len(space.floors)):
        floor, storeys, lane = space.floors[i], space.storeys[i >> 3], i & 7
        drift = kept.drift[row, i] = storeys.drift[lane]
        kept.acceleration[row, i] = floor.acceleration + frame.ground
        kept.frame_force[row, i] = floor.frame_shear
        kept.damper_force[row, i] = storeys.spring_offset[lane] + storeys.spring_slope[lane] * drift
        kept.viscous_force[row, i] = storeys.viscous_force[lane]


@inner
def note_ends(space: Workspace, members: Members, ends: Array[EndResult]) -> None:
    """End the hinges' counts of cycles, and fill in their results."""
    for place in range(len(members.hinges)):
        if members.hinges[place].end < 0:
            continue
        group, lane, end = space.hinges[place >> 3], place & 7, ends[members.hinges[place].end]
        curve, damage = members.springs[place : place + 1], space.damage[place : place + 1]
        end_count(space.rainflows[place], group.ductility[lane], curve, damage)
        end.ductility, end.damage = group.peak_ductility[lane], damage[0]
        spare = space.frame[0].first_spare
        end.work, end.recoverable = _energies(space.springs, place, spare, group.drift[lane])


@inner
def note_results(
    space: Workspace,
    members: Members,
    totals: Totals,
    results: Array[StoreyResult],
    spring_energy: Floats,
    springs: Structs,
) -> None:
    """Fill in the zeroed results of a run, and the plastic energy of each storey's dampers."""
    frame = space.frame[0]
    totals.input, totals.peak_input = frame.input / 2, frame.peak_input / 2
    totals.damping, totals.damage = frame.damping / 2, frame.damage / 2
    totals.kinetic, totals.collapsed = _kinetic_energy(space), frame.fallen
    for i in range(len(space.floors)):
        floor, storeys, lane, result = space.floors[i], space.storeys[i >> 3], i & 7, results[i]
        result.peak_drift, result.final_drift = storeys.peak_drift[lane], storeys.drift[lane]
        result.peak_shear, result.peak_acceleration = floor.peak_shear, floor.peak_acceleration
        result.peak_displacement = floor.peak_displacement
        result.peak_inertia_force = floor.peak_inertia_force
        result.peak_overturning = floor.peak_overturning
        result.viscous_work = storeys.viscous_work[lane] / 2
        result.peak_viscous_force = storeys.peak_viscous_force[lane]
        result.frame_work = floor.frame_work / 2
        result.frame_recoverable = _frame_recoverable(space, members, i)
        own = space.owns[len(space.hinges) + (i >> 3), lane]
        dampers = int(own.end_spring - own.first_spring)
        slot = first_damper(springs[i], springs.shape[1]) if dampers else 0
        for k in range(dampers):
            place = int(own.first_spring) + k
            work, stored = _energies(space.springs, place, frame.first_spare, storeys.drift[lane])
            result.damper_work += work
            result.damper_recoverable += stored
            spring_energy[i, slot + k] = work - stored


@inner
def note_damage(
    space: Workspace, equipment: Equipment, springs: Structs, results: Array[StoreyResult]
) -> None:
    """End the storeys' counts of cycles, and note the largest Miner's sum of each role."""
    for i in range(len(space.floors)):
        damage, result = equipment.damage[i], results[i]
        end_count(equipment.rainflows[i], result.final_drift, springs[i], damage)
        for slot in range(len(damage)):
            if springs[i, slot].role == FRAME:
                result.frame_damage = max(result.frame_damage, damage[slot])
            else:
                result.damper_damage = max(result.damper_damage, damage[slot])


@inlined
def _unloading_slope(springs: Structs, place: int, spare: int, drift: float) -> float:
    """Return the slope from a spring's point to where its rule would bring its force to zero."""
    springs[spare] = springs[place]
    first, rest = springs[place].stiffness, unload(springs[spare : spare + 1], 0.0, drift)[0]
    secant = force_at(springs[place], drift) / (drift - rest)
    return secant if 0 < secant < first * (1 - 1e-6) else first


@inner
def note_residuals(
    space: Workspace, tangent: Tangent, members: Members, results: Array[StoreyResult]
) -> None:
    """Take away the floors' inertia and all viscous forces, and note where the frame then rests.

    Each spring goes along its own secant of unloading. This spoils the run's state.
    """
    spare = int(space.frame[0].first_spare)
    for place in range(len(space.groups) * WIDE):
        group, lane, own = space.groups[place >> 3], place & 7, space.owns[place >> 3, place & 7]
        drift, slope = group.drift[lane], 0.0
        for k in range(own.first_spring, own.end_spring):
            slope += _unloading_slope(space.springs, int(k), spare, drift)
        group.spring_offset[lane] += (group.spring_slope[lane] - slope) * drift
        group.spring_slope[lane] = slope
        group.device_slope[lane] = group.device_offset[lane] = 0.0
        if place < len(members.hinges):  # the new line passes through the point of the old
            group.held_slope[lane], group.held_offset[lane] = slope, group.spring_offset[lane]
    for i in range(len(space.floors)):
        space.floors[i].inertia = space.floors[i].dashpot = space.floors[i].load = 0.0
    start_afresh(space, tangent, members)
    follow_lines(space, tangent, members)
    solve(space, tangent)
    for i in range(len(space.floors)):
        results[i].residual_drift = space.storeys[i >> 3].trial_drift[i & 7]
