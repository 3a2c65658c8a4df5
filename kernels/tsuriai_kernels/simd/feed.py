"""Feeding the lanes: which analysis each one runs, and its next stretch of ground motion."""

import numpy as np

from ..layout import NARROW, WIDE, Floats, Struct, Structs, allocate, struct
from .compiler import inlined, inner
from .lanes import Vector, spread

IDLE = -1
_OWN_STEPS = 256
_COMMON_STEPS = 65536

# `done` counts each lane's steps. Row n of a stretch is for its step n, and row 0 for the step
# before, or 0 at a job's start. The rows are in `common` while the lanes are `together` on one
# record, and otherwise in `own`; one more may be read, to no effect. `held` says what `common`
# holds, since the next jobs often want the same again. `pairs` adds each of its rows to the next.
_FEED = {
    width: struct(
        "",
        own=("f8", (_OWN_STEPS + 2, width)),
        common=("f8", _COMMON_STEPS + 2),
        pairs=("f8", _COMMON_STEPS + 2),
        job=("i8", width),
        done=("i8", width),
        held=("i8", 4),
        together="i8",
    )
    for width in (NARROW, WIDE)
}


def new_feed(width: int) -> Structs:
    """Return one feed. Clearing its long arrays would slow a short run, and serves nothing."""
    feeds = allocate(1, _FEED[width], zeroed=False)
    feeds["own"], feeds["held"] = 0.0, -1
    return feeds


@inlined
def row_at(feed: Struct, step: int, together: bool) -> Vector:
    """Return a row of the stretch. Given a constant for `together`, a loop need not test it."""
    row = np.uint64(step)  # unsigned, which spares the test for a negative index
    return spread(feed.common[row], feed.job) if together else spread(feed.own[row], feed.job)


@inlined
def pair_at(feed: Struct, step: int, together: bool) -> Vector:
    """Return the sum of a row and the next."""
    if together:
        return spread(feed.pairs[np.uint64(step)], feed.job)
    return row_at(feed, step, False) + row_at(feed, step + 1, False)


@inner
def _interpolate(job: Struct, done: int, ground: Floats, summed: bool, out: Floats) -> None:
    first = 0 if done else 1
    sample, part = divmod(done - 1 + first, job.substeps)
    sample += job.start
    fraction = 1.0 / job.substeps
    rise = (ground[sample + 1] - ground[sample]) * fraction
    out[0], before = 0.0, ground[sample] + rise * part
    for step in range(first, len(out)):
        part += 1
        if part == job.substeps:
            sample, part = sample + 1, 0
            rise = (ground[sample + 1] - ground[sample]) * fraction
        after = ground[sample] + rise * part
        out[np.uint64(step)], before = before + after if summed else after, after


@inner
def fill(feed: Struct, jobs: Structs, ground: Floats, single: bool, summed: bool) -> int:
    """Lay out the next stretch, or a `single` step; return its steps, or 0 if all lanes idle.

    A row is the unscaled ground acceleration at its step's end, or `summed` over both ends. A
    stretch stops where a lane's job ends. `ground` must have a spare value at its end.
    """
    count, first, together = 1 if single else _COMMON_STEPS, IDLE, True
    for lane in range(len(feed.job)):
        if feed.job[lane] != IDLE:
            if first == IDLE:
                first = lane
            job, leader = jobs[feed.job[lane]], jobs[feed.job[first]]
            count = min(count, job.steps - feed.done[lane])
            together &= job.start == leader.start and job.substeps == leader.substeps
            together &= feed.done[lane] == feed.done[first]
    if first == IDLE:
        return 0
    feed.together = together
    if together:
        job, done, held = jobs[feed.job[first]], feed.done[first], feed.held
        if (held[0], held[1], held[2], held[3]) != (job.start, job.substeps, done, count):
            held[0], held[1], held[2], held[3] = job.start, job.substeps, done, count
            _interpolate(job, done, ground, summed, feed.common[: count + 1 : 1])
            for row in range(count if summed else 0):
                feed.pairs[row] = feed.common[row] + feed.common[row + 1]
        return count
    count = min(count, _OWN_STEPS)
    for lane in range(len(feed.job)):
        if feed.job[lane] != IDLE:
            rows = feed.own[: count + 1, lane]
            _interpolate(jobs[feed.job[lane]], feed.done[lane], ground, summed, rows)
    return count


@inlined
def take_job(feed: Struct, lane: int, jobs: Structs, taken: int) -> int:
    """Give `lane` job number `taken`; return the number of the job to set it up for.

    Past the last job the lane idles, and is to hold the first job's model at rest.
    """
    feed.job[lane], feed.done[lane] = taken if taken < len(jobs) else IDLE, 0
    return max(feed.job[lane], 0)
