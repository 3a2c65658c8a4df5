"""One Newmark step (γ = ½) of shear buildings, one in each lane, on their current branches.

Time is counted in steps, so velocities and accelerations are lengths. The unknowns are the
floors' absolute accelerations Y, with the ground's as Y_0. With ΔY = Y_i − Y_i−1, a storey ends
the step at the drift z + β·ΔY and the velocity w + ΔY/2, and then w += ΔY and z += w.

A storey's force at the step's end is thus F + G·ΔY, and a floor's own is D·Y + R. Condensing
from the roof down, the floors from i up resist with Z_i = D_i + Z_i+1·L_i+1, where H = 1/(Z + G)
and L = G·H. Then Y_i = H_i·e_i + L_i·Y_i−1, with the loads e_i = F_i+1 + L_i+1·e_i+1 − R_i − F_i.
"""

from ..elements.springs import leaving
from ..layout import Struct, Structs, lane_struct, struct
from ..simd.compiler import inlined, inner
from ..simd.lanes import Vector, above, larger, load, magnitude, raise_peak, spread, store

# A floor and the storey under it. `slope` and `offset` are the sum of its springs' branches,
# which holds from `low` to `high` and in `way`; `stiffness` is that slope with P-delta. `lead` is
# z, `pace` w, `flexibility` H, `carry` L, `load` H·e, `passed` Z·L and `own` R. `carried` is the
# mass from here up. Those that every step reads come first, to share their cache lines.
FLOOR = lane_struct(
    "load carry acceleration lead drift trial low high way pace dashpot viscous_force "
    "slope offset stiffness flexibility carried collapse_drift peak_drift peak_shear "
    "peak_acceleration own passed inertia mass p_delta mass_dashpot mass_force"
)

# Masks of the lanes whose trial drift `left` its range, and whose springs were `shifted` in
# this step. `stale` asks for new factors.
FLAGS = struct("", left="i8", shifted="i8", stale="i8")

# Energies are held doubled, which saves the ½ of each trapezoid. `rate` is 1/Δt², `ground` is Y_0,
# and `scale` turns a sample of the record into that.
BUILDING = lane_struct("scale rate ground input damping peak_input damage")


@inlined
def _condense(floor: Struct, lead: Vector, pace: Vector, handed_down: Vector) -> Vector:
    """Set a floor's load, and return what it hands down."""
    force = load(floor.dashpot) * pace + (load(floor.stiffness) * lead + load(floor.offset))
    floor_load = handed_down - force
    store(floor.load, load(floor.flexibility) * floor_load)
    return load(floor.carry) * floor_load + force


@inlined
def condense(floors: Structs, flags: Structs, beta: float) -> None:
    """Work out the loads, and the factors of stale storeys and below, as far as a bit changes."""
    passed = handed_down = spread(0.0, floors[0].load)
    changed = 0
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        if changed | flags[i].stale:
            storey = beta * load(floor.stiffness) + 0.5 * load(floor.dashpot)
            flexibility = 1.0 / (load(floor.inertia) + storey + passed)
            passed = (load(floor.inertia) + passed) * storey * flexibility
            changed = above(magnitude(passed - load(floor.passed)), 0.0)
            store(floor.flexibility, flexibility)
            store(floor.carry, storey * flexibility)
            store(floor.passed, passed)
            flags[i].stale = 0
        else:
            passed = load(floor.passed)
        handed_down = handed_down - load(floor.own)
        handed_down = _condense(floor, load(floor.lead), load(floor.pace), handed_down)


@inlined
def solve(floors: Structs, flags: Structs, beta: float, ground: Vector) -> int:
    """Work out each Y, from the ground up; return the lanes in which a storey left its range."""
    below, any_left = ground, 0
    for i in range(len(floors)):
        floor = floors[i]
        acceleration = load(floor.carry) * below + load(floor.load)
        trial = beta * (acceleration - below) + load(floor.lead)
        store(floor.acceleration, acceleration)
        store(floor.trial, trial)
        flags[i].left = leaving(floor, trial - load(floor.drift), trial, load(floor.low))
        any_left |= flags[i].left
        below = acceleration
    return any_left


@inlined
def commit(building: Struct, floors: Structs, ground: Vector) -> int:
    """Accept the step, and work out the next one's loads but for R; return the collapsed lanes."""
    momentum = damping = handed_down = excess = spread(0.0, building.ground)
    acceleration = load(floors[len(floors) - 1].acceleration)
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        below = load(floors[i - 1].acceleration) if i > 0 else ground
        gain, pace, drift = acceleration - below, load(floor.pace), load(floor.trial)
        viscous_force = load(floor.dashpot) * (0.5 * gain + pace)
        pace = pace + gain
        lead = load(floor.lead) + pace
        handed_down = _condense(floor, lead, pace, handed_down)
        move = drift - load(floor.drift)
        damping = damping + (load(floor.viscous_force) + viscous_force) * move
        momentum = momentum + load(floor.carried) * move
        store(floor.drift, drift)
        store(floor.lead, lead)
        store(floor.pace, pace)
        store(floor.viscous_force, viscous_force)

        shear = load(floor.offset) + load(floor.slope) * drift
        raise_peak(floor.peak_drift, magnitude(drift))
        raise_peak(floor.peak_shear, magnitude(shear))
        raise_peak(floor.peak_acceleration, magnitude(acceleration))
        excess = larger(magnitude(drift) - load(floor.collapse_drift), excess)
        acceleration = below
    push = (load(building.ground) + ground) * load(building.rate)
    energy, damping = load(building.input) - push * momentum, load(building.damping) + damping
    store(building.ground, ground)
    store(building.input, energy)
    store(building.damping, damping)
    raise_peak(building.peak_input, energy)
    raise_peak(building.damage, energy - damping)
    return above(excess, 0.0)


@inlined
def load_mass_dashpots(floors: Structs, ground: Vector) -> None:
    """Work out each R, which comes from the floor's dashpot to the ground."""
    pace = -0.5 * ground
    for i in range(len(floors)):
        pace = pace + load(floors[i].pace)
        store(floors[i].own, load(floors[i].mass_dashpot) * pace)


@inlined
def count_mass_dashpots(building: Struct, floors: Structs) -> None:
    """Count the work of the dashpots to the ground in a step that is solved but not committed."""
    move = work = spread(0.0, building.ground)
    for i in range(len(floors)):
        floor = floors[i]
        move = move + (load(floor.trial) - load(floor.drift))
        force = load(floor.own) + load(floor.mass_dashpot) * (0.5 * load(floor.acceleration))
        work = work + (load(floor.mass_force) + force) * move
        store(floor.mass_force, force)
    store(building.damping, load(building.damping) + work)


@inner
def kinetic(building: Struct, floors: Structs, lane: int) -> float:
    """Return a lane's kinetic energy after a committed step."""
    energy, pace = 0.0, 0.5 * building.ground[lane]
    for i in range(len(floors)):
        pace += floors[i].pace[lane]
        velocity = pace - 0.5 * floors[i].acceleration[lane]
        energy += 0.5 * floors[i].mass[lane] * velocity * velocity
    return energy * building.rate[lane]
