"""Choosing the trials in a search for the greatest strength at which a ductility is reached.

Ductility is not monotonic in strength, so a search comes down from above, and then closes in on
the first strength that reaches the target. Strengths are counted in notches below the first trial.
"""

from math import exp, log

from .compiler import inner
from .layout import DEEPEST, NOTCH, Struct

_NEAR_STRIDE = 12  # notches


@inner
def next_strength(search: Struct, ductility: float) -> float:
    """Take in a trial's ductility; return the next strength over the first, or 0 for no more."""
    if ductility >= search.target:
        search.reached = search.notch
    else:
        search.short = search.notch
    if search.reached >= 0:
        search.notch = (search.short + search.reached) // 2
        return exp(-NOTCH * search.notch) if search.short < search.notch < search.reached else 0.0
    if search.notch >= DEEPEST or not ductility > 0:
        return 0.0
    # Near the target this allows μ to rise as fast as strength^−6. It passes over a strength
    # only if μ rises faster than that and falls back again within the one step.
    gap = log(search.target / ductility)
    search.notch += max(int(min((gap / 6 + gap * gap / 5) / NOTCH, DEEPEST)), _NEAR_STRIDE)
    return exp(-NOTCH * search.notch)
