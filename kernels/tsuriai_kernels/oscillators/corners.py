"""The state of unit-mass oscillators, one in each lane, and the steps in which they turn corners.

With the inertia I = (2/Δt)², the dashpot D = 2c/Δt, the half-step velocity V = v·Δt/2 and the sum
of ground accelerations p = ẍg + ẍg', adding the equilibrium at both ends of a Newmark step (β = ¼)
gives its move m:

    (I + D)·m + Q + Q' = 2I·V − p,    V' = m − V.

On a branch Q = Q0 + k·δ. Adding two steps then takes V out, and with it most of the time that
a step must wait for the last:

    (I + D + k)·m' = (I − D − 3k)·m − 4(Q0 + k·δ) − (p + p'),    with δ from before m.
"""

from math import inf

from ..elements.springs import Spring, leaving, turn_corners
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
from ..simd.structs import Array, Lanes, Struct


class State(Struct):
    """An oscillator in each lane. Energies are doubled, which saves the ½ of each trapezoid."""

    drift: Lanes  # δ
    half_step_velocity: Lanes  # V
    move: Lanes  # m, which is solved but not yet taken
    input: Lanes  # 2·E
    net_input: Lanes  # 2·(E − Wh), the input less damping
    peak_input: Lanes  # the largest 2·E
    damage: Lanes  # 2·ED, the largest net input
    branch_max: Lanes  # the greatest drift on this branch, which `note_peaks` counts
    branch_min: Lanes  # the least
    peak_acceleration: Lanes  # absolute
    slope: Lanes  # k
    offset: Lanes  # Q0
    low: Lanes  # the least drift at which the branch holds
    tested_low: Lanes  # `low`, or infinity to have the next step call `walk`
    high: Lanes  # the greatest
    direction: Lanes  # ±1 if the branch holds only while the drift moves that way, or else 0
    move_factor: Lanes  # (I − D − 3k)/(I + D + k)
    drift_factor: Lanes  # 4k/(I + D + k)
    ground_factor: Lanes  # 1/(I + D + k)
    constant_term: Lanes  # 4·Q0/(I + D + k)
    branch_correction: Lanes  # added to the next move, if this one began on another branch
    dashpot: Lanes  # D
    positive_peak: Lanes  # of the drift
    negative_peak: Lanes  # as a magnitude
    peak_shear: Lanes
    work: Lanes  # 2·∫Q dδ, as far as `work_drift`
    work_drift: Lanes
    corner: Lanes  # the drift at which `walk` has the rule turn
    heading: Lanes  # the direction (±1) in which it turns
    inertia: Lanes  # I
    constant_dashpot: Lanes  # D = constant_dashpot + tangent_damping·k
    tangent_damping: Lanes
    failure_drift: Lanes
    active: Lanes  # 1, or 0 in an idle lane, which then stays at rest


@inlined
def force_at(lanes: State, drift: Vector) -> Vector:
    """Return Q on the lanes' branches."""
    return load(lanes.slope) * drift + load(lanes.offset)


@inlined
def branch_dashpot(lanes: State) -> Vector:
    """Return D for the lanes' branches."""
    rising_slope = larger(load(lanes.slope), 0.0)
    return load(lanes.tangent_damping) * rising_slope + load(lanes.constant_dashpot)


@inlined
def take_branch(lanes: State, lane: int, spring: Spring) -> None:
    """Give a lane its spring's branch. `set_factors` must follow."""
    lanes.slope[lane], lanes.offset[lane] = spring.slope, spring.offset
    lanes.low[lane], lanes.high[lane] = spring.low, spring.high
    lanes.direction[lane], lanes.failure_drift[lane] = spring.direction, spring.failure_drift


@inlined
def _flexibility(lanes: State) -> Vector:
    return load(lanes.active) / (load(lanes.inertia) + load(lanes.dashpot) + load(lanes.slope))


@inlined
def set_factors(lanes: State) -> None:
    """Work out the factors of the next move m', from the branch and the dashpot."""
    slope, flexibility = load(lanes.slope), _flexibility(lanes)
    move_factor = (load(lanes.inertia) - load(lanes.dashpot) - 3.0 * slope) * flexibility
    store(lanes.move_factor, move_factor)
    store(lanes.drift_factor, 4.0 * slope * flexibility)
    store(lanes.constant_term, 4.0 * load(lanes.offset) * flexibility)
    store(lanes.ground_factor, flexibility)


@inlined
def note_peaks(lanes: State) -> None:
    """Count the drifts reached on the present branches toward the peaks of drift and shear."""
    branch_max, branch_min = load(lanes.branch_max), load(lanes.branch_min)
    raise_peak(lanes.positive_peak, branch_max)
    raise_peak(lanes.negative_peak, 0.0 - branch_min)
    shear = larger(magnitude(force_at(lanes, branch_max)), magnitude(force_at(lanes, branch_min)))
    raise_peak(lanes.peak_shear, shear)


@inlined
def work_to(lanes: State, drift: Vector) -> Vector:
    """Return the springs' work at a drift on their branches, along which trapezoids add up."""
    work_drift = load(lanes.work_drift)
    force_sum = force_at(lanes, work_drift) + force_at(lanes, drift)
    return force_sum * (drift - work_drift) + load(lanes.work)


@inlined
def _solved(lanes: State, effective_load: Vector) -> Vector:
    return (effective_load - force_at(lanes, load(lanes.drift))) * _flexibility(lanes)


@inlined
def _exit(lanes: State, move: Vector) -> tuple[Vector, Vector]:
    """Return the heading (±1) and the drift at which moves leave their branches."""
    start, direction, low = load(lanes.drift), load(lanes.direction), load(lanes.low)
    # Testing `low` finds the right end even for a drift of 0, which `leaving` counts as past −0.
    side = where_above(start + move, low, 1.0, -1.0)
    end = where_above(start + move, low, load(lanes.high), low)
    onward = move * direction  # negative on a reversal
    return where_above(0.0, onward, 0.0 - direction, side), where_above(0.0, onward, start, end)


@inlined
def walk(lanes: State, springs: Array[Spring], ground_sum: Vector, off_branch: int) -> int:
    """Solve again the moves that are `off_branch`; return the lanes that collapse.

    The step equation is monotonic, so a move on the present branch gives the heading, and every
    corner turned on the way to its exact root is one that the spring really passes. The other
    lanes go through the same sums, which leave their results as they were.
    """
    note_peaks(lanes)
    start, half_step_velocity = load(lanes.drift), load(lanes.half_step_velocity)
    dashpot = branch_dashpot(lanes)
    force, work = force_at(lanes, start), work_to(lanes, start)
    # A dashpot that follows the tangent began this step with the force of its old value.
    excess = (dashpot - load(lanes.dashpot)) * half_step_velocity
    effective_load = (
        (2.0 * load(lanes.inertia) + (dashpot - load(lanes.dashpot))) * half_step_velocity
        - ground_sum
        - force
    )
    move, turning = load(lanes.move), off_branch
    changed = above(magnitude(dashpot - load(lanes.dashpot)), 0.0)
    if changed:
        store(lanes.dashpot, dashpot)
        move = where_lanes(changed, _solved(lanes, effective_load), move)
        turning = leaving(lanes, move, start + move, load(lanes.low))
    heading, corner = _exit(lanes, move)
    store(lanes.heading, heading)
    while turning:
        store(lanes.corner, corner)
        rest = turning
        while rest:
            lane = lowest_lane(rest)
            turn_corners(springs[lane], lanes.corner[lane], lanes.heading[lane])
            take_branch(lanes, lane, springs[lane])
            rest &= rest - 1
        move = where_lanes(turning, _solved(lanes, effective_load), move)
        corner = where_above(heading, 0.0, load(lanes.high), load(lanes.low))
        turning &= above(heading * (start + move - corner), 0.0)
    set_factors(lanes)
    trial_drift = start + move
    work = (force + force_at(lanes, trial_drift)) * (trial_drift - start) + work
    store(lanes.work, where_lanes(off_branch, work, load(lanes.work)))
    store(lanes.work_drift, where_lanes(off_branch, trial_drift, load(lanes.work_drift)))
    store(lanes.move, move)
    store(lanes.branch_max, trial_drift)
    store(lanes.branch_min, trial_drift)
    store(lanes.net_input, excess * move + load(lanes.net_input))
    misfit = force_at(lanes, start) - force + excess
    store(lanes.branch_correction, misfit * load(lanes.ground_factor))
    # An empty range brings the next step here too, to change the dashpot.
    dashpot_change = magnitude(branch_dashpot(lanes) - dashpot)
    store(lanes.tested_low, where_above(dashpot_change, 0.0, inf, load(lanes.low)))
    forget_loads()
    return above(magnitude(trial_drift), load(lanes.failure_drift))
