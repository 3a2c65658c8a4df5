"""Bundles of springs in parallel, and finding the branches on which a step ends.

A bundle's springs share one drift, such as a storey's or a hinge's, and a solver needs only the sum
of their lines. Seen from the start of a step, that force is a piecewise-linear function of the new
drift. Its pieces are numbered from the present one, 0, outward. A bundle whose trial drift leaves
its piece moves one piece toward it, and the step is solved again, until none leaves.

At first all such bundles move together, which nearly always ends in one round but could cycle.
After TOGETHER rounds only the first moves (Murty's least-index rule), which must end: with the
bundles before it settled, a bundle faces one monotonic equation.
"""

from math import inf

from ..layout import ModelSpring
from ..simd.compiler import inlined, inner
from ..simd.lanes import above, larger, load, lowest_lane, magnitude, raise_peak, store, where_above
from ..simd.structs import Array
from .springs import Spring, add_work, force_at, reach, reset, slide, turn_corners
from .state import AnyBundle, Bundle, LaneBundle, Trials

TOGETHER = 24


@inlined
def _live(own: LaneBundle) -> range:
    """Return the places of a bundle's springs."""
    return range(own.first_spring, own.end_spring)


@inlined
def _saved(own: LaneBundle, place: int) -> int:
    """Return where the live spring at `place` is kept as it began the step."""
    return place - own.first_spring + own.first_saved


@inlined
def _set_line(bundle: Bundle, lane: int, slope: float, offset: float) -> None:
    bundle.spring_slope[lane], bundle.spring_offset[lane] = slope, offset
    bundle.stale = 1


@inlined
def adopt_line(bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring]) -> None:
    """Give the bundle the sum of its springs' lines."""
    slope = offset = 0.0
    for k in _live(own):
        slope, offset = slope + springs[k].slope, offset + springs[k].offset
    _set_line(bundle, lane, slope, offset)


@inlined
def adopt_range(bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring]) -> None:
    """Give the bundle the range and direction in which all its springs' branches hold."""
    low, high, direction = -inf, inf, 0.0
    for k in _live(own):
        low, high = max(low, springs[k].low), min(high, springs[k].high)
        direction = direction if direction != 0 else springs[k].direction
    bundle.low[lane], bundle.high[lane], bundle.direction[lane] = low, high, direction


@inlined
def adopt_dashpot(bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring]) -> bool:
    """Give the bundle the dashpot of its springs' slopes; return whether that changes it."""
    dashpot = own.constant_dashpot
    for k in _live(own):
        dashpot += springs[k].tangent_damping * max(springs[k].slope, 0.0)
    changed = dashpot != bundle.dashpot[lane]
    if changed:
        bundle.dashpot[lane], bundle.stale = dashpot, 1
    return changed


@inlined
def start_bundle(
    bundle: Bundle,
    lane: int,
    own: LaneBundle,
    springs: Array[Spring],
    given: Array[ModelSpring],
    constant_dashpot: float,
    step: float,
) -> None:
    """Set a lane's bundle at rest with the springs `given`. Dashpots are kept divided by `step`."""
    bundle.drift[lane] = bundle.last_move[lane] = 0.0
    bundle.branch_max[lane] = bundle.branch_min[lane] = 0.0
    bundle.peak_drift[lane] = bundle.peak_shear[lane] = 0.0
    bundle.viscous_force[lane] = bundle.viscous_work[lane] = bundle.peak_viscous_force[lane] = 0.0
    own.end_spring, own.constant_dashpot = own.first_spring + len(given), constant_dashpot / step
    for slot in range(len(given)):
        spring = springs[own.first_spring + slot]
        reset(spring, given[slot], 1.0)
        spring.tangent_damping = given[slot].tangent_damping / step
    adopt_line(bundle, lane, own, springs)
    adopt_range(bundle, lane, own, springs)
    adopt_dashpot(bundle, lane, own, springs)


@inlined
def note_peaks(bundle: Bundle) -> None:
    """Count the drifts reached on the present branches toward the peaks of drift and shear.

    On a line the shear is largest at an end, so the steps between corners need not work it out.
    """
    slope, offset = load(bundle.spring_slope), load(bundle.spring_offset)
    greatest, least = load(bundle.branch_max), load(bundle.branch_min)
    raise_peak(bundle.peak_drift, larger(magnitude(greatest), magnitude(least)))
    shear = larger(magnitude(offset + slope * greatest), magnitude(offset + slope * least))
    raise_peak(bundle.peak_shear, shear)


@inlined
def _begin_trial(
    trials: Trials, bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring]
) -> None:
    """Count the peaks on a bundle's present branches, and save its springs.

    Each step's copies start at the same place, which therefore stays in the processor's cache.
    """
    if not bundle.on_trial:
        note_peaks(bundle)
    bundle.on_trial |= 1 << lane
    own.piece, own.last_direction = 0, 0.0
    own.start_drift, own.first_saved = bundle.drift[lane], trials.next_spare
    trials.next_spare += own.end_spring - own.first_spring
    for k in _live(own):
        springs[_saved(own, k)] = springs[k]


@inner
def _restart_trial(bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring]) -> None:
    """Put a bundle back on piece 0, since rules cannot run backward."""
    for k in _live(own):
        springs[k] = springs[_saved(own, k)]
    own.piece = 0
    adopt_line(bundle, lane, own, springs)
    adopt_range(bundle, lane, own, springs)


@inlined
def _next_piece(
    bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring], outward: float
) -> None:
    """Turn a bundle's springs at the end of its piece, and give the bundle the next one."""
    corner = bundle.high[lane] if outward > 0 else bundle.low[lane]
    if bundle.direction[lane] == -outward:  # a reversal, which turns where the step began
        corner = own.start_drift
    slope, offset, end = 0.0, 0.0, inf
    for k in _live(own):
        spring = springs[k]
        turn_corners(spring, corner, outward)
        slope, offset = slope + spring.slope, offset + spring.offset
        end = min(end, reach(spring, corner, outward))
    _set_line(bundle, lane, slope, offset)
    bundle.low[lane] = corner if outward > 0 else -end
    bundle.high[lane] = end if outward > 0 else corner
    bundle.direction[lane] = 0.0
    own.piece += 1 if outward > 0 else -1


@inlined
def _shift(
    bundle: Bundle, lane: int, own: LaneBundle, springs: Array[Spring], direction: float
) -> None:
    """Move a bundle's springs one piece in `direction`, on trial."""
    target, outward = own.piece + (1 if direction > 0 else -1), direction
    if own.piece * direction < 0:
        _restart_trial(bundle, lane, own, springs)
        outward = -direction
    while own.piece != target:
        _next_piece(bundle, lane, own, springs, outward)


@inlined
def exit_direction(bundle: Bundle, lane: int) -> float:
    """Return the direction in which a bundle's trial drift left its piece, or 0 if in none."""
    trial_drift = bundle.trial_drift[lane]
    if (trial_drift - bundle.drift[lane]) * bundle.direction[lane] < 0:
        return -bundle.direction[lane]
    return 1.0 * (trial_drift > bundle.high[lane]) - 1.0 * (trial_drift < bundle.low[lane])


@inlined
def shift_bundles(
    trials: Trials,
    bundles: Array[AnyBundle],
    owns: Array[LaneBundle],
    springs: Array[Spring],
    rounds: int,
) -> int:
    """Move the bundles that left their piece; return the mask of the lanes in which any moved."""
    moved, lowest_only = 0, rounds >= TOGETHER
    for i in range(len(bundles)):
        bundle = bundles[i]
        waiting = bundle.leaving & ~moved if lowest_only else bundle.leaving
        while waiting:
            lane = lowest_lane(waiting)
            waiting &= waiting - 1
            direction, own = exit_direction(bundle, lane), owns[i, lane]
            # Unless a later bundle has moved since, only rounding can send a bundle back:
            # its root lies on the corner, where both pieces agree.
            sent_back = lowest_only and own.last_direction == -direction
            if direction == 0 or (sent_back and bundle.on_trial >> lane & 1):
                continue
            if not bundle.on_trial >> lane & 1:
                _begin_trial(trials, bundle, lane, own, springs)
            _shift(bundle, lane, own, springs, direction)
            moved |= 1 << lane
            if lowest_only:
                own.last_direction = direction
                for earlier in range(i):
                    owns[earlier, lane].last_direction = 0.0
    return moved


@inlined
def keep_trials(
    trials: Trials, bundles: Array[AnyBundle], owns: Array[LaneBundle], springs: Array[Spring]
) -> bool:
    """After a committed step, make its trial springs the real ones.

    Return whether a dashpot changed.
    """
    changed, trials.next_spare = False, trials.first_spare
    for i in range(len(bundles)):
        bundle = bundles[i]
        bundle.turned = bundle.on_trial
        while bundle.on_trial:
            lane = lowest_lane(bundle.on_trial)
            bundle.on_trial &= bundle.on_trial - 1
            own = owns[i, lane]
            bundle.branch_max[lane] = bundle.branch_min[lane] = bundle.drift[lane]
            for k in _live(own):
                spring, saved = springs[k], springs[_saved(own, k)]
                trials.has_spent |= spring.failure_drift == 0
                slide(saved, own.start_drift)
                spring.work, spring.work_drift = saved.work, own.start_drift
                add_work(spring, force_at(saved, own.start_drift), bundle.drift[lane])
            adopt_range(bundle, lane, own, springs)
            changed |= adopt_dashpot(bundle, lane, own, springs)
    return changed


@inlined
def reversing(bundle: Bundle) -> int:
    """Return the lanes whose drift turns back in a step that is solved but not committed."""
    move, last_move = load(bundle.trial_drift) - load(bundle.drift), load(bundle.last_move)
    store(bundle.last_move, where_above(magnitude(move), 0.0, move, last_move))
    return above(0.0, move * last_move)
