"""The greatest strength at which each of many oscillators reaches a ductility.

Ductility is not monotonic in strength, so it is sought from the elastic strength down, in notches.
"""

from typing import Any

import numpy as np

from tsuriai_kernels.layout import DEEPEST, NOTCH, SEARCH, allocate

from ..results import FloatArray
from ..units import G
from .oscillator_set import OscillatorSet

_SWEPT_AT_ONCE = 128


def _searched(batch: OscillatorSet, rows: Any, elastic: FloatArray, target: float) -> FloatArray:
    """Return the notches that the kernel finds, in strides that shrink near the target."""
    searches = allocate(len(elastic), SEARCH)
    searches["target"], searches["short"], searches["reached"] = target, -1, -1
    batch.integrate(rows, elastic[rows], searches)
    return np.where(searches["reached"] < 0, np.nan, searches["reached"])


def _swept(batch: OscillatorSet, rows: Any, elastic: FloatArray, target: float) -> FloatArray:
    """Return the first even notch that reaches the target, or the one before if it does too."""

    def reaches(rows: Any, notches: Any) -> Any:
        rows, notches = np.broadcast_arrays(rows[:, None], notches)
        scales = elastic[rows] * np.exp(-NOTCH * notches)
        drifts = batch.integrate(rows.ravel(), scales.ravel())[1]["peak_drift"]
        return (
            drifts.reshape(rows.shape) / (batch.skeletons["yield_drift"][rows] * scales) >= target
        )

    found, notches = np.full(len(elastic), np.nan), 2 * np.arange(1, _SWEPT_AT_ONCE + 1)
    while len(rows) and notches[0] <= DEEPEST + 2:
        reached = reaches(rows, notches)
        done = reached.any(axis=1)
        found[rows[done]] = notches[reached[done].argmax(axis=1)]
        rows, notches = rows[~done], notches + 2 * _SWEPT_AT_ONCE
    if len(rows := np.flatnonzero(found > 0)):
        found[rows] -= reaches(rows, found[rows, None] - 1)[:, 0]
    return found


def greatest_strengths(batch: OscillatorSet, target: float, *, sweep: bool) -> FloatArray:
    """Return the strength for each of some oscillators of strength 1, or NaN where none does.

    A `sweep`, for rules whose ductility can spike, takes steps of 0.1 % all the way.
    """
    unyielding = batch.integrate(scales=1e9)[1]["peak_shear"] / G
    crack_ratio = batch.of["crack_ratio"]
    elastic = 1.001 * unyielding / np.where(crack_ratio > 0, crack_ratio, 1)
    if not elastic.any():
        return np.full(len(elastic), np.nan)
    notches = (_swept if sweep else _searched)(batch, np.flatnonzero(elastic), elastic, target)
    return elastic * np.exp(-NOTCH * notches)
