"""One Newmark step (average acceleration) of buildings that bend, sway and rock, one in each lane.

Time is counted in steps. In a step a floor moves by y and turns by ψ. A storey of height 2·a adds
Δ to the y below it and κ to the ψ, so its shear drift grows by σ = Δ − 2·a·ψ − a·κ. Its springs and
dashpots end the step at the shear V + G·σ and the moment M + B·κ, and P-delta at p·(δ + Δ).

Condensing from the roof down, the floors above a storey put on it the force and moment
(t, n) − Z·(y + Δ, ψ + κ). Its own two equations are then A·(Δ, κ) = e − C·(y, ψ), with

    A = | Z11 + p + G    Z12 − a·G      |    C = | Z11    Z12 − 2·a·G  |    e = | t − V − p·δ |
        | Z12 − a·G      Z22 + a²·G + B |        | Z12    Z22 + 2·a²·G |        | n + a·V − M |

With X = A⁻¹·C, it hands down (t, n + 2·a·V) − Xᵀ·e, and Z − Cᵀ·X with 4·a²·G more in Z22. The soil
is one more such storey, of no height. What is rigid has a stiffness beyond all others.
"""

from ..elements.bundles import keep_trials, shift_bundles
from ..elements.devices import commit_devices, shift_devices, solve_devices
from ..elements.springs import leaving
from ..layout import Models
from ..simd.compiler import inlined, inner
from ..simd.feed import Feed, row_at
from ..simd.lanes import Vector, load, lower_trough, magnitude, raise_peak, spread, store
from ..simd.structs import Array
from .collapse import follow_strengths
from .observing import count_reversals
from .state import Bend, Building, Equipment, Floor, Workspace
from .step import add_energies, can_collapse, inertia_down_to, past_collapse


@inlined
def _factor(bend: Bend, above: Bend, coupling: Vector, p_delta: Vector) -> None:
    """Work out a storey's A⁻¹, X and the Z that it hands down, from its G."""
    z11, z12, z22 = load(above.z11) + 4.0 * load(bend.inertia), load(above.z12), load(above.z22)
    arm = load(bend.half_height) * coupling
    turning = load(bend.half_height) * arm
    a11, a12, a22 = z11 + (p_delta + coupling), z12 - arm, z22 + (turning + load(bend.rigidity))
    c12, c22 = z12 - 2.0 * arm, z22 + 2.0 * turning
    inverse = 1.0 / (a11 * a22 - a12 * a12)
    x11, x12 = (a22 * z11 - a12 * z12) * inverse, (a22 * c12 - a12 * c22) * inverse
    x21, x22 = (a11 * z12 - a12 * z11) * inverse, (a11 * c22 - a12 * c12) * inverse
    store(bend.f11, a22 * inverse)
    store(bend.f12, a12 * inverse)
    store(bend.f22, a11 * inverse)
    store(bend.x11, x11)
    store(bend.x12, x12)
    store(bend.x21, x21)
    store(bend.x22, x22)
    store(bend.z11, z11 - z11 * x11 - z12 * x21)
    store(bend.z12, z12 - z11 * x12 - z12 * x22)
    store(bend.z22, z22 + 4.0 * turning - c12 * x12 - c22 * x22)


@inlined
def _free_motion(bend: Bend, acceleration: Vector, grounds: Vector) -> Vector:
    """Return 4·y for a floor on which no force acts, given the ground's two accelerations added."""
    return 4.0 * load(bend.velocity) + acceleration - grounds


@inlined
def _hand_down(
    bend: Bend, shear: Vector, p_delta_force: Vector, force: Vector, moment: Vector
) -> tuple[Vector, Vector]:
    """Set a storey's A⁻¹·e, from its V and its (t, n); return what it hands down."""
    lever = load(bend.half_height) * shear
    held = load(bend.stiffness) * load(bend.angle) - load(bend.dashpot) * load(bend.angle_velocity)
    e1, e2 = force - (shear + p_delta_force), moment + (lever - held)
    store(bend.free_move, load(bend.f11) * e1 - load(bend.f12) * e2)
    store(bend.free_turn, load(bend.f22) * e2 - load(bend.f12) * e1)
    return (
        force - load(bend.x11) * e1 - load(bend.x21) * e2,
        moment + 2.0 * lever - load(bend.x12) * e1 - load(bend.x22) * e2,
    )


@inlined
def _condense(floors: Array[Floor], bends: Array[Bend], grounds: Vector) -> None:
    """Work out the loads, and the factors of the highest stale storey and all below it."""
    force = moment = none = spread(0.0, floors[0].drift)
    stale = 0
    for i in range(len(floors) - 1, -1, -1):
        floor, bend = floors[i], bends[i + 1]
        slope = load(floor.spring_slope) + load(floor.device_slope)
        stale |= floor.stale
        if stale:
            _factor(bend, bends[i + 2], slope + 2.0 * load(floor.dashpot), load(floor.p_delta))
            floor.stale = 0
        shear = load(floor.spring_offset) + load(floor.device_offset) + slope * load(floor.drift)
        shear = shear - load(floor.dashpot) * load(bend.shear_velocity)
        force = force + load(bend.inertia) * _free_motion(bend, load(floor.acceleration), grounds)
        p_delta_force = load(floor.p_delta) * load(bend.drift)
        force, moment = _hand_down(bend, shear, p_delta_force, force, moment)
    soil = bends[0]
    if stale:
        _factor(soil, bends[1], load(soil.sway_rigidity), none)
    shear = load(soil.sway_stiffness) * load(soil.drift) - load(soil.sway_dashpot) * load(
        soil.velocity
    )
    force = force + load(soil.inertia) * _free_motion(soil, load(soil.acceleration), grounds)
    _hand_down(soil, shear, none, force, moment)


@inlined
def _solve(floors: Array[Floor], bends: Array[Bend]) -> int:
    """Work out each Δ and κ, from the soil up; return the lanes in which a storey left a branch."""
    moved, turned, any_leaving = load(bends[0].free_move), load(bends[0].free_turn), 0
    for i in range(len(floors)):
        floor, bend = floors[i], bends[i + 1]
        move = load(bend.free_move) - load(bend.x11) * moved - load(bend.x12) * turned
        turn = load(bend.free_turn) - load(bend.x21) * moved - load(bend.x22) * turned
        shear_move = move - load(bend.half_height) * (2.0 * turned + turn)
        trial_drift = load(floor.drift) + shear_move
        moved, turned = moved + move, turned + turn
        store(bend.free_move, move)
        store(bend.free_turn, turn)
        store(bend.moved, moved)
        store(floor.trial_drift, trial_drift)
        floor.leaving = leaving(
            floor, trial_drift - load(floor.drift), trial_drift, load(floor.low)
        )
        any_leaving |= floor.leaving
    return any_leaving


@inlined
def _count_devices(
    building: Building, floors: Array[Floor], bends: Array[Bend], equipment: Equipment
) -> None:
    """Count the viscous devices' work in a step that is solved but not committed."""
    for i in range(len(floors)):
        floor = floors[i]
        if floor.has_devices:
            move = load(floor.trial_drift) - load(floor.drift)
            bare = load(floor.device_dashpot) * (2.0 * move - load(bends[i + 1].shear_velocity))
            guess = load(floor.trial_drift) + move
            work, _ = commit_devices(floor, equipment.devices, equipment.segments, guess, bare)
            store(building.damping, load(building.damping) + work)


@inlined
def _commit_bend(bend: Bend, moved: Vector) -> Vector:
    """Accept a storey's Δ and κ, and its floor's y; return the doubled work of its bending."""
    turn, displacement = load(bend.free_turn), load(bend.displacement) + moved
    drift = load(bend.drift) + load(bend.free_move)
    store(bend.drift, drift)
    store(bend.displacement, displacement)
    store(bend.velocity, 2.0 * moved - load(bend.velocity))
    store(bend.angle, load(bend.angle) + turn)
    store(bend.angle_velocity, 2.0 * turn - load(bend.angle_velocity))
    raise_peak(bend.peak_drift, magnitude(drift))
    raise_peak(bend.peak_displacement, magnitude(displacement))
    return 2.0 * load(bend.dashpot) * turn * turn


@inlined
def _commit(building: Building, floors: Array[Floor], bends: Array[Bend], ground: Vector) -> None:
    """Accept the step, and count its energies and peaks."""
    soil, grounds = bends[0], load(building.ground) + ground
    moved = load(soil.free_move)
    store(soil.acceleration, 4.0 * moved - _free_motion(soil, load(soil.acceleration), grounds))
    damping = 2.0 * load(soil.sway_dashpot) * moved * moved + _commit_bend(soil, moved)
    mass_moved = load(soil.mass) * moved
    force = moment = spread(0.0, building.ground)
    for i in range(len(floors) - 1, -1, -1):
        floor, bend = floors[i], bends[i + 1]
        moved, drift = load(bend.moved), load(floor.trial_drift)
        acceleration = 4.0 * moved - _free_motion(bend, load(floor.acceleration), grounds)
        move = drift - load(floor.drift)
        velocity = 2.0 * move - load(bend.shear_velocity)
        dashpot_force = load(floor.dashpot) * velocity
        damping = damping + (
            (load(floor.dashpot_force) + dashpot_force) * move + _commit_bend(bend, moved)
        )
        mass_moved = mass_moved + load(floor.mass) * moved
        force, moment = inertia_down_to(floor, acceleration, force, moment)
        store(floor.drift, drift)
        store(floor.acceleration, acceleration)
        store(floor.dashpot_force, dashpot_force)
        store(bend.shear_velocity, velocity)
        raise_peak(floor.branch_max, drift)
        lower_trough(floor.branch_min, drift)
        raise_peak(floor.peak_acceleration, magnitude(acceleration))
        raise_peak(floor.peak_inertia_force, magnitude(force))
        raise_peak(floor.peak_overturning, magnitude(moment))
    add_energies(building, ground, mass_moved, damping)


@inner
def advance_bending(
    space: Workspace,
    bends: Array[Bend],
    equipment: Equipment | None,
    models: Models,
    feed: Feed,
    count: int,
) -> int:
    """Take `count` steps, or stop after one that ends in a collapse; return the steps taken."""
    building, floors = space.building[0], space.floors
    storeys, springs, may_fall = space.storeys, space.springs, can_collapse(floors)
    for step in range(count):
        ground = load(building.ground_scale) * row_at(feed, step + 1, feed.together != 0)
        rounds = 0
        while True:
            _condense(floors, bends, load(building.ground) + ground)
            moved = _solve(floors, bends)
            if moved:
                moved = shift_bundles(building, floors, storeys, springs, rounds)
            if equipment is not None:  # noqa: SIM102  (Numba prunes only a bare test for None)
                if solve_devices(floors, equipment.devices) or rounds:
                    devices, segments = equipment.devices, equipment.segments
                    moved = shift_devices(floors, storeys, devices, segments, rounds, moved)
            if not moved:
                break
            rounds += 1
        if equipment is not None:
            count_reversals(building, floors, models, equipment)
            _count_devices(building, floors, bends, equipment)
        _commit(building, floors, bends, ground)
        if rounds:
            keep_trials(building, floors, storeys, springs)
            if building.has_spent | building.watched:
                follow_strengths(space, models)
                may_fall = True
        if may_fall and past_collapse(floors):
            return step + 1
    return count
