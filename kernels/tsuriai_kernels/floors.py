"""One Newmark step (γ = ½) of WIDTH shear buildings, each spring on its current branch.

A storey's force at the step's end is F + G·Δδ, and a floor's own is D·Δu − R. Condensing from
the roof down, the floors from i up resist with the stiffness Z_i = D_i + Z_i+1·L_i+1, where
H = 1/(Z + G) and L = G·H. Then Δu_i = H_i·e_i + L_i·Δu_i−1, with the loads
e_i = R_i − F_i + F_i+1 + L_i+1·e_i+1.
"""

from .compiler import inlined
from .lanes import Vector, above, larger, load, magnitude, spread, store
from .layout import Struct, Structs, lane_struct, struct

# A floor and the storey under it. `slope` and `offset` are the sum of its springs' branches,
# which holds from `low` to `high` and in `way`. `flexibility` is H, `carry` L and `passed` Z·L.
FLOOR = lane_struct(
    "drift velocity acceleration viscous_force mass mass_viscous p_delta dashpot "
    "slope offset low high way flexibility carry passed load move "
    "peak_drift peak_shear peak_acceleration collapse_drift"
)

# Masks of the lanes whose trial drift `left` its range, and whose springs were `shifted` in
# this step. `stale` asks for new factors.
FLAGS = struct("", left="i8", shifted="i8", stale="i8")

# With Δu known, a' = a_move·Δu − (a_velocity·v + a_acceleration·a), and v' likewise.
# Energies are held doubled, which saves the ½ of each trapezoid.
BUILDING = lane_struct(
    "scale ground input damping peak_input damage "
    "a_move a_velocity a_acceleration v_move v_velocity v_acceleration"
)


@inlined
def set_newmark(building: Struct, lane: int, step: float, beta: float) -> None:
    """Set a lane's Newmark coefficients."""
    building.a_move[lane] = 1 / (beta * step * step)
    building.a_velocity[lane] = 1 / (beta * step)
    building.a_acceleration[lane] = 0.5 / beta - 1
    building.v_move[lane] = 0.5 / (beta * step)
    building.v_velocity[lane] = 0.5 / beta - 1
    building.v_acceleration[lane] = step * (0.25 / beta - 1)


@inlined
def _lag_factors(building: Struct) -> tuple[Vector, ...]:
    """Load these once a sweep: the compiler cannot tell that a floor's stores leave them alone."""
    on_v = load(building.v_velocity), load(building.a_velocity)
    return (*on_v, load(building.v_acceleration), load(building.a_acceleration))


@inlined
def _lags(factors: tuple[Vector, ...], floor: Struct) -> tuple[Vector, Vector]:
    """Return the floor's −v' and −a' for Δu = 0."""
    v, a = load(floor.velocity), load(floor.acceleration)
    return factors[0] * v + factors[2] * a, factors[1] * v + factors[3] * a


@inlined
def factorise(building: Struct, floors: Structs, flags: Structs) -> None:
    """Renew the factors of stale storeys, and of those below as far as any bit changes."""
    passed, changed = spread(0.0, floors[0].move), 0
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        if changed or flags[i].stale:
            v_move = load(building.v_move)
            own = load(floor.mass) * load(building.a_move) + load(floor.mass_viscous) * v_move
            storey = load(floor.slope) + load(floor.p_delta) + load(floor.dashpot) * v_move
            flexibility = 1.0 / (own + storey + passed)
            passed = (own + passed) * storey * flexibility
            changed = above(passed, load(floor.passed)) | above(load(floor.passed), passed)
            store(floor.flexibility, flexibility)
            store(floor.carry, storey * flexibility)
            store(floor.passed, passed)
            flags[i].stale = 0
        else:
            passed = load(floor.passed)


@inlined
def condense(building: Struct, floors: Structs, ground: Vector) -> None:
    """Work out the loads e, from the roof down."""
    handed_down, factors = spread(0.0, floors[0].move), _lag_factors(building)
    v_lag, a_lag = _lags(factors, floors[len(floors) - 1])
    for i in range(len(floors) - 1, -1, -1):
        floor = floors[i]
        own = load(floor.mass) * (a_lag - ground) + load(floor.mass_viscous) * v_lag
        force = load(floor.offset) + (load(floor.slope) + load(floor.p_delta)) * load(floor.drift)
        top_lag = v_lag
        v_lag, a_lag = (
            _lags(factors, floors[i - 1])
            if i > 0
            else (spread(0.0, floors[0].move), spread(0.0, floors[0].move))
        )
        force = force - load(floor.dashpot) * (top_lag - v_lag)
        floor_load = (own - force) + handed_down
        store(floor.load, floor_load)
        handed_down = force + load(floor.carry) * floor_load


@inlined
def solve(floors: Structs, flags: Structs) -> int:
    """Work out each Δu, from the ground up; return the lanes in which a storey left its range."""
    below, any_left = spread(0.0, floors[0].move), 0
    for i in range(len(floors)):
        floor = floors[i]
        move = load(floor.carry) * below + load(floor.flexibility) * load(floor.load)
        store(floor.move, move)
        drift = load(floor.drift) + (move - below)
        left = above(drift, load(floor.high)) | above(load(floor.low), drift)
        left |= above(0.0, (move - below) * load(floor.way))
        flags[i].left = left
        any_left |= left
        below = move
    return any_left


@inlined
def commit(building: Struct, floors: Structs, ground: Vector) -> int:
    """Accept the step and count its energies and peaks; return the lanes that collapsed."""
    move_below = velocity_below = momentum = damping = spread(0.0, floors[0].move)
    v_move, a_move = load(building.v_move), load(building.a_move)
    fell, factors = 0, _lag_factors(building)
    for i in range(len(floors)):
        floor = floors[i]
        move = load(floor.move)
        v_lag, a_lag = _lags(factors, floor)
        velocity = v_move * move - v_lag
        acceleration = a_move * move - a_lag
        drift = load(floor.drift) + (move - move_below)
        viscous_force = load(floor.dashpot) * (velocity - velocity_below)
        damping = damping + (load(floor.viscous_force) + viscous_force) * (move - move_below)
        damping = damping + load(floor.mass_viscous) * (load(floor.velocity) + velocity) * move
        momentum = momentum + load(floor.mass) * move
        store(floor.drift, drift)
        store(floor.velocity, velocity)
        store(floor.acceleration, acceleration)
        store(floor.viscous_force, viscous_force)

        shear = load(floor.offset) + load(floor.slope) * drift
        absolute = magnitude(acceleration + ground)
        store(floor.peak_drift, larger(load(floor.peak_drift), magnitude(drift)))
        store(floor.peak_shear, larger(magnitude(shear), load(floor.peak_shear)))
        store(floor.peak_acceleration, larger(absolute, load(floor.peak_acceleration)))
        fell |= above(magnitude(drift), load(floor.collapse_drift))
        move_below, velocity_below = move, velocity
    energy = load(building.input) - (load(building.ground) + ground) * momentum
    damping = load(building.damping) + damping
    store(building.ground, ground)
    store(building.input, energy)
    store(building.damping, damping)
    store(building.peak_input, larger(energy, load(building.peak_input)))
    store(building.damage, larger(energy - damping, load(building.damage)))
    return fell
