"""Doing the same work on many records, on all cores, and summing it up."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..base.results import FloatArray
from ..base.threads import Progress, in_threads, thread_count
from .record import Record

R = TypeVar("R")

# Some milliseconds of work: long enough to pay for a thread's turn, and short enough for Ctrl-C.
_OSCILLATOR_STEPS_A_TURN = 20_000_000
_LEAST_WORK = 100  # oscillators that a record counts as, so that a turn's samples stay in the cache


def _turns(records: Sequence[Record], oscillators: int) -> list[list[int]]:
    """Return the records' places in turns: the first alone, and then those alike together."""
    turns: list[list[int]] = [[0]]
    steps = _OSCILLATOR_STEPS_A_TURN
    for place in sorted(range(1, len(records)), key=lambda k: (records[k].dt, records[k].samples)):
        if steps >= _OSCILLATOR_STEPS_A_TURN or records[place].dt != records[turns[-1][0]].dt:
            turns.append([])
            steps = 0
        turns[-1].append(place)
        steps += records[place].samples * max(oscillators, _LEAST_WORK)
    return turns


def in_turns(
    work: Callable[[list[Record]], Iterable[R]],
    records: Sequence[Record],
    oscillators: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[R]:
    """Return a result for each record, from `work`, which steps so many linear oscillators.

    It is given a few records of one interval at a time. One call for them all leaves the
    interpreter to the other threads for longer.
    """
    if not records:
        return []

    def take(turn: list[int]) -> dict[int, R]:
        return dict(zip(turn, work([records[place] for place in turn]), strict=True))

    first, *turns = _turns(records, oscillators)
    found = take(first)  # it may compile the kernel, which Ctrl-C can stop only on this thread
    for done in in_threads(take, turns, thread_count(threads) if len(turns) > 1 else 1):
        found |= done
        if progress:
            progress(len(found), len(records))
    return [found[place] for place in range(len(records))]


def for_each_record(
    work: Callable[[Record], R],
    records: Sequence[Record],
    oscillators: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[R]:
    """Return `work(record)` for each record, where the work steps so many linear oscillators."""
    return in_turns(lambda turn: map(work, turn), records, oscillators, threads, progress)


def originals(records: Sequence[Record]) -> tuple[list[Record], list[int]]:
    """Return the first of each family of scaled copies, and each record's place among those."""
    firsts: dict[int, Record] = {}
    for record in records:
        firsts.setdefault(id(record.unscaled), record)
    places = {key: place for place, key in enumerate(firsts)}
    return list(firsts.values()), [places[id(record.unscaled)] for record in records]


def percentiles(by_record: ArrayLike, percents: Sequence[float]) -> FloatArray:
    """Return percentiles over the first axis, leaving out NaN; NaN where nothing is left."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanpercentile(np.asarray(by_record, dtype=np.float64), percents, axis=0)
