"""What each event of a sequence does.

An event is one more run of the same record, which ends with that event's rest, and watches the peak
drifts only from its start. So every kernel serves, and runs of other records pay nothing.
"""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..base.batches import column_at, from_columns
from ..base.results import FloatArray
from ..motion.sequences import event_starts
from .integration import Analyses, integrate
from .runs import Events, RunBatch

Batch = TypeVar("Batch", bound=RunBatch)

_NOT_SUMS = ("peak_drift", "residual_drift", "energy/balance_error")


def with_event_results(analyses: Analyses, runs: Batch) -> Batch:
    """Return the runs of these analyses with their `events`, if any record is a sequence.

    Every run has as many rows as the longest sequence. Those that it lacks, or that come after its
    collapse, are NaN.
    """
    starts = [event_starts(record) for record in analyses.records]
    if not any(starts):
        return runs
    first = np.full((len(starts), max(map(len, starts))), -1)
    last = first.copy()
    for row, (own, record) in enumerate(zip(starts, analyses.records, strict=True)):
        first[row, : len(own)] = own
        last[row, : len(own)] = [start - 1 for start in (*own, record.samples)[1:]]
    first, last = first[analyses.record], last[analyses.record]
    start_time = first * np.array([record.dt for record in analyses.records])[analyses.record, None]
    run, event = places = np.nonzero((first >= 0) & ~(runs.collapse_time[:, None] < start_time))
    spans = np.maximum(first[places] - 1, 0), last[places]
    so_far = integrate(analyses.take(run), runs.step[run], spans=spans)[0] if len(run) else None

    def column(path: str) -> FloatArray:
        if path == "start":
            return np.where(first >= 0, start_time, np.nan)
        table = np.full((*first.shape, *column_at(runs, path).shape[1:]), np.nan)
        if so_far:
            table[run, event] = column_at(so_far, path)
        return table if path in _NOT_SUMS else np.diff(table, axis=1, prepend=0)

    return replace(runs, events=from_columns(Events, column))
