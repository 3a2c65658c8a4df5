"""Finding the branches on which a building's step ends.

Seen from the start of a step, a storey's force is a piecewise-linear function of its new drift.
Its pieces are numbered from the present one, 0, outward. A storey whose trial drift leaves its
piece moves one piece toward it, and the step is solved again, until none leaves.

At first all such storeys move together, which nearly always ends in one round but could cycle.
After TOGETHER rounds only the lowest moves (Murty's least-index rule), which must end: with the
storeys below it settled, a storey faces one monotonic equation.
"""

from ..elements.rules.branches import force_at
from ..elements.springs import add_work, open_way, reach, slide
from ..layout import DAMPER, FRAME, Struct, Structs, struct
from ..simd.compiler import inlined, inner
from ..simd.lanes import lowest_lane

TOGETHER = 24

# `saved` says that the storey's committed springs are set aside and its live ones are a trial.
# The step starts at the drift `start`, and the trial piece at `entry`. `last_way` is the storey's
# latest move under the least-index rule.
TRIAL = struct("start entry last_way", piece="i8", saved="i8")


@inlined
def _adopt_line(floor: Struct, lane: int, frame: Struct, damper: Struct) -> None:
    floor.slope[lane], floor.offset[lane] = frame.slope + damper.slope, frame.offset + damper.offset
    floor.stiffness[lane] = floor.slope[lane] + floor.p_delta[lane]
    floor.low[lane], floor.high[lane] = max(frame.low, damper.low), min(frame.high, damper.high)
    floor.way[lane] = frame.way if frame.way != 0 else damper.way


@inlined
def adopt_springs(floor: Struct, lane: int, storey: Struct, frame: Struct, damper: Struct) -> bool:
    """Give the floor its springs' committed branches; return whether its dashpot changed."""
    _adopt_line(floor, lane, frame, damper)
    before = floor.dashpot[lane]
    floor.dashpot[lane] = (
        storey.viscous
        + storey.frame_viscous * max(frame.slope, 0.0)
        + storey.damper_viscous * max(damper.slope, 0.0)
    )
    return floor.dashpot[lane] != before


@inlined
def _shift(
    floor: Struct, lane: int, trial: Struct, pair: Structs, saved: Structs, way: float
) -> None:
    """Move a storey's trial springs one piece in `way`."""
    if not trial.saved:
        saved[FRAME], saved[DAMPER] = pair[FRAME], pair[DAMPER]
        trial.saved, trial.piece, trial.last_way = 1, 0, 0.0
        trial.start = trial.entry = floor.drift[lane]
    target = trial.piece + (1 if way > 0 else -1)
    if abs(target) < abs(trial.piece):  # rules cannot run backward, so start again
        pair[FRAME], pair[DAMPER] = saved[FRAME], saved[DAMPER]
        trial.piece, trial.entry = 0, trial.start
    frame, damper = pair[FRAME], pair[DAMPER]
    outward = 1.0 if target > 0 else -1.0
    while trial.piece != target:
        corner = min(reach(frame, trial.entry, outward), reach(damper, trial.entry, outward))
        trial.entry = outward * corner
        open_way(frame, trial.entry, outward)
        open_way(damper, trial.entry, outward)
        trial.piece += 1 if target > 0 else -1
    _adopt_line(floor, lane, frame, damper)
    if target != 0:
        floor.way[lane] = 0.0
        floor.low[lane] = trial.entry if target > 0 else floor.low[lane]
        floor.high[lane] = trial.entry if target < 0 else floor.high[lane]


@inlined
def _way_out(floor: Struct, lane: int) -> float:
    """Return the direction in which a storey's trial drift left its piece, or 0 if in none."""
    trial = floor.trial[lane]
    if (trial - floor.drift[lane]) * floor.way[lane] < 0:
        return -floor.way[lane]
    return 1.0 * (trial > floor.high[lane]) - 1.0 * (trial < floor.low[lane])


@inner
def shift_storeys(
    floors: Structs, flags: Structs, trials: Structs, springs: Structs, round_: int
) -> bool:
    """Move storeys that left their piece; return whether any moved."""
    moved, careful = 0, round_ >= TOGETHER
    for i in range(len(floors)):
        left = flags[i].left & ~moved if careful else flags[i].left
        while left:
            lane = lowest_lane(left)
            left &= left - 1
            way, trial = _way_out(floors[i], lane), trials[i, lane]
            # Unless a storey above it has moved since, only rounding can send a storey back:
            # its root lies on the corner, where both pieces agree.
            if way == 0 or (careful and trial.saved and trial.last_way == -way):
                continue
            _shift(floors[i], lane, trial, springs[i, lane, :2], springs[i, lane, 2:], way)
            flags[i].stale = 1
            flags[i].shifted |= 1 << lane
            moved |= 1 << lane
            if careful:
                trial.last_way = way
                for below in range(i):
                    trials[below, lane].last_way = 0.0
    return moved != 0


@inner
def keep_trials(
    floors: Structs, flags: Structs, trials: Structs, springs: Structs, storeys: Structs
) -> bool:
    """After a committed step, make its trial springs the real ones.

    Return whether a dashpot changed.
    """
    stale = False
    for i in range(len(floors)):
        while flags[i].shifted:
            lane = lowest_lane(flags[i].shifted)
            flags[i].shifted &= flags[i].shifted - 1
            floor, trial = floors[i], trials[i, lane]
            for which in range(2):
                spring, before = springs[i, lane, which], springs[i, lane, which + 2]
                slide(before, trial.start)
                spring.work, spring.anchor = before.work, trial.start
                add_work(spring, force_at(before, trial.start), floor.drift[lane])
            trial.saved = 0
            frame, damper = springs[i, lane, FRAME], springs[i, lane, DAMPER]
            if adopt_springs(floor, lane, storeys[i, lane], frame, damper):
                flags[i].stale = 1
                stale = True
    return stale
