"""One Newmark step (γ = ½) of shear buildings, one in each lane, on their current branches.

Time is counted in steps, so velocities and accelerations are lengths. The unknowns are the
floors' absolute accelerations Y, with the ground's as Y_0. With ΔY = Y_i − Y_i−1, a storey ends
the step at the drift z + β·ΔY and the velocity w + ΔY/2. Then the predictors move on: w += ΔY, and
z += w.

A storey's force at the step's end is thus F + G·ΔY, and a floor's own is D·Y + R. Condensing
from the roof down, the floors from i up resist with Z_i = D_i + Z_i+1·L_i+1, where H = 1/(Z + G)
and L = G·H. Then Y_i = H_i·e_i + L_i·Y_i−1, with the loads e_i = F_i+1 + L_i+1·e_i+1 − R_i − F_i.
"""

from math import inf

from ..elements.devices import commit_devices
from ..elements.springs import leaving
from ..simd.compiler import inlined
from ..simd.lanes import (
    Vector,
    above,
    larger,
    load,
    lower_trough,
    magnitude,
    raise_peak,
    smaller,
    spread,
    store,
)
from ..simd.structs import Array
from .state import Building, Equipment, Floor


@inlined
def _add_lines(floor: Floor) -> None:
    """Add up the lines of a storey's springs, P-delta and Maxwell devices."""
    slope = load(floor.spring_slope) + load(floor.p_delta) + load(floor.device_slope)
    store(floor.stiffness, slope)
    store(floor.offset, load(floor.spring_offset) + load(floor.device_offset))


@inlined
def _condense_load(floor: Floor, drift: Vector, velocity: Vector, from_above: Vector) -> Vector:
    """Set a floor's H·e, given its predictors; return the load that it hands down."""
    force = load(floor.dashpot) * velocity + (load(floor.stiffness) * drift + load(floor.offset))
    floor_load = from_above - force
    store(floor.free_acceleration, load(floor.flexibility) * floor_load)
    return load(floor.transmissibility) * floor_load + force


@inlined
def condense(floors: Array[Floor], beta: float) -> None:
    """Work out the loads, and the factors of stale storeys and below, as far as a bit changes."""
    passed_inertia = handed_down = spread(0.0, floors[0].drift)
    changed = 0
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        if changed | floor.stale:
            _add_lines(floor)
            coupling = beta * load(floor.stiffness) + 0.5 * load(floor.dashpot)  # G
            flexibility = 1.0 / (load(floor.inertia) + coupling + passed_inertia)
            passed_inertia = (load(floor.inertia) + passed_inertia) * coupling * flexibility
            changed = above(magnitude(passed_inertia - load(floor.passed_inertia)), 0.0)
            store(floor.flexibility, flexibility)
            store(floor.transmissibility, coupling * flexibility)
            store(floor.passed_inertia, passed_inertia)
            floor.stale = 0
        else:
            passed_inertia = load(floor.passed_inertia)
        drift, velocity = load(floor.predicted_drift), load(floor.predicted_velocity)
        handed_down = handed_down - load(floor.mass_dashpot_load)
        handed_down = _condense_load(floor, drift, velocity, handed_down)


@inlined
def solve(floors: Array[Floor], beta: float, ground: Vector) -> int:
    """Work out each Y, from the ground up; return the lanes in which a storey left its branches.

    Being the one pass that goes upward, it also adds up the displacements of the last step.
    """
    below, any_leaving = ground, 0
    displacement = spread(0.0, floors[0].drift)
    for i in range(len(floors)):
        floor = floors[i]
        acceleration = load(floor.transmissibility) * below + load(floor.free_acceleration)
        drift = load(floor.drift)
        trial_drift = beta * (acceleration - below) + load(floor.predicted_drift)
        store(floor.acceleration, acceleration)
        store(floor.trial_drift, trial_drift)
        floor.leaving = leaving(floor, trial_drift - drift, trial_drift, load(floor.low))
        any_leaving |= floor.leaving
        displacement = displacement + drift
        raise_peak(floor.peak_displacement, magnitude(displacement))
        below = acceleration
    return any_leaving


@inlined
def add_energies(building: Building, ground: Vector, mass_moved: Vector, damping: Vector) -> None:
    """Count a step's input, from its Σm·Δu, and the doubled work of its dashpots."""
    ground_sum = (load(building.ground) + ground) * load(building.per_step_squared)
    energy = load(building.input) - ground_sum * mass_moved
    damping = load(building.damping) + damping
    store(building.ground, ground)
    store(building.input, energy)
    store(building.damping, damping)
    raise_peak(building.peak_input, energy)
    raise_peak(building.damage, energy - damping)


@inlined
def inertia_down_to(
    floor: Floor, acceleration: Vector, force: Vector, moment: Vector
) -> tuple[Vector, Vector]:
    """Add a floor to the inertia force of those above, and to its moment at the storey's foot."""
    force = force + load(floor.mass) * acceleration
    return force, moment + load(floor.height) * force


@inlined
def _raise_inertia_peaks(building: Building, floors: Array[Floor]) -> None:
    """Raise the peaks that the floors' accelerations make, and with them the building's `calm`."""
    force = moment = excess = spread(0.0, building.calm)
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        acceleration = load(floor.acceleration)
        force, moment = inertia_down_to(floor, acceleration, force, moment)
        excess = larger(magnitude(acceleration) - load(floor.peak_acceleration), excess)
        excess = larger(magnitude(force) - load(floor.peak_inertia_force), excess)
        excess = larger(magnitude(moment) - load(floor.peak_overturning), excess)
    if not above(excess, 0.0):  # few steps set a new peak, and testing costs less than storing
        return
    force = moment = lever = spread(0.0, building.calm)
    calm = spread(inf, building.calm)
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        acceleration = load(floor.acceleration)
        force, moment = inertia_down_to(floor, acceleration, force, moment)
        raise_peak(floor.peak_acceleration, magnitude(acceleration))
        raise_peak(floor.peak_inertia_force, magnitude(force))
        raise_peak(floor.peak_overturning, magnitude(moment))
        lever = lever + load(floor.height) * load(floor.mass_above)
        calm = smaller(calm, load(floor.peak_inertia_force) / load(floor.mass_above))
        calm = smaller(
            calm, smaller(load(floor.peak_acceleration), load(floor.peak_overturning) / lever)
        )
    store(building.calm, calm * (1 - 1e-9))  # a margin for rounding


@inlined
def commit(building: Building, floors: Array[Floor], ground: Vector) -> None:
    """Accept the step, and work out the next one's loads but for R."""
    mass_moved = damping = handed_down = shaking = spread(0.0, building.ground)
    store(building.trial_ground, ground)  # so that the loop chooses a field, and loads once
    acceleration = load(floors[len(floors) - 1].acceleration)
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        below = load(floors[i - 1].acceleration if i > 0 else building.trial_ground)
        relative, drift = acceleration - below, load(floor.trial_drift)
        dashpot_force = load(floor.dashpot) * (0.5 * relative + load(floor.predicted_velocity))
        predicted_velocity = load(floor.predicted_velocity) + relative
        predicted_drift = load(floor.predicted_drift) + predicted_velocity
        handed_down = _condense_load(floor, predicted_drift, predicted_velocity, handed_down)
        move = drift - load(floor.drift)
        damping = damping + (load(floor.dashpot_force) + dashpot_force) * move
        mass_moved = mass_moved + load(floor.mass_above) * move
        store(floor.drift, drift)
        store(floor.predicted_drift, predicted_drift)
        store(floor.predicted_velocity, predicted_velocity)
        store(floor.dashpot_force, dashpot_force)
        raise_peak(floor.branch_max, drift)
        lower_trough(floor.branch_min, drift)
        shaking, acceleration = larger(magnitude(acceleration), shaking), below
    add_energies(building, ground, mass_moved, damping)
    if above(shaking, load(building.calm)):
        _raise_inertia_peaks(building, floors)


@inlined
def count_devices(
    building: Building, floors: Array[Floor], equipment: Equipment, ground: Vector
) -> bool:
    """Commit the devices of a step that is solved but not committed; return if a slope changed."""
    maxwell_work, changed = spread(0.0, building.ground), 0
    for i in range(len(floors)):
        floor = floors[i]
        if not floor.has_devices:
            continue
        below = load(floors[i - 1].acceleration) if i > 0 else ground
        relative, velocity = load(floor.acceleration) - below, load(floor.predicted_velocity)
        work, moved = commit_devices(
            floor,
            equipment.devices,
            equipment.segments,
            load(floor.trial_drift) + (velocity + relative),
            load(floor.device_dashpot) * (0.5 * relative + velocity),
        )
        _add_lines(floor)
        maxwell_work, changed = maxwell_work + work, changed | moved
    # The bare dashpots are part of each floor's c, whose work `commit` counts.
    store(building.damping, load(building.damping) + maxwell_work)
    return changed != 0


@inlined
def can_collapse(floors: Array[Floor]) -> bool:
    """Return whether any storey of any lane has a collapse drift."""
    lanes = 0
    for i in range(len(floors)):
        lanes |= above(inf, load(floors[i].collapse_drift))
    return lanes != 0


@inlined
def past_collapse(floors: Array[Floor]) -> int:
    """Return the lanes in which a storey's drift has passed its collapse drift."""
    excess = spread(0.0, floors[0].drift)
    for i in range(len(floors)):
        excess = larger(magnitude(load(floors[i].drift)) - load(floors[i].collapse_drift), excess)
    return above(excess, 0.0)


@inlined
def load_mass_dashpots(floors: Array[Floor], ground: Vector) -> None:
    """Work out each R, which comes from the floor's dashpot to the ground."""
    velocity = -0.5 * ground
    for i in range(len(floors)):
        velocity = velocity + load(floors[i].predicted_velocity)
        store(floors[i].mass_dashpot_load, load(floors[i].mass_dashpot) * velocity)


@inlined
def count_mass_dashpots(building: Building, floors: Array[Floor]) -> None:
    """Count the work of the dashpots to the ground in a step that is solved but not committed."""
    move = work = spread(0.0, building.ground)
    for i in range(len(floors)):
        floor = floors[i]
        move = move + (load(floor.trial_drift) - load(floor.drift))
        velocity_gain = 0.5 * load(floor.acceleration)
        force = load(floor.mass_dashpot_load) + load(floor.mass_dashpot) * velocity_gain
        work = work + (load(floor.mass_dashpot_force) + force) * move
        store(floor.mass_dashpot_force, force)
    store(building.damping, load(building.damping) + work)
