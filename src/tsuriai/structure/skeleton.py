"""A spring's skeleton (骨格曲線): its force at a drift, and its copies on a support or to scale."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..base.results import FloatArray
from .by_motion import scaled_points
from .spring import Spring, figures, post_slope, rule_of

_NEVER = 1e9  # m; a bend beyond this is none, and its force could overflow


def bend(spring: Spring) -> tuple[float, float]:
    """Return where the skeleton's last leg starts, and its slope. Few rules bend after yield."""
    if declared := rule_of(spring).bend:
        drift, slope = declared(figures(spring))
        if drift < _NEVER:
            return drift, slope
    return spring.yield_drift or 0.0, post_slope(spring)


def failure_drift(spring: Spring) -> float:
    """Return the drift at which a falling skeleton reaches zero force, or infinity."""
    start, slope = bend(spring)
    if slope >= 0 or not spring.yield_drift:
        return math.inf
    if spring.post_yield < 0:
        return spring.yield_drift * (1 - 1 / spring.post_yield)
    return start - float(skeleton_force(spring, start)) / slope


def skeleton_force(spring: Spring, drift: ArrayLike) -> FloatArray:
    """Return the skeleton's force at drifts from 0 up."""
    (start, slope), yield_drift = bend(spring), spring.yield_drift or 0.0
    corners = [0.0, spring.crack_drift or 0.0, yield_drift, start]
    forces = [0.0, spring.crack_force or 0.0, spring.yield_force or 0.0]
    forces.append(forces[-1] + post_slope(spring) * (start - yield_drift))
    drifts = np.asarray(drift, dtype=np.float64)
    return np.maximum(np.interp(drifts, corners, forces) + slope * np.maximum(drifts - start, 0), 0)


def as_mounted(spring: Spring) -> Spring:
    """Return the one spring that acts as this one does in series with its support.

    The support adds Q/Ks to every drift. That maps lines to lines, so the rule is unchanged.
    """
    support = spring.support_stiffness
    if support is None:
        return spring
    if not (spring.yield_force and spring.yield_drift):
        stiffness = 1 / (1 / spring.initial_stiffness + 1 / support)
        return spring.replace(support_stiffness=None, stiffness=stiffness)
    yield_drift = spring.yield_drift + spring.yield_force / support
    slope = post_slope(spring) if spring.post_yield else 0
    return spring.replace(
        support_stiffness=None,
        yield_drift=yield_drift,
        crack_drift=spring.crack_drift and spring.crack_drift + (spring.crack_force or 0) / support,
        post_yield=slope * support / (slope + support) * yield_drift / spring.yield_force,
    )


def stretched(spring: Spring, force: float, drift: float) -> Spring:
    """Return the spring with its skeleton's forces and drifts multiplied by these factors."""
    factors = {
        "crack_force": force,
        "yield_force": force,
        "crack_drift": drift,
        "yield_drift": drift,
        "stiffness": force / drift,
        "support_stiffness": force / drift,
    }
    scaled = {key: size * times for key, times in factors.items() if (size := getattr(spring, key))}
    if spring.by_motion:
        scaled["by_motion"] = scaled_points(spring.by_motion, force, drift)
    if 1e-6 < force < 1e6 and 1e-6 < drift < 1e6:
        return spring.model_copy(update=scaled)  # its shape is kept, so it needs no new check
    return spring.replace(**scaled)
