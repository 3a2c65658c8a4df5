"""Checking a time step by halving it, and refining a default step until it passes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base import limits
from ..base.batches import put_rows, take_rows
from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray, IntArray
from ..motion.record import Record, labels
from .integration import Analyses, integrate
from .runs import History, RunBatch

DRIFT_TOLERANCE = 0.02
ACCELERATION_TOLERANCE = 0.05
MOST_HALVINGS = 4
SAMPLE_SIZE = 8


@dataclass(frozen=True)
class Peaks:
    """What the check looks at: a row a run, and for the peaks a column a storey."""

    drift: FloatArray
    acceleration: FloatArray
    collapsed: BoolArray


@dataclass(frozen=True)
class StepChange:
    """How far halving the step moved each run. Where both collapse, the changes are NaN."""

    drift: FloatArray
    acceleration: FloatArray
    collapse: BoolArray

    @property
    def too_large(self) -> BoolArray:
        """Whether each run fails the check."""
        moved = (self.drift > DRIFT_TOLERANCE) | (self.acceleration > ACCELERATION_TOLERANCE)
        return moved | self.collapse

    def in_words(self) -> Phrase:
        """Say the worst that halving the step did."""
        if self.collapse.any():
            return Phrase("changes whether the structure collapses")
        if (self.drift > DRIFT_TOLERANCE).any():
            return Phrase("changes a peak drift by {change:.1%}", change=np.nanmax(self.drift))
        return Phrase(
            "changes a peak acceleration by {change:.1%}", change=np.nanmax(self.acceleration)
        )


def peaks_of(batch: RunBatch) -> Peaks:
    """Return what the check needs of a batch."""
    return Peaks(batch.peak_drift, batch.peak_acceleration, batch.collapsed)


def step_change(coarse: Peaks, fine: Peaks) -> StepChange:
    """Compare runs with the same runs at half the step."""
    both_fell = coarse.collapsed & fine.collapsed

    def largest_change(before: FloatArray, after: FloatArray) -> FloatArray:
        change = np.abs(np.divide(after, before, out=np.ones_like(after), where=before > 0) - 1)
        return np.where(both_fell, np.nan, change.max(axis=1))

    return StepChange(
        drift=largest_change(coarse.drift, fine.drift),
        acceleration=largest_change(coarse.acceleration, fine.acceleration),
        collapse=coarse.collapsed != fine.collapsed,
    )


def _records(analyses: Analyses, rows: IntArray) -> Sequence[Record]:
    return [analyses.records[index] for index in sorted(set(analyses.record[rows]))]


def _halvable(analyses: Analyses, batch: RunBatch, rows: IntArray) -> IntArray:
    """Return those of `rows` that keep within the limit on steps when halved; warn of others."""
    durations = np.array([record.dt * (record.samples - 1) for record in analyses.records])
    fits = 2 * durations[analyses.record[rows]] / batch.step[rows] < limits.STEPS
    if not fits.all():
        warn(
            Phrase(
                "{records}: the step is not checked, since half of it would pass the limit of "
                "{steps:,} steps.",
                records=labels(_records(analyses, rows[~fits])),
                steps=limits.STEPS,
            )
        )
    return rows[fits]


def check_runs(analyses: Analyses, batch: RunBatch, *, halvings: int) -> IntArray:
    """Fill in `batch.step_error`, putting a finer run in the place of each that fails.

    A run is replaced at most `halvings` times. Return the rows that still fail, with a warning.
    """
    rows = np.arange(len(analyses.model))
    for done in range(halvings + 1):
        rows = _halvable(analyses, batch, rows)
        if not len(rows):
            break
        finer, _ = integrate(analyses.take(rows), batch.step[rows] / 2)
        coarse = Peaks(batch.peak_drift[rows], batch.peak_acceleration[rows], batch.collapsed[rows])
        change = step_change(coarse, peaks_of(finer))
        batch.step_error[rows] = change.drift
        rows = rows[change.too_large]
        if len(rows) and done < halvings:
            put_rows(batch, rows, take_rows(finer, change.too_large))
        elif len(rows):
            tried = Phrase(
                "even after {count} halvings, halving the step again"
                if halvings
                else "halving the step",
                count=halvings,
            )
            warn(
                Phrase(
                    "{records}: {tried} {change}; try a --step below {step:.3g} s.",
                    records=labels(_records(analyses, rows)),
                    tried=tried,
                    change=change.in_words(),
                    step=batch.step[rows].min(),
                )
            )
    return rows


def integrate_checked(
    analyses: Analyses, step: float | None, *, histories: bool = False, check_given: bool = False
) -> tuple[RunBatch, tuple[History, ...]]:
    """Run the analyses, refining a default step. A given one is kept, and checked on request."""
    batch, kept = integrate(analyses, step, histories=histories and step is not None)
    if step is None:
        check_runs(analyses, batch, halvings=MOST_HALVINGS)
        if histories:
            _, kept = integrate(analyses, batch.step, histories=True)
    elif check_given:
        check_runs(analyses, batch, halvings=0)
    return batch, kept


def most_demanding(demand: FloatArray, collapsed: BoolArray) -> IntArray:
    """Return a small sample of runs: of those that stood, the ones with the largest `demand`."""
    stood = np.flatnonzero(~collapsed)
    if len(stood) > SAMPLE_SIZE:
        stood = stood[np.argpartition(-np.nan_to_num(demand[stood]), SAMPLE_SIZE)[:SAMPLE_SIZE]]
    return np.sort(stood)


def warn_of_sample(change: StepChange, step: FloatArray, record: Record | None = None) -> None:
    """Warn if runs of a sample, made at these steps (s) under any one `record`, fail the check."""
    if change.too_large.any():
        place = f"{labels([record])}: " if record is not None else ""
        warn(
            Phrase(
                "{place}in {too_large} of the {count} most demanding runs, halving the step "
                "{change}; try a step (--step) below {step:.3g} s.",
                place=place,
                too_large=change.too_large.sum(),
                count=len(step),
                change=change.in_words(),
                step=step[change.too_large].min(),
            )
        )


def check_sample(sample: Analyses, step: FloatArray) -> None:
    """Run a few analyses at their steps (s) and at half of them, and warn if they differ."""
    if len(step):
        coarse, _ = integrate(sample, step)
        rows = _halvable(sample, coarse, np.arange(len(step)))
        if len(rows):
            finer, _ = integrate(sample.take(rows), step[rows] / 2)
            change = step_change(peaks_of(take_rows(coarse, rows)), peaks_of(finer))
            warn_of_sample(change, step[rows])
