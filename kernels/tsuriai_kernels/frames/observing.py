"""What is observed of a frame: its history, and its results at the end."""

from math import inf

from ..elements.fatigue import end_count
from ..elements.springs import force_at
from ..elements.unloading import energies, unload
from ..layout import FRAME, Histories, StoreyResult, Totals
from ..simd.compiler import inlined, inner
from ..simd.structs import WIDE, Array, Floats, Structs
from .layout import EndResult, Members
from .starting import first_damper
from .state import Equipment, Workspace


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
        kept.viscous_force[row, i], kept.velocity[row, i] = (
            storeys.viscous_force[lane],
            floor.velocity,
        )
        plastic = floor.frame_work / 2 - _frame_recoverable(space, members, i)
        own = space.owns[len(space.hinges) + (i >> 3), lane]
        for k in range(own.first_spring, own.end_spring):
            plastic += energies(space.springs[k], drift, space.springs[frame.first_spare :])[1]
        kept.plastic_energy[row, i] = plastic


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
        spare = space.springs[space.frame[0].first_spare :]
        end.plastic_energy = energies(space.springs[place], group.drift[lane], spare)[1]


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
            spring, spare = (
                space.springs[int(own.first_spring) + k],
                space.springs[frame.first_spare :],
            )
            work, spring_energy[i, slot + k] = energies(spring, storeys.drift[lane], spare)
            result.damper_work += work
            result.damper_recoverable += work - spring_energy[i, slot + k]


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


@inner
def let_go(space: Workspace, equipment: Equipment | None) -> None:
    """Take away the masses and all viscous forces, so that one more step brings the frame to rest.

    Each hinge is put on the line from its point to where its rule would bring its moment to zero,
    and the storeys' dampers follow their rules. This spoils the run's state.
    """
    frame = space.frame[0]
    spare = space.springs[frame.first_spare :]
    for place in range(len(space.hinges) * WIDE):
        group, lane, spring = space.hinges[place >> 3], place & 7, space.springs[place]
        drift, slope, spare[0] = group.drift[lane], spring.stiffness, spring
        secant = force_at(spring, drift) / (drift - unload(spare[:1], 0.0, drift)[0])
        slope = secant if 0 < secant < slope * (1 - 1e-6) else slope
        group.spring_offset[lane] += (group.spring_slope[lane] - slope) * drift
        group.held_offset[lane] = group.spring_offset[lane]  # no moment changes at this point
        group.held_slope[lane] = group.spring_slope[lane] = slope
        group.low[lane], group.high[lane], group.direction[lane] = -inf, inf, 0.0
    for i in range(len(space.floors)):
        floor, storeys, lane = space.floors[i], space.storeys[i >> 3], i & 7
        floor.mass = floor.inertia = floor.dashpot = floor.mass_dashpot = 0.0
        storeys.device_slope[lane] = storeys.device_offset[lane] = 0.0
        if equipment is not None:
            for k in range(storeys.first_device, storeys.first_device + storeys.device_count):
                equipment.devices[k].low[lane], equipment.devices[k].high[lane] = -inf, inf
    frame.stale, frame.wear = 1, inf
