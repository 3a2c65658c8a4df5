"""Finding the branches on which a building's step ends.

Seen from the start of a step, the force of a storey's springs is a piecewise-linear function of its
new drift. Its pieces are numbered from the present one, 0, outward. A storey whose trial drift
leaves its piece moves one piece toward it, and the step is solved again, until none leaves.

At first all such storeys move together, which nearly always ends in one round but could cycle.
After TOGETHER rounds only the lowest moves (Murty's least-index rule), which must end: with the
storeys below it settled, a storey faces one monotonic equation.
"""

from math import inf

from ..elements.rules.branches import Spring, force_at
from ..elements.springs import add_work, reach, slide, turn_corners
from ..simd.compiler import inlined, inner
from ..simd.lanes import larger, load, lowest_lane, magnitude, raise_peak
from ..simd.structs import Array
from .state import Floor, LaneStorey

TOGETHER = 24


@inlined
def _live(storey: LaneStorey) -> range:
    """Return the places of a storey's springs. Each one's saved copy is `spring_count` further."""
    return range(storey.first_spring, storey.first_spring + storey.spring_count)


@inlined
def adopt_line(floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring]) -> None:
    """Give the floor the sum of its springs' lines."""
    slope = offset = 0.0
    for k in _live(storey):
        slope, offset = slope + springs[k].slope, offset + springs[k].offset
    floor.spring_slope[lane], floor.spring_offset[lane] = slope, offset
    floor.stiffness[lane] = slope + floor.p_delta[lane] + floor.device_slope[lane]
    floor.offset[lane] = offset + floor.device_offset[lane]
    floor.stale = 1


@inlined
def adopt_range(floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring]) -> None:
    """Give the floor the range and direction in which all its springs' branches hold."""
    low, high, direction = -inf, inf, 0.0
    for k in _live(storey):
        low, high = max(low, springs[k].low), min(high, springs[k].high)
        direction = direction if direction != 0 else springs[k].direction
    floor.low[lane], floor.high[lane], floor.direction[lane] = low, high, direction


@inlined
def adopt_dashpot(floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring]) -> bool:
    """Give the floor the dashpot of its springs' slopes; return whether that changes it."""
    dashpot = storey.constant_dashpot
    for k in _live(storey):
        dashpot += springs[k].tangent_damping * max(springs[k].slope, 0.0)
    changed = dashpot != floor.dashpot[lane]
    if changed:
        floor.dashpot[lane], floor.stale = dashpot, 1
    return changed


@inlined
def note_peaks(floor: Floor) -> None:
    """Count the drifts reached on the present branches toward the peaks of drift and shear.

    On a line the shear is largest at an end, so the steps between corners need not work it out.
    """
    slope, offset = load(floor.spring_slope), load(floor.spring_offset)
    greatest, least = load(floor.branch_max), load(floor.branch_min)
    raise_peak(floor.peak_drift, larger(magnitude(greatest), magnitude(least)))
    shear = larger(magnitude(offset + slope * greatest), magnitude(offset + slope * least))
    raise_peak(floor.peak_shear, shear)


@inlined
def _shift(
    floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring], direction: float
) -> None:
    """Move a storey's springs one piece in `direction`, on trial."""
    if not floor.on_trial:
        note_peaks(floor)
    if not floor.on_trial >> lane & 1:
        floor.on_trial |= 1 << lane
        for k in _live(storey):
            springs[k + storey.spring_count] = springs[k]
        storey.piece, storey.last_direction = 0, 0.0
        storey.start_drift = storey.piece_start = floor.drift[lane]
    target = storey.piece + (1 if direction > 0 else -1)
    if abs(target) < abs(storey.piece):  # rules cannot run backward, so start again
        for k in _live(storey):
            springs[k] = springs[k + storey.spring_count]
        storey.piece, storey.piece_start = 0, storey.start_drift
    outward = 1.0 if target > 0 else -1.0
    while storey.piece != target:
        corner = inf
        for k in _live(storey):
            corner = min(corner, reach(springs[k], storey.piece_start, outward))
        storey.piece_start = outward * corner
        for k in _live(storey):
            turn_corners(springs[k], storey.piece_start, outward)
        storey.piece += 1 if target > 0 else -1
    adopt_line(floor, lane, storey, springs)
    adopt_range(floor, lane, storey, springs)
    if target != 0:
        floor.direction[lane] = 0.0
        floor.low[lane] = storey.piece_start if target > 0 else floor.low[lane]
        floor.high[lane] = storey.piece_start if target < 0 else floor.high[lane]


@inlined
def _exit_direction(floor: Floor, lane: int) -> float:
    """Return the direction in which a storey's trial drift left its piece, or 0 if in none."""
    trial_drift = floor.trial_drift[lane]
    if (trial_drift - floor.drift[lane]) * floor.direction[lane] < 0:
        return -floor.direction[lane]
    return 1.0 * (trial_drift > floor.high[lane]) - 1.0 * (trial_drift < floor.low[lane])


@inner
def shift_storeys(
    floors: Array[Floor], storeys: Array[LaneStorey], springs: Array[Spring], rounds: int
) -> int:
    """Move the storeys that left their piece; return the mask of the lanes in which any moved."""
    moved, lowest_only = 0, rounds >= TOGETHER
    for i in range(len(floors)):
        floor = floors[i]
        waiting = floor.leaving & ~moved if lowest_only else floor.leaving
        while waiting:
            lane = lowest_lane(waiting)
            waiting &= waiting - 1
            direction, storey = _exit_direction(floor, lane), storeys[i, lane]
            # Unless a storey above it has moved since, only rounding can send a storey back:
            # its root lies on the corner, where both pieces agree.
            sent_back = lowest_only and storey.last_direction == -direction
            if direction == 0 or (sent_back and floor.on_trial >> lane & 1):
                continue
            _shift(floor, lane, storey, springs, direction)
            moved |= 1 << lane
            if lowest_only:
                storey.last_direction = direction
                for below in range(i):
                    storeys[below, lane].last_direction = 0.0
    return moved


@inner
def keep_trials(floors: Array[Floor], storeys: Array[LaneStorey], springs: Array[Spring]) -> bool:
    """After a committed step, make its trial springs the real ones.

    Return whether a dashpot changed.
    """
    changed = False
    for i in range(len(floors)):
        floor = floors[i]
        while floor.on_trial:
            lane = lowest_lane(floor.on_trial)
            floor.on_trial &= floor.on_trial - 1
            storey = storeys[i, lane]
            floor.branch_max[lane] = floor.branch_min[lane] = floor.drift[lane]
            for k in _live(storey):
                spring, saved = springs[k], springs[k + storey.spring_count]
                slide(saved, storey.start_drift)
                spring.work, spring.work_drift = saved.work, storey.start_drift
                add_work(spring, force_at(saved, storey.start_drift), floor.drift[lane])
            adopt_range(floor, lane, storey, springs)
            changed |= adopt_dashpot(floor, lane, storey, springs)
    return changed
