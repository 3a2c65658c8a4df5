"""The greatest strength at which each of many oscillators reaches a ductility.

Ductility is not monotonic in strength, so it is sought from the elastic strength down, in notches.
"""

from typing import Any

import numpy as np

from tsuriai_kernels.layout import DEEPEST, NOTCH, Search

from ..base.results import FloatArray
from .oscillator_set import OscillatorSet

_UNYIELDING = 1e9
_SWEPT_AT_ONCE = 128


def _sweep(batch: OscillatorSet, elastic: FloatArray, target: float) -> FloatArray:
    """Return the first even notch that reaches the target, or the one before if it does too."""

    def reaches(rows: Any, notches: Any) -> Any:
        rows, notches = np.broadcast_arrays(rows[:, None], notches)
        scales = elastic[rows] * np.exp(-NOTCH * notches)
        drifts = batch.peak_drifts(rows.ravel(), scales.ravel()).reshape(rows.shape)
        return drifts / (batch.models["yield_drift"][rows] * scales) >= target

    found, rows = np.full(len(elastic), np.nan), np.flatnonzero(elastic)
    notches = 2 * np.arange(1, _SWEPT_AT_ONCE + 1)
    while len(rows) and notches[0] <= DEEPEST:
        reached = reaches(rows, notches)
        done = reached.any(axis=1)
        found[rows[done]] = notches[reached[done].argmax(axis=1)]
        rows, notches = rows[~done], notches + 2 * _SWEPT_AT_ONCE
    if len(rows := np.flatnonzero(found > 0)):
        found[rows] -= reaches(rows, found[rows, None] - 1)[:, 0]
    return found


def greatest_strengths(batch: OscillatorSet, target: float, *, sweep: bool) -> FloatArray:
    """Return the strength for each of some oscillators of strength 1, or NaN where none does.

    A `sweep`, for rules whose ductility can spike, takes steps of 0.1 % all the way. Otherwise the
    kernel searches, in strides that shrink near the target.
    """
    searches = Search.array(len(batch.jobs))
    searches["target"] = 0 if sweep else target  # a target of 0 finds only the elastic strength
    batch.peak_drifts(np.arange(len(searches)), _UNYIELDING, searches)
    elastic, reached = searches["elastic"], searches["reached"]
    notches = _sweep(batch, elastic, target) if sweep else np.where(reached < 0, np.nan, reached)
    return elastic * np.exp(-NOTCH * notches)
