"""Lognormal fragilities (フラジリティ) by maximum likelihood."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.results import FloatArray, Result


@dataclass(frozen=True)
class Fragility(Result):
    """P(limit reached) = Φ(ln(intensity/median)/dispersion). `reached` counts records.

    The median and dispersion are NaN where the intensities do not spread the records enough.
    """

    limit: str
    reached: int
    median: float
    dispersion: float


def fit_fragility(limit: str, intensities: FloatArray, exceeds: Any) -> Fragility:
    """Fit to `exceeds[record, intensity]`, for rising intensities.

    A record's capacity lies between the last intensity that it passed and the first that it
    failed, or above them all. The likelihood is the product of those intervals' probabilities.
    """
    from scipy import optimize, special

    reached = exceeds.any(axis=1)
    edges = np.concatenate([[-np.inf], np.log(intensities), [np.inf]])
    first = np.where(reached, exceeds.argmax(axis=1), len(intensities))
    low, high = edges[first], edges[first + 1]
    # If one intensity touches every interval, the likelihood grows without end as the dispersion
    # vanishes. If no interval is closed, it does so as the dispersion grows.
    if low.max() <= high.min() or not np.isfinite(high - low).any():
        return Fragility(limit, int(reached.sum()), np.nan, np.nan)

    def misfit(guess: FloatArray) -> float:
        a, b = (low - guess[0]) / np.exp(guess[1]), (high - guess[0]) / np.exp(guess[1])
        chance = np.where(
            a > 0, special.ndtr(-a) - special.ndtr(-b), special.ndtr(b) - special.ndtr(a)
        )
        return float(-np.log(np.maximum(chance, 1e-300)).sum())

    known = np.where(reached, high, low)
    start = [known.mean(), np.log(max(known.std(), 0.05))]
    best = optimize.minimize(misfit, start, method="Nelder-Mead", options={"xatol": 1e-8}).x
    return Fragility(limit, int(reached.sum()), *np.exp(best).tolist())
