"""The state of unit-mass oscillators, one in each lane, and the steps in which they turn corners.

With I = (2/Δt)², the drag D = 2c/Δt, the glide V = v·Δt/2 and the push p = ẍg + ẍg', adding the
equilibrium at both ends of a Newmark step (β = ¼) gives its move m:

    (I + D)·m + Q + Q' = 2I·V − p,    V' = m − V.

On a branch Q = Q0 + k·δ. Adding two steps then takes V out, and with it most of the time that
a step must wait for the last:

    (I + D + k)·m' = (I − D − 3k)·m − 4(Q0 + k·δ) − (p + p'),    with δ from before m.
"""

from math import inf

from ..elements.springs import leaving, open_way
from ..layout import Struct, Structs, lane_struct
from ..simd.compiler import inlined
from ..simd.lanes import (
    Vector,
    above,
    forget_loads,
    larger,
    load,
    lowest_lane,
    magnitude,
    raise_peak,
    store,
    where_above,
    where_lanes,
)

# `move` is solved but not yet taken. Energies are held doubled, which saves the ½ of each
# trapezoid: `undamped` is input less damping, and `work` is the spring's up to the drift `anchor`.
# `top` and `bottom` are the drifts reached on this branch, which `note_peaks` turns into the peaks
# `forth`, `back` and `peak_shear`. The next move gets a `kick`, if this one began on another
# branch. `gate` is `low`, or infinite to call for a walk. `busy` is 1, or 0 in an idle lane, which
# then stays at rest. `corner` and `heading` hand a walk's vectors to the rules.
LANES = lane_struct(
    "drift glide move input undamped peak_input damage top bottom peak_acceleration "
    "slope offset low gate high way by_move by_drift by_push bias kick drag forth back peak_shear "
    "work anchor corner heading inertia constant_drag tangent_drag failure_drift busy"
)


@inlined
def force_at(lanes: Struct, drift: Vector) -> Vector:
    """Return Q on the lanes' branches."""
    return load(lanes.slope) * drift + load(lanes.offset)


@inlined
def branch_drag(lanes: Struct) -> Vector:
    """Return D for the lanes' branches."""
    return load(lanes.tangent_drag) * larger(load(lanes.slope), 0.0) + load(lanes.constant_drag)


@inlined
def take_branch(lanes: Struct, lane: int, spring: Struct) -> None:
    """Give a lane its spring's branch. `set_factors` must follow."""
    lanes.slope[lane], lanes.offset[lane] = spring.slope, spring.offset
    lanes.low[lane], lanes.high[lane], lanes.way[lane] = spring.low, spring.high, spring.way


@inlined
def _flexibility(lanes: Struct) -> Vector:
    return load(lanes.busy) / (load(lanes.inertia) + load(lanes.drag) + load(lanes.slope))


@inlined
def set_factors(lanes: Struct) -> None:
    """Work out the factors in m' = by_move·m − by_drift·δ − by_push·(p + p') − bias."""
    slope, flexibility = load(lanes.slope), _flexibility(lanes)
    store(lanes.by_move, (load(lanes.inertia) - load(lanes.drag) - 3.0 * slope) * flexibility)
    store(lanes.by_drift, 4.0 * slope * flexibility)
    store(lanes.bias, 4.0 * load(lanes.offset) * flexibility)
    store(lanes.by_push, flexibility)


@inlined
def note_peaks(lanes: Struct) -> None:
    """Count the drifts reached on the present branches toward the peaks of drift and shear."""
    top, bottom = load(lanes.top), load(lanes.bottom)
    raise_peak(lanes.forth, top)
    raise_peak(lanes.back, 0.0 - bottom)
    shear = larger(magnitude(force_at(lanes, top)), magnitude(force_at(lanes, bottom)))
    raise_peak(lanes.peak_shear, shear)


@inlined
def work_to(lanes: Struct, drift: Vector) -> Vector:
    """Return the springs' work at a drift on their branches, along which trapezoids add up."""
    anchor = load(lanes.anchor)
    return (force_at(lanes, anchor) + force_at(lanes, drift)) * (drift - anchor) + load(lanes.work)


@inlined
def _solved(lanes: Struct, drive: Vector) -> Vector:
    return (drive - force_at(lanes, load(lanes.drift))) * _flexibility(lanes)


@inlined
def _way_out(lanes: Struct, move: Vector) -> tuple[Vector, Vector]:
    """Return the heading (±1) and the drift at which moves leave their branches."""
    start, way, low = load(lanes.drift), load(lanes.way), load(lanes.low)
    # Testing `low` finds the right end even for a drift of 0, which `leaving` counts as past −0.
    side = where_above(start + move, low, 1.0, -1.0)
    end = where_above(start + move, low, load(lanes.high), low)
    return where_above(0.0, move * way, 0.0 - way, side), where_above(0.0, move * way, start, end)


@inlined
def walk(lanes: Struct, springs: Structs, push: Vector, left: int) -> int:
    """Solve again the moves that `left` their branches; return the lanes that collapse.

    The step equation is monotonic, so a move on the present branch gives the heading, and every
    corner turned on the way to its exact root is one that the spring really passes. The other
    lanes go through the same sums, which leave their results as they were.
    """
    note_peaks(lanes)
    start, glide, drag = load(lanes.drift), load(lanes.glide), branch_drag(lanes)
    force, work = force_at(lanes, start), work_to(lanes, start)
    # A dashpot that follows the tangent began this step with the force of its old value.
    excess = (drag - load(lanes.drag)) * glide
    drive = (2.0 * load(lanes.inertia) + (drag - load(lanes.drag))) * glide - push - force
    move, turning = load(lanes.move), left
    changed = above(magnitude(drag - load(lanes.drag)), 0.0)
    if changed:
        store(lanes.drag, drag)
        move = where_lanes(changed, _solved(lanes, drive), move)
        turning = leaving(lanes, move, start + move, load(lanes.low))
    heading, corner = _way_out(lanes, move)
    store(lanes.heading, heading)
    while turning:
        store(lanes.corner, corner)
        rest = turning
        while rest:
            lane = lowest_lane(rest)
            open_way(springs[lane], lanes.corner[lane], lanes.heading[lane])
            take_branch(lanes, lane, springs[lane])
            rest &= rest - 1
        move = where_lanes(turning, _solved(lanes, drive), move)
        corner = where_above(heading, 0.0, load(lanes.high), load(lanes.low))
        turning &= above(heading * (start + move - corner), 0.0)
    set_factors(lanes)
    trial = start + move
    work = (force + force_at(lanes, trial)) * (trial - start) + work
    store(lanes.work, where_lanes(left, work, load(lanes.work)))
    store(lanes.anchor, where_lanes(left, trial, load(lanes.anchor)))
    store(lanes.move, move)
    store(lanes.top, trial)
    store(lanes.bottom, trial)
    store(lanes.undamped, excess * move + load(lanes.undamped))
    store(lanes.kick, (force_at(lanes, start) - force + excess) * load(lanes.by_push))
    # An empty range brings the next step here too, to change the dashpot.
    store(lanes.gate, where_above(magnitude(branch_drag(lanes) - drag), 0.0, inf, load(lanes.low)))
    forget_loads()
    return above(magnitude(trial), load(lanes.failure_drift))
