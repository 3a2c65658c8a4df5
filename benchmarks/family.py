"""A family of made-up concrete buildings, each just strong enough to pass the energy method."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

import tsuriai as ts
from common import G

STOREY_COUNTS = (3, 6, 9, 15)
MARGIN = 1.2  # the factor on Vs at which each building's first check fails
FLOOR_MASS, STOREY_HEIGHT = 400.0, 3.8


@dataclass(frozen=True)
class Kind:
    """How a building differs from a regular bare one."""

    damper_share: float = 0.0  # of each storey's strength
    first_storey: float = 1.0  # its strength over that of the pattern a·Ai


KINDS = {
    "regular": Kind(),
    "weak storey": Kind(first_storey=0.8),
    "dampers": Kind(damper_share=0.25),
}


def _storey(kind, strength):
    yield_angle, limit_angle = 1 / 200, 1 / 75
    force, drift = (1 - kind.damper_share) * strength, yield_angle * STOREY_HEIGHT
    frame = {
        "rule": "takeda",
        "crack_force": force / 3,
        "crack_drift": drift / 10,
        "yield_force": force,
        "yield_drift": drift,
        "post_yield": 0.01,
        "limit_drift": limit_angle * STOREY_HEIGHT,
    }
    damper = {"rule": "bilinear", "yield_force": strength - force, "yield_drift": drift / 5}
    return ts.Storey(
        mass=FLOOR_MASS,
        height=STOREY_HEIGHT,
        frame=frame,
        damper=damper if kind.damper_share else None,
    )


def _building(kind, count, base_shear_coefficient):
    period = 0.02 * count * STOREY_HEIGHT  # the code's, for Ai
    share = np.arange(count, 0, -1) / count
    pattern = share * (1 + (share**-0.5 - share) * 2 * period / (1 + 3 * period))
    pattern[0] *= kind.first_storey
    strengths = base_shear_coefficient * G * FLOOR_MASS * count * pattern
    return ts.Building(
        storeys=[_storey(kind, strength) for strength in strengths],
        damping={"model": "tangent"},
        energy_method={
            "procedure": "cyclic",
            "soil": 2,
            "period_factor": 1.4,
            "ai_period": period,
            "concentration": 8 if kind.first_storey < 1 else 4,
        },
    )


def designed(kind, count):
    """Return the building of `count` storeys whose margin under standard motions is MARGIN."""

    def spare(coefficient):
        return ts.energy_method(_building(kind, count, coefficient)).margin - MARGIN

    return _building(kind, count, brentq(spare, 0.01, 5, xtol=1e-4))
