"""The factor on the design earthquake at which the closed form would cover most runs."""

import numpy as np

from ..base.results import FloatArray
from ..closed_form.balance import Balance
from ..structure.arrays import heights
from .comparison import VerifiedBatch
from .coverage import COVERED_SHARE, percentile_with_collapses
from .members import known_usages

_JUST_FAILS = 1.01  # the least usage of a run in which an end without a fatigue curve yields


def _usages(balance: Balance, runs: VerifiedBatch) -> FloatArray:
    """Return each run's largest usage. A frame's includes the storey limits of its pushover."""
    if not balance.subject.planes:
        return np.fmax.reduce(runs.usage.largest(), axis=1)
    of_storeys = np.fmax(runs.frame_usage, runs.peak_drift / balance.limit_drift)
    usage: FloatArray = np.fmax.reduce(np.fmax(known_usages(runs).largest(), of_storeys), axis=1)
    return np.where(runs.within_limits, usage, np.fmax(usage, _JUST_FAILS))


def covering_factor(balance: Balance, runs: VerifiedBatch) -> float:
    """Return the factor at which the prediction covers 84 % of the runs, or NaN if none does.

    It covers their largest usage, or without limits their largest drift angle.
    """
    if np.isnan(balance.factor_for_usage(1.0)) or np.isnan(usage := _usages(balance, runs)).all():
        angles = runs.peak_drift / heights(balance.building)
        largest = angles[:, np.isfinite(runs.predicted_drift[0])].max(axis=1)
        angle = percentile_with_collapses(np.where(runs.collapsed, np.inf, largest), COVERED_SHARE)
        return np.nan if np.isinf(angle) else balance.factor_for_angle(angle)
    return _factor_for_usages(balance, np.sort(np.where(runs.collapsed, np.inf, usage)))


def _factor_for_usages(balance: Balance, rising: FloatArray) -> float:
    """Return the percentile of the runs' factors, which rise with their usages.

    If too many runs fail, it is not interpolated to below the mildest of those, and so stays above
    the margin.
    """
    place = COVERED_SHARE * (len(rising) - 1)
    holding = int((rising <= 1).sum())
    if holding < COVERED_SHARE * len(rising):
        place = max(place, holding)
    below, above = rising[[int(np.floor(place)), int(np.ceil(place))]]
    if np.isinf(above):
        return np.nan
    low, high = balance.factor_for_usage(below), balance.factor_for_usage(above)
    return float(low + (high - low) * (place % 1))
