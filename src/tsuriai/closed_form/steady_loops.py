"""What a spring does when it is cycled again and again between −δ and +δ."""

from collections.abc import Callable

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.skeleton import skeleton_force
from ..structure.spring import Spring, parameters, post_slope


def _corners(spring: Spring) -> tuple[FloatArray, FloatArray]:
    """Return the drift at which each branch of the skeleton starts, and its slope."""
    drifts = np.array([0.0, *filter(None, (spring.crack_drift, spring.yield_drift))])
    slopes = np.diff(skeleton_force(spring, drifts)) / np.diff(drifts)
    return drifts, np.append(slopes, post_slope(spring))


def tangent_stiffness(spring: Spring, drift: float) -> float:
    """Return the skeleton's slope in kN/m at a drift; at a corner, the steeper one."""
    starts, slopes = _corners(spring)
    return float(slopes[np.searchsorted(starts, drift) - 1])


def _no_loop(spring: Spring, drift: FloatArray) -> FloatArray:
    return np.zeros_like(drift)


def _masing_loop(spring: Spring, drift: FloatArray) -> FloatArray:
    """Each corner is an elastic-perfectly-plastic spring, whose loop is 4·Qy·(δ − δy)."""
    starts, slopes = _corners(spring)
    yield_forces = -np.diff(slopes) * starts[1:]
    return 4 * np.maximum(drift[..., None] - starts[1:], 0) @ yield_forces


def _degrading_loop(spring: Spring, drift: FloatArray) -> FloatArray:
    """The loop is a parallelogram through the two peaks and the two drifts at zero force."""
    crack_force, crack_drift = spring.crack_force or 0.0, spring.crack_drift or 0.0
    assert spring.yield_force
    assert spring.yield_drift
    force = skeleton_force(spring, drift)
    at_yield = (crack_force + spring.yield_force) / (crack_drift + spring.yield_drift)
    degraded = np.maximum(
        at_yield * (drift / spring.yield_drift) ** -parameters(spring)["unloading_exponent"],
        (force + spring.yield_force) / (drift + spring.yield_drift),
    )
    cracked = (force + crack_force) / (drift + crack_drift)
    unloading = np.where(drift > spring.yield_drift, degraded, cracked)
    return 2 * force * np.maximum(drift - force / unloading, 0)


_LOOPS: dict[str, Callable[[Spring, FloatArray], FloatArray]] = {
    "elastic": _no_loop,
    "bilinear": _masing_loop,
    "trilinear": _masing_loop,
    "clough": _degrading_loop,
    "takeda": _degrading_loop,
    "origin": _no_loop,
    "slip": _no_loop,
    "peak-oriented": _no_loop,
}


def check_loop_is_known(spring: Spring) -> None:
    """Refuse a spring whose steady loop has no formula here."""
    if spring.rule not in _LOOPS:
        raise InputError(
            f"the isolation formulas have no loop area for the {spring.rule} rule; use one of "
            f"{', '.join(_LOOPS)}."
        )
    if spring.post_yield < 0:
        raise InputError(
            "the isolation formulas do not allow for a loss of strength; give a post_yield of 0 "
            "or more."
        )


def loop_area(spring: Spring, drift: FloatArray) -> FloatArray:
    """Return ΔW in kN·m: the energy that one steady cycle of the amplitude `drift` dissipates."""
    return _LOOPS[spring.rule](spring, drift)
