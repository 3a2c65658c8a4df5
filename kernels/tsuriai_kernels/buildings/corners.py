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
from .state import Building, Floor, LaneStorey

TOGETHER = 24


@inlined
def _live(storey: LaneStorey) -> range:
    """Return the places of a storey's springs."""
    return range(storey.first_spring, storey.end_spring)


@inlined
def _saved(storey: LaneStorey, place: int) -> int:
    """Return where the live spring at `place` is kept as it began the step."""
    return place - storey.first_spring + storey.first_saved


@inlined
def _set_line(floor: Floor, lane: int, slope: float, offset: float) -> None:
    floor.spring_slope[lane], floor.spring_offset[lane] = slope, offset
    floor.stiffness[lane] = slope + floor.p_delta[lane] + floor.device_slope[lane]
    floor.offset[lane] = offset + floor.device_offset[lane]
    floor.stale = 1


@inlined
def adopt_line(floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring]) -> None:
    """Give the floor the sum of its springs' lines."""
    slope = offset = 0.0
    for k in _live(storey):
        slope, offset = slope + springs[k].slope, offset + springs[k].offset
    _set_line(floor, lane, slope, offset)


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
def _begin_trial(
    building: Building, floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring]
) -> None:
    """Count the peaks on a storey's present branches, and save its springs.

    Each step's copies start at the same place, which therefore stays in the processor's cache.
    """
    if not floor.on_trial:
        note_peaks(floor)
    floor.on_trial |= 1 << lane
    storey.piece, storey.last_direction = 0, 0.0
    storey.start_drift, storey.first_saved = floor.drift[lane], building.next_spare
    building.next_spare += storey.end_spring - storey.first_spring
    for k in _live(storey):
        springs[_saved(storey, k)] = springs[k]


@inner
def _restart_trial(floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring]) -> None:
    """Put a storey back on piece 0, since rules cannot run backward."""
    for k in _live(storey):
        springs[k] = springs[_saved(storey, k)]
    storey.piece = 0
    adopt_line(floor, lane, storey, springs)
    adopt_range(floor, lane, storey, springs)


@inlined
def _next_piece(
    floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring], outward: float
) -> None:
    """Turn a storey's springs at the end of its piece, and give the floor the next one."""
    corner = floor.high[lane] if outward > 0 else floor.low[lane]
    if floor.direction[lane] == -outward:  # a reversal, which turns where the step began
        corner = storey.start_drift
    slope, offset, end = 0.0, 0.0, inf
    for k in _live(storey):
        spring = springs[k]
        turn_corners(spring, corner, outward)
        slope, offset = slope + spring.slope, offset + spring.offset
        end = min(end, reach(spring, corner, outward))
    _set_line(floor, lane, slope, offset)
    floor.low[lane] = corner if outward > 0 else -end
    floor.high[lane] = end if outward > 0 else corner
    floor.direction[lane] = 0.0
    storey.piece += 1 if outward > 0 else -1


@inlined
def _shift(
    floor: Floor, lane: int, storey: LaneStorey, springs: Array[Spring], direction: float
) -> None:
    """Move a storey's springs one piece in `direction`, on trial."""
    target, outward = storey.piece + (1 if direction > 0 else -1), direction
    if storey.piece * direction < 0:
        _restart_trial(floor, lane, storey, springs)
        outward = -direction
    while storey.piece != target:
        _next_piece(floor, lane, storey, springs, outward)


@inlined
def _exit_direction(floor: Floor, lane: int) -> float:
    """Return the direction in which a storey's trial drift left its piece, or 0 if in none."""
    trial_drift = floor.trial_drift[lane]
    if (trial_drift - floor.drift[lane]) * floor.direction[lane] < 0:
        return -floor.direction[lane]
    return 1.0 * (trial_drift > floor.high[lane]) - 1.0 * (trial_drift < floor.low[lane])


@inlined
def shift_storeys(
    building: Building,
    floors: Array[Floor],
    storeys: Array[LaneStorey],
    springs: Array[Spring],
    rounds: int,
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
            if not floor.on_trial >> lane & 1:
                _begin_trial(building, floor, lane, storey, springs)
            _shift(floor, lane, storey, springs, direction)
            moved |= 1 << lane
            if lowest_only:
                storey.last_direction = direction
                for below in range(i):
                    storeys[below, lane].last_direction = 0.0
    return moved


@inlined
def keep_trials(
    building: Building, floors: Array[Floor], storeys: Array[LaneStorey], springs: Array[Spring]
) -> bool:
    """After a committed step, make its trial springs the real ones.

    Return whether a dashpot changed.
    """
    changed, building.next_spare = False, building.first_spare
    for i in range(len(floors)):
        floor = floors[i]
        while floor.on_trial:
            lane = lowest_lane(floor.on_trial)
            floor.on_trial &= floor.on_trial - 1
            storey = storeys[i, lane]
            floor.branch_max[lane] = floor.branch_min[lane] = floor.drift[lane]
            for k in _live(storey):
                spring, saved = springs[k], springs[_saved(storey, k)]
                slide(saved, storey.start_drift)
                spring.work, spring.work_drift = saved.work, storey.start_drift
                add_work(spring, force_at(saved, storey.start_drift), floor.drift[lane])
            adopt_range(floor, lane, storey, springs)
            changed |= adopt_dashpot(floor, lane, storey, springs)
    return changed
