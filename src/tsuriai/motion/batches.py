"""Doing the same work on many records, on all cores, and summing it up."""

import warnings
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..base.results import FloatArray
from ..base.threads import Progress, in_threads, thread_count
from .record import Record

R = TypeVar("R")

# About 15 ms of work: long enough to pay for a thread's turn, and short enough for Ctrl-C.
_OSCILLATOR_STEPS_A_TURN = 20_000_000


def for_each_record(
    work: Callable[[Record], R],
    records: Sequence[Record],
    oscillators: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[R]:
    """Return `work(record)` for each record, where the work steps so many linear oscillators."""
    turns: list[list[Record]] = [[]]
    steps = 0
    for record in records[1:]:
        if steps >= _OSCILLATOR_STEPS_A_TURN:
            turns.append([])
            steps = 0
        turns[-1].append(record)
        steps += record.samples * max(oscillators, 8)
    # The first record may have to compile the kernel, which Ctrl-C can stop only on this thread.
    results = [work(record) for record in records[:1]]
    workers = thread_count(threads) if len(turns) > 1 else 1
    for done in in_threads(lambda turn: [work(record) for record in turn], turns, workers):
        results += done
        if progress:
            progress(len(results), len(records))
    return results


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
