"""One Newmark step (average acceleration) of a frame, on its present lines.

A floor that moves by y in the step ends it at the velocity 2·y/Δt − v and the acceleration
4·y/Δt² − 4·v/Δt − a. If all velocities stayed as they are, the drifts would change by x₀, and each
storey's shear would lack r to hold the floors at and above it. With the matrices of `tangent`, they
change by x = x₀ + W·r. Since r is no larger than the forces, W's rounding hardly shows in these.
"""

from ..elements.bundles import reversing
from ..elements.devices import commit_devices
from ..elements.fatigue import add_reversal
from ..elements.springs import leaving
from ..simd.compiler import inlined
from ..simd.lanes import (
    any_negative,
    load,
    lowest_lane,
    magnitude,
    raise_peak,
    spread,
    store,
)
from ..simd.structs import WIDE, Array, Structs
from .layout import Members, Row
from .state import COASTING, GAINS, MOVES, Equipment, Floor, Tangent, Workspace
from .tangent import entry_of


@inlined
def load_floors(floors: Array[Floor], ground: float) -> None:
    """Work out what the floors' motion and the ground's new acceleration add to each r."""
    carried = 0.0
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        carried += floor.mass * (floor.acceleration - ground) - floor.mass_dashpot * floor.velocity
        floor.load = carried - floor.dashpot * floor.drift_velocity


@inlined
def _shears_of(space: Workspace, tangent: Tangent, moves: Array[Row]) -> None:
    """Put K times some changes of the drifts in the row GAINS."""
    for g in range(len(space.storeys)):
        gain = spread(0.0, moves[g].lanes)
        for i in range(len(space.floors)):
            gain = gain + entry_of(moves, i) * load(tangent.stiffness[i, g].lanes)
        store(space.moves[GAINS, g].lanes, gain)


@inlined
def solve(space: Workspace, tangent: Tangent) -> int:
    """Work out x and every trial drift; return whether any spring has left its branch."""
    floors, moves, any_leaving = space.floors, space.moves[MOVES], 0
    coasting = space.moves[COASTING]
    _shears_of(space, tangent, coasting)
    for i in range(len(floors)):
        floor, storeys, lane = floors[i], space.storeys[i >> 3], i & 7
        slope = storeys.held_slope[lane] + floor.p_delta
        offset = storeys.spring_offset[lane] + storeys.device_offset[lane]
        beside = offset + slope * (storeys.drift[lane] + entry_of(coasting, i))
        floor.residual = floor.load - beside - floor.start_shear - entry_of(space.moves[GAINS], i)
    for g in range(len(space.storeys)):
        storeys = space.storeys[g]
        move = spread(0.0, storeys.drift)
        for i in range(len(floors)):
            move = move + floors[i].residual * load(tangent.inverse[i, g].lanes)
        move = move + load(coasting[g].lanes)
        trial = load(storeys.drift) + move
        store(moves[g].lanes, move)
        store(storeys.trial_drift, trial)
        storeys.leaving = leaving(storeys, trial - load(storeys.drift), trial, load(storeys.low))
        any_leaving |= storeys.leaving
    for g in range(len(space.hinges)):
        group, per_drift = space.hinges[g], tangent.per_drift[g]
        trial = load(group.start)
        for i in range(len(floors)):
            trial = trial + entry_of(moves, i) * load(per_drift[i].lanes)
        store(group.trial_drift, trial)
        group.leaving = leaving(group, trial - load(group.drift), trial, load(group.low))
        any_leaving |= group.leaving
    return any_leaving


@inlined
def commit_hinges(space: Workspace, members: Members) -> None:
    """Accept the hinges' rotations, and count the peaks and the cycles of their ductility."""
    for g in range(len(space.hinges)):
        group = space.hinges[g]
        trial = load(group.trial_drift)
        ductility = load(group.ductility_offset) + load(group.ductility_slope) * trial
        rise = ductility - load(group.ductility)
        turn = rise * load(group.last_move)  # a pause may count as two turns, which do no damage
        turning = any_negative(turn, turn, turn) & group.counted
        store(group.last_move, rise)
        store(group.drift, trial)
        store(group.start, trial)
        raise_peak(group.peak_ductility, magnitude(ductility))
        while turning:
            lane = lowest_lane(turning)
            turning &= turning - 1
            place = g * WIDE + lane
            curve, damage = members.springs[place : place + 1], space.damage[place : place + 1]
            add_reversal(space.rainflows[place], group.ductility[lane], curve, damage)
        store(group.ductility, ductility)


@inlined
def commit_equipment(space: Workspace, equipment: Equipment, springs: Structs) -> None:
    """Count the storeys' cycles and viscous work in a step that is solved but not committed."""
    frame, floors, guess = space.frame[0], space.floors, space.moves[GAINS]
    for g in range(len(space.storeys)):
        storeys, move = space.storeys[g], space.moves[MOVES, g].lanes
        turning = reversing(storeys) & storeys.counted
        for lane in range(min(WIDE, len(floors) - g * WIDE)):
            i = g * WIDE + lane
            if turning >> lane & 1:
                add_reversal(
                    equipment.rainflows[i], storeys.drift[lane], springs[i], equipment.damage[i]
                )
            velocity = frame.rate * move[lane] - floors[i].drift_velocity
            guess[g].lanes[lane] = floors[i].device_dashpot * velocity
        next_drift, bare_force = load(storeys.trial_drift) + load(move), load(guess[g].lanes)
        work, moved = commit_devices(
            storeys, equipment.devices, equipment.segments, next_drift, bare_force
        )
        store(guess[g].lanes, work)
        for lane in range(WIDE):
            frame.damping += guess[g].lanes[lane]
        frame.stale |= moved


@inlined
def _commit_storeys(space: Workspace, tangent: Tangent) -> None:
    """Accept the drifts, and work out K·x and the next x₀."""
    _shears_of(space, tangent, space.moves[MOVES])
    for g in range(len(space.storeys)):
        storeys, coasting = space.storeys[g], space.moves[COASTING, g].lanes
        drift = load(storeys.trial_drift)
        store(coasting, 2.0 * load(space.moves[MOVES, g].lanes) - load(coasting))
        store(storeys.drift, drift)
        raise_peak(storeys.peak_drift, magnitude(drift))


@inlined
def commit_floors(space: Workspace, tangent: Tangent, ground: float) -> None:
    """Accept the floors' motion, and count the step's energies and peaks."""
    frame, floors = space.frame[0], space.floors
    _commit_storeys(space, tangent)
    rate, worst = frame.rate, 1.0
    moved = velocity = mass_moved = damping = 0.0
    for i in range(len(floors)):
        floor, storeys, lane = floors[i], space.storeys[i >> 3], i & 7
        move, drift = entry_of(space.moves[MOVES], i), storeys.drift[lane]
        moved += move
        mass_moved += floor.mass * moved
        damping += floor.dashpot * move * move + floor.mass_dashpot * moved * moved
        floor.drift_velocity = 0.5 * rate * entry_of(space.moves[COASTING], i)
        velocity += floor.drift_velocity
        floor.acceleration = rate * (velocity - floor.velocity) - floor.acceleration
        floor.velocity, floor.displacement = velocity, floor.displacement + moved
        shear = floor.start_shear + entry_of(space.moves[GAINS], i)
        floor.frame_work += (floor.frame_shear + shear) * move
        floor.frame_shear = floor.start_shear = shear
        shear += storeys.spring_offset[lane] + storeys.spring_slope[lane] * drift
        floor.peak_shear = max(floor.peak_shear, abs(shear))
        floor.peak_displacement = max(floor.peak_displacement, abs(floor.displacement))
        if abs(drift) > worst * floor.collapse_drift:
            frame.fallen, worst = i + 1, abs(drift) / floor.collapse_drift
    force = moment = 0.0
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        force += floor.mass * (floor.acceleration + ground)
        moment += floor.height * force
        floor.peak_acceleration = max(floor.peak_acceleration, abs(floor.acceleration + ground))
        floor.peak_inertia_force = max(floor.peak_inertia_force, abs(force))
        floor.peak_overturning = max(floor.peak_overturning, abs(moment))
    frame.input -= (frame.ground + ground) * mass_moved
    frame.damping += rate * damping
    frame.ground = ground
    frame.peak_input = max(frame.peak_input, frame.input)
    frame.damage = max(frame.damage, frame.input - frame.damping)
