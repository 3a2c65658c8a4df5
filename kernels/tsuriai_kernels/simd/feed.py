"""Feeding the lanes: which analysis each one runs, and its next stretch of ground motion."""

from typing import Annotated, TypeVar

import numpy as np

from ..layout import Job
from .compiler import inlined, inner
from .lanes import Vector, spread
from .structs import WIDTH, Array, Floats, LaneInts, Struct, Structs

IDLE = -1
_OWN_STEPS = 256
_COMMON_STEPS = 65536
_AnyJob = TypeVar("_AnyJob", bound=Job)


class Feed(Struct):
    """A stretch of ground motion for each lane.

    Row n of a stretch is for its step n, and row 0 for the step before, or 0 at a job's start. One
    row past the end may be read, to no effect.
    """

    own: Annotated[Floats, "f8", _OWN_STEPS + 2, WIDTH]  # the rows, unless `together`
    common: Annotated[Floats, "f8", _COMMON_STEPS + 2]  # the rows, if `together`
    pairs: Annotated[Floats, "f8", _COMMON_STEPS + 2]  # each common row plus the next
    job: LaneInts  # the job that each lane runs, or IDLE
    done: LaneInts  # the steps that it has taken
    together: int  # whether all lanes are at the same place in the same record
    # What `common` holds, since the next jobs often want the same again.
    held_start: int
    held_substeps: int
    held_done: int
    held_count: int


def new_feed(width: int) -> Structs:
    """Return one feed. Clearing its long arrays would slow a short run, and serves nothing."""
    feeds = Feed.array(1, width, zeroed=False)
    feeds["own"], feeds["held_start"] = 0.0, -1
    return feeds


@inlined
def row_at(feed: Feed, step: int, together: bool) -> Vector:
    """Return a row of the stretch. Given a constant for `together`, a loop need not test it."""
    row = np.uint64(step)  # unsigned, which spares the test for a negative index
    return spread(feed.common[row], feed.job) if together else spread(feed.own[row], feed.job)


@inlined
def pair_at(feed: Feed, step: int, together: bool) -> Vector:
    """Return the sum of a row and the next."""
    if together:
        return spread(feed.pairs[np.uint64(step)], feed.job)
    return row_at(feed, step, False) + row_at(feed, step + 1, False)


@inner
def _interpolate(job: Job, done: int, ground: Floats, summed: bool, rows: Floats) -> None:
    first = 0 if done else 1
    sample, substep = divmod(done - 1 + first, job.substeps)
    sample += job.start
    fraction = 1.0 / job.substeps
    rise = (ground[sample + 1] - ground[sample]) * fraction
    rows[0], before = 0.0, ground[sample] + rise * substep
    for step in range(first, len(rows)):
        substep += 1
        if substep == job.substeps:
            sample, substep = sample + 1, 0
            rise = (ground[sample + 1] - ground[sample]) * fraction
        after = ground[sample] + rise * substep
        rows[np.uint64(step)] = before + after if summed else after
        before = after


@inlined
def _fill_common(feed: Feed, job: Job, done: int, count: int, ground: Floats, summed: bool) -> None:
    held = feed.held_start, feed.held_substeps, feed.held_done, feed.held_count
    if held != (job.start, job.substeps, done, count):
        feed.held_start, feed.held_substeps = job.start, job.substeps
        feed.held_done, feed.held_count = done, count
        _interpolate(job, done, ground, summed, feed.common[: count + 1 : 1])
        for row in range(count if summed else 0):
            feed.pairs[row] = feed.common[row] + feed.common[row + 1]


@inner
def fill(feed: Feed, jobs: Array[_AnyJob], ground: Floats, single: bool, summed: bool) -> int:
    """Lay out the next stretch, or a `single` step; return its steps, or 0 if all lanes idle.

    A row is the ground acceleration at its step's end, or `summed` over both ends. A stretch stops
    where a lane's job ends. `ground` must have a spare value at its end.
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
        _fill_common(feed, jobs[feed.job[first]], feed.done[first], count, ground, summed)
        return count
    count = min(count, _OWN_STEPS)
    for lane in range(len(feed.job)):
        if feed.job[lane] != IDLE:
            rows = feed.own[: count + 1, lane]
            _interpolate(jobs[feed.job[lane]], feed.done[lane], ground, summed, rows)
    return count


@inlined
def take_job(feed: Feed, lane: int, job_count: int, taken: int) -> int:
    """Give `lane` job number `taken`; return the number of the job to set it up for.

    Past the last job the lane idles, and is to hold the first job's model at rest.
    """
    feed.job[lane], feed.done[lane] = taken if taken < job_count else IDLE, 0
    return max(feed.job[lane], 0)
