"""Unloading springs: where they come to rest, and the energy that they give back."""

from math import inf, nan

from ..simd.compiler import inlined, inner
from ..simd.structs import Array, Structs
from .springs import Spring, force_at, move, reach, turn_corners

_NARROWEST_GAP = 1e-9  # of the yield drift; a narrower gap is rounding
_LEAST_PLASTIC = 1e-12  # of the recoverable energy; less is rounding too


@inner
def unload(springs: Array[Spring], extra_slope: float, drift: float) -> tuple[float, float]:
    """Unload springs in parallel with a linear one until their forces cancel.

    Return the drift there and the energy given back, or NaN if they never come to rest.
    The springs are changed, so pass copies.
    """
    force, released = extra_slope * drift, 0.0
    for i in range(len(springs)):
        force += force_at(springs[i], drift)
    direction = -1.0 if force > 0 else 1.0
    while direction * force < 0:
        force, slope, end = extra_slope * drift, extra_slope, inf
        for i in range(len(springs)):
            turn_corners(springs[i], drift, direction)
            force += force_at(springs[i], drift)
            slope += springs[i].slope
            end = min(end, reach(springs[i], drift, direction))
        if not direction * force < 0:
            break
        if slope > 0 and direction * (drift - force / slope) <= end:
            return drift - force / slope, released + 0.5 * force * force / slope
        if end == inf:
            return nan, nan
        travel = direction * end - drift
        released -= (force + 0.5 * slope * travel) * travel
        drift = direction * end
    return drift, released


@inlined
def recoverable(spring: Spring, drift: float, spare: Structs) -> float:
    """Return the energy that unloading along the rule's own path would give back."""
    spare[0] = spring
    return unload(spare[:1], 0.0, drift)[1]


@inner
def energies(spring: Spring, drift: float, spare: Structs) -> tuple[float, float]:
    """Return a spring's work as far as `drift`, and what of it is dissipated. It stays as it is."""
    stored, start = recoverable(spring, drift, spare), spring.work_drift
    work = spring.work + 0.5 * (force_at(spring, start) + force_at(spring, drift)) * (drift - start)
    return work, work - stored if abs(work - stored) > _LEAST_PLASTIC * abs(stored) else 0.0


@inlined
def _are_slack(springs: Array[Spring]) -> bool:
    """Return whether every spring is in a gap, where it slides without force."""
    slack = True
    for i in range(len(springs)):
        spring = springs[i]
        slack &= spring.slope == 0 and spring.offset == 0
        slack &= spring.high - spring.low > _NARROWEST_GAP * spring.yield_drift
    return slack


@inlined
def come_to_rest(springs: Array[Spring], extra_slope: float, drift: float) -> tuple[float, float]:
    """Do what `unload` does, but give NaN for a rest in or at the edge of a gap.

    Springs that slide without force are at rest anywhere in the gap, and have no single residual.
    """
    began_slack = _are_slack(springs)
    rest, released = unload(springs, extra_slope, drift)
    ended_slack = _are_slack(springs)
    onward = -1.0 if rest < drift else 1.0
    for i in range(len(springs)):
        if springs[i].yield_drift < inf:
            move(springs[i], rest, rest + onward * _NARROWEST_GAP * springs[i].yield_drift)
    return nan if began_slack or ended_slack or _are_slack(springs) else rest, released
