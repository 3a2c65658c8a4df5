"""Lognormal fragilities (フラジリティ) by maximum likelihood."""

from dataclasses import dataclass

import numpy as np

from ..base.results import BoolArray, FloatArray, Result, value


@dataclass(frozen=True)
class Fragility(Result):
    """P(limit reached) = Φ(ln(intensity/median)/dispersion).

    The median and dispersion are NaN where the intensities do not spread the records enough.
    """

    limit: str = value("", 'The limit: "drift", "frame energy", "fatigue" or "collapse".')
    reached: int = value("", "The number of records that reach it at some intensity.")
    median: float = value("", "The intensity at which half of them do, in the analysis's measure.")
    dispersion: float = value("", "The standard deviation of the logarithm of that intensity.")


def _likeliest_normal(low: FloatArray, high: FloatArray) -> tuple[float, float]:
    """Return the mean and standard deviation of values known only to lie in these intervals."""
    from scipy import optimize, special

    def misfit(guess: FloatArray) -> float:
        mean, deviation = guess[0], np.exp(guess[1])
        start, end = (low - mean) / deviation, (high - mean) / deviation
        # Far up the distribution, the difference is taken in the other tail, where it is exact.
        chance = np.where(
            start > 0,
            special.ndtr(-start) - special.ndtr(-end),
            special.ndtr(end) - special.ndtr(start),
        )
        return float(-np.log(np.maximum(chance, 1e-300)).sum())

    known = np.where(np.isfinite(high), high, low)
    guess = [known.mean(), np.log(max(known.std(), 0.05))]
    best = optimize.minimize(misfit, guess, method="Nelder-Mead", options={"xatol": 1e-8}).x
    return float(best[0]), float(np.exp(best[1]))


def fit_fragility(limit: str, intensities: FloatArray, exceeds: BoolArray) -> Fragility:
    """Fit to `exceeds[record, intensity]`, for rising intensities.

    A record's capacity lies between the last intensity that it passed and the first that it
    failed, or above them all. The likelihood is the product of those intervals' probabilities.
    """
    reached = exceeds.any(axis=1)
    edges = np.concatenate([[-np.inf], np.log(intensities), [np.inf]])
    first = np.where(reached, exceeds.argmax(axis=1), len(intensities))
    low, high = edges[first], edges[first + 1]
    median = dispersion = np.nan
    # If one intensity touches every interval, the likelihood grows without end as the dispersion
    # vanishes. If no interval is closed, it does so as the dispersion grows.
    if low.max() > high.min() and np.isfinite(high - low).any():
        log_median, dispersion = _likeliest_normal(low, high)
        median = float(np.exp(log_median))
    return Fragility(limit=limit, reached=int(reached.sum()), median=median, dispersion=dispersion)
