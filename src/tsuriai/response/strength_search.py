"""The greatest strength at which each of many oscillators reaches a ductility.

Ductility is not monotonic in strength, so the search comes down from above, and then closes in on
the first strength that reaches the target. Strengths are counted in notches below the elastic one.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..results import FloatArray

_NOTCH = 0.0005  # in ln(strength)
_DEEPEST = math.log(1e4) / _NOTCH
_NEAR_STRIDE, _SWEEP_STRIDE = 12, 2  # notches

Ductilities = Callable[[Any, FloatArray], FloatArray]  # of these oscillators at these strengths


@dataclass
class _Search:
    """One oscillator's last notch that fell short, ln(target/μ) there, and its first to reach."""

    short: int = -1
    gap: float = math.inf
    reached: int | None = None

    def wanted(self, sweep: bool) -> range:
        """Return the notches to try next: several at once where they are close, to fill lanes."""
        if self.reached is not None:
            stride = -((self.short - self.reached) // 3)
            return range(self.short + stride, self.reached, stride)
        if not 0 <= self.short < _DEEPEST:
            return range(self.short < 0)
        # Near the target this allows μ to rise as fast as strength^−6. It passes over a strength
        # only if μ rises faster than that and falls back again within the one step.
        stride, count = int((self.gap / 6 + self.gap**2 / 5) / _NOTCH), 1
        if sweep:
            stride, count = _SWEEP_STRIDE, 128
        elif stride < 3 * _NEAR_STRIDE:
            stride, count = max(stride, _NEAR_STRIDE), 2
        return range(self.short + stride, self.short + stride * count + 1, stride)

    def learn(self, notch: int, gap: float) -> None:
        """Take in one result. They come in the order of their notches."""
        if self.reached is None or notch < self.reached:
            if gap <= 0:
                self.reached = notch
            else:
                self.short, self.gap = notch, gap


def greatest_strengths(
    ductilities: Ductilities, elastic: FloatArray, target: float, *, sweep: bool
) -> FloatArray:
    """Return each oscillator's strength, or NaN where none does.

    A `sweep`, for rules whose ductility can spike, takes steps of 0.1 % all the way.
    """
    searches = {row: _Search() for row in np.flatnonzero(elastic > 0).tolist()}
    while trials := [(row, n) for row, search in searches.items() for n in search.wanted(sweep)]:
        rows, notches = np.transpose(trials)
        gaps = np.log(target / ductilities(rows, elastic[rows] * np.exp(-_NOTCH * notches)))
        for (row, notch), gap in zip(trials, gaps.tolist(), strict=True):
            searches[row].learn(notch, gap)
    reached = np.full(len(elastic), np.nan)
    reached[list(searches)] = np.array([search.reached for search in searches.values()], float)
    return elastic * np.exp(-_NOTCH * reached)
