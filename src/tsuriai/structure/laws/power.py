"""Power law: F = C·v^α, as a polyline that is within 0.07 % in force or 2 µm/s in velocity.

A chord of width Δv lies at most F″·Δv²/8 below the curve. That is a share α(1 − α)·(Δv/v)²/8 of
the force, or (1 − α)·Δv²/(8v) in velocity. Each leg is as long as the looser of the two bounds
allows, which takes at most about ninety legs.
"""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from ...base.results import FloatArray
from .declaration import Law

_SAG_IN_FORCE = 1e-3  # a share of the force
_SAG_IN_VELOCITY = 1e-6  # m/s
_TOP_VELOCITY = 100.0  # m/s
_LONGEST_LEG = 1.0  # in ln v; past it the estimates above do not hold


@lru_cache(maxsize=64)
def _velocities(exponent: float) -> FloatArray:
    curvature = exponent * (1 - exponent)
    growth = math.exp(min(math.sqrt(8 * _SAG_IN_FORCE / curvature), _LONGEST_LEG))
    root_stride = math.sqrt(2 * _SAG_IN_VELOCITY / (1 - exponent))  # in √v
    velocities = [0.0]
    while (last := velocities[-1]) < _TOP_VELOCITY:
        velocities.append(max(last * growth, (math.sqrt(last) + root_stride) ** 2))
    return np.array(velocities)


def _knots(device: Any) -> tuple[FloatArray, FloatArray]:
    """Return knots a little above the curve, so that the legs miss it by nothing on average."""
    exponent, velocity = device.exponent, _velocities(device.exponent)
    sag = min(_SAG_IN_FORCE, exponent * (1 - exponent) * _LONGEST_LEG**2 / 8)
    return velocity, device.coefficient * (1 + 2 / 3 * sag) * velocity**exponent


def _check(device: Any) -> str | None:
    if device.stiffness:
        return None
    return "stiffness is missing; a power-law damper needs that of the device and its support."


Law(
    "power",
    label="power law",
    japanese="速度べき乗型",
    applies=lambda device: device.exponent != 1 and not device.model_extra,
    check=_check,
    force=lambda device, speed: device.coefficient * speed**device.exponent,
    knots=_knots,
    opensees=lambda device: (
        "ViscousDamper",
        [device.stiffness, device.coefficient, device.exponent],
    ),
)
