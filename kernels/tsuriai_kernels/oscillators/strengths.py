"""Choosing the trials in a search for the greatest strength at which a ductility is reached.

Ductility is not monotonic in strength, so a search comes down from above, and then closes in on
the first strength that reaches the target. Strengths are counted in notches below the elastic one.
"""

from math import exp, log

from ..layout import DEEPEST, NOTCH, OscillatorJob, OscillatorResult, Search, Skeleton
from ..simd.compiler import inner

_NEAR_STRIDE = 12  # notches
_STEEPEST, _STEEPEST_FALLING = 4, 20  # on a falling slope, ductility runs away


@inner
def next_strength(
    search: Search, job: OscillatorJob, spring: Skeleton, result: OscillatorResult
) -> float:
    """Take in a trial's result; return the strength to try next, or 0 for no more.

    The first trial is at the job's own strength factor, which must keep the spring elastic.
    """
    ductility = result.peak_drift / spring.yield_drift
    if search.notch == 0:
        needed = 1.001 * result.peak_shear / (spring.crack_force or spring.yield_force)
        search.elastic, search.reached = job.strength_factor * needed, -1
        ductility /= needed
    if ductility >= search.target:
        search.reached = search.notch
    elif ductility > 0:
        search.short = search.notch
        # This allows μ to rise as fast as strength^−steepest. It passes over a strength only if μ
        # rises faster than that and falls back again within the one stride.
        steepest = _STEEPEST_FALLING if spring.post_slope < 0 else _STEEPEST
        notches = log(search.target / ductility) / (steepest * NOTCH)
        search.stride = max(int(min(notches, DEEPEST)), _NEAR_STRIDE)
    else:
        return 0.0
    stride = search.stride
    if search.reached >= 0:
        stride = min(stride, (search.reached - search.short) // 2)
    search.notch = search.short + stride
    ended = stride == 0 or (search.reached < 0 and search.short >= DEEPEST)
    return 0.0 if ended else search.elastic * exp(-NOTCH * search.notch)
