"""The greatest strength at which each of many oscillators reaches a ductility.

Ductility is not monotonic in strength, so it is sought from the elastic strength down, in notches
of 0.05 %. A rule's `roughness` decides how closely the trials must follow each other.
"""

from dataclasses import dataclass

import numpy as np

from tsuriai_kernels.layout import DEEPEST, NOTCH, Search

from ..base.results import BoolArray, FloatArray, IntArray
from .oscillator_set import OscillatorSet

_UNYIELDING = 1e9  # a strength at which any oscillator stays elastic
_SWEPT_AT_ONCE = 256  # notches
_FINEST_STRIDE = 2

# A jagged rule is swept at the first stride, in notches. A gap between two trials is cut into
# quarters if either came within the given share of the target. `benchmarks/search.py` compares
# this with a sweep at the finest stride.
_SHARE_TO_LOOK_CLOSER = {32: 0.75, 8: 0.9}
_PARTS = 4
_LEAST_DAMPING = 0.01


@dataclass(frozen=True)
class _Gaps:
    """Equally wide gaps between trials. Ductilities are given as shares of the target."""

    row: IntArray  # the oscillator
    start: IntArray  # the notch of the stronger trial
    at_start: FloatArray
    at_end: FloatArray

    @classmethod
    def between(cls, rows: IntArray, notches: IntArray, shares: FloatArray) -> "_Gaps":
        """Return the gaps in a table of trials, which has a line for each of `rows`."""
        return cls(
            row=np.repeat(rows, notches.shape[1] - 1),
            start=notches[:, :-1].ravel(),
            at_start=shares[:, :-1].ravel(),
            at_end=shares[:, 1:].ravel(),
        )

    def take(self, kept: BoolArray) -> "_Gaps":
        """Return some of the gaps."""
        return _Gaps(self.row[kept], self.start[kept], self.at_start[kept], self.at_end[kept])


class _Sweep:
    """Trials of strengths. `found` holds each oscillator's first notch that reached the target."""

    def __init__(self, batch: OscillatorSet, elastic: FloatArray, target: float) -> None:
        self.batch, self.elastic, self.target = batch, elastic, target
        self.found = np.full(len(elastic), np.inf)

    def trials(self, rows: IntArray, notches: IntArray) -> FloatArray:
        """Run a line of `notches` for each of `rows`; return the ductilities over the target."""
        if not len(rows):
            return np.zeros(notches.shape)
        row = np.repeat(rows, notches.shape[1])
        strength = self.elastic[row] * np.exp(-NOTCH * notches.ravel())
        yield_drift = self.batch.models["yield_drift"][row] * strength
        ductility = self.batch.peak_drifts(row, strength) / yield_drift
        reached = ductility >= self.target
        np.minimum.at(self.found, row[reached], notches.ravel()[reached])
        return ductility.reshape(notches.shape) / self.target

    def descend(self, rows: IntArray, stride: int) -> FloatArray:
        """Try every `stride`th notch until the target is reached; return the table of `trials`."""
        shares = [np.zeros((len(rows), 1))]  # the elastic strength needs no trial
        notches, last = np.arange(stride, _SWEPT_AT_ONCE + 1, stride), 0
        while last < DEEPEST and (left := np.isinf(self.found[rows])).any():
            shares.append(np.zeros((len(rows), len(notches))))
            shares[-1][left] = self.trials(rows[left], np.tile(last + notches, (left.sum(), 1)))
            last += _SWEPT_AT_ONCE
        return np.hstack(shares)

    def look_closer(self, gaps: _Gaps, width: int, share: float) -> _Gaps:
        """Cut up those gaps of `width` notches in which a greater strength might be hidden."""
        near = np.maximum(gaps.at_start, gaps.at_end) >= share
        gaps = gaps.take(near & (gaps.start < self.found[gaps.row]))
        notches = gaps.start[:, None] + np.arange(0, width + 1, width // _PARTS)
        inside = self.trials(gaps.row, notches[:, 1:-1])
        return _Gaps.between(
            gaps.row, notches, np.column_stack([gaps.at_start, inside, gaps.at_end])
        )


def _swept_notches(
    batch: OscillatorSet, elastic: FloatArray, target: float, *, jagged: bool
) -> FloatArray:
    """Return the first even notch that reaches the target, or the one before if it does too."""
    sweep = _Sweep(batch, elastic, target)
    # Jumps grow on a falling slope, and without damping.
    screened = jagged & (batch.of.post_yield >= 0) & (batch.of.damping >= _LEAST_DAMPING)
    sweep.descend(np.flatnonzero((elastic > 0) & ~screened), _FINEST_STRIDE)
    rows, stride = np.flatnonzero((elastic > 0) & screened), max(_SHARE_TO_LOOK_CLOSER)
    shares = sweep.descend(rows, stride)
    gaps = _Gaps.between(rows, stride * np.indices(shares.shape)[1], shares)
    for width, share in _SHARE_TO_LOOK_CLOSER.items():
        gaps = sweep.look_closer(gaps, width, share)
    rows = np.flatnonzero(np.isfinite(sweep.found))
    sweep.trials(rows, sweep.found[rows, None].astype(int) - 1)
    return np.where(np.isfinite(sweep.found), sweep.found, np.nan)


def greatest_strengths(batch: OscillatorSet, target: float, roughness: str) -> FloatArray:
    """Return the strength for each of some oscillators of strength 1, or NaN where none does.

    Under a "smooth" rule the kernel searches, in strides that shrink near the target. A "chaotic"
    rule is swept in steps of 0.1 % all the way, and a "jagged" one only near the target.
    """
    smooth = roughness == "smooth"
    searches = Search.array(len(batch.jobs))
    searches["target"] = target if smooth else 0  # a target of 0 finds only the elastic strength
    batch.peak_drifts(np.arange(len(searches)), _UNYIELDING, searches)
    elastic, reached = searches["elastic"], searches["reached"]
    if smooth:
        notches = np.where(reached < 0, np.nan, reached)
    else:
        notches = _swept_notches(batch, elastic, target, jagged=roughness == "jagged")
    return elastic * np.exp(-NOTCH * notches)
