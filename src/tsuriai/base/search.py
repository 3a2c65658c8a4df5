"""Finding where a condition changes, for many trials at once.

SciPy's root finders want a continuous function, and design checks jump. Importing them also takes
longer than the whole of `tsuriai energy`.
"""

from collections.abc import Callable

import numpy as np

from .results import BoolArray, FloatArray

Condition = Callable[[FloatArray], BoolArray]


def least(holds: Condition, trials: FloatArray) -> float:
    """Return the least value at which a condition holds, or NaN if it holds at none of `trials`.

    The trials rise. The gap below the first that holds is scanned ever more finely.
    """
    for _ in range(7):
        held = holds(trials)
        if not held.any():
            return np.nan
        first = int(np.argmax(held))
        trials = np.linspace(trials[max(first - 1, 0)], trials[first], 40)
    return float(trials[-1])


def bisect(falls_short: Condition, low: FloatArray, high: FloatArray) -> FloatArray:
    """Return the positive values between `low` and `high` at which `falls_short` turns false."""
    for _ in range(56):
        middle = np.sqrt(low * high)
        short = falls_short(np.asarray(middle))
        low, high = np.where(short, middle, low), np.where(short, high, middle)
    return high
