"""How many runs a design holds in, how sure that is, and what would cover most of them."""

import math

import numpy as np

from ..base.results import BoolArray, FloatArray
from ..base.search import bisect

CONFIDENCE = 0.90
COVERED_SHARE = 0.84
# With fewer runs, not even a design that holds in all of them is shown to hold in 84 %.
ENOUGH_RUNS = math.ceil(math.log((1 - CONFIDENCE) / 2) / math.log(COVERED_SHARE))


def _least_share(hits: int, count: int) -> float:
    """Return the share at which `hits` or more of `count` have the chance (1 − CONFIDENCE)/2."""
    if hits == 0:
        return 0.0
    log_factorial = np.append(0, np.cumsum(np.log(np.arange(1, count + 1))))
    more = np.arange(hits, count + 1)
    log_ways = log_factorial[count] - log_factorial[more] - log_factorial[count - more]

    def is_unlikely(share: FloatArray) -> BoolArray:
        chance = np.exp(log_ways + more * np.log(share) + (count - more) * np.log1p(-share))
        return chance.sum() < (1 - CONFIDENCE) / 2

    return float(bisect(is_unlikely, np.array(1e-15), np.array(1 - 1e-15)))


def clopper_pearson(hits: int, count: int) -> tuple[float, float]:
    """Return the exact two-sided 90 % interval of a share seen as `hits` of `count`.

    SciPy has the same, but importing it would add a tenth to a verification's time.
    """
    return _least_share(hits, count), 1 - _least_share(count - hits, count)


def percentile_with_collapses(values: FloatArray, share: float) -> float:
    """Return the interpolated percentile of values that are infinite for a collapse."""
    rising, place = np.sort(values), share * (len(values) - 1)
    below, above = rising[math.floor(place)], rising[math.ceil(place)]
    return math.inf if math.isinf(above) else float(below + (above - below) * (place % 1))
