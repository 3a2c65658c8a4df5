"""Choosing the trials in a search for the greatest strength at which a ductility is reached.

Ductility is not monotonic in strength, so a search comes down from above, and then closes in on
the first strength that reaches the target. Strengths are counted in notches below the elastic one.
"""

from math import exp, log

from .compiler import inner
from .layout import DEEPEST, NOTCH, Struct

_NEAR_STRIDE = 12  # notches


@inner
def next_strength(search: Struct, job: Struct, spring: Struct, result: Struct) -> float:
    """Take in a trial's result; return the strength to try next, or 0 for no more.

    The first trial is at the job's own scale, which must keep the spring elastic.
    """
    ductility = result.peak_drift / spring.yield_drift
    if search.notch == 0:
        needed = 1.001 * result.peak_shear / (spring.crack_force or spring.yield_force)
        search.elastic, search.reached, ductility = job.scale * needed, -1, ductility / needed
    if ductility >= search.target:
        search.reached = search.notch
    else:
        search.short = search.notch
    if search.reached >= 0:
        search.notch = (search.short + search.reached) // 2
        if search.notch == search.short:
            return 0.0
    elif search.notch < DEEPEST and ductility > 0:
        # Near the target this allows μ to rise as fast as strength^−6. It passes over a strength
        # only if μ rises faster than that and falls back again within the one step.
        gap = log(search.target / ductility)
        search.notch += max(int(min((gap / 6 + gap * gap / 5) / NOTCH, DEEPEST)), _NEAR_STRIDE)
    else:
        return 0.0
    return search.elastic * exp(-NOTCH * search.notch)
