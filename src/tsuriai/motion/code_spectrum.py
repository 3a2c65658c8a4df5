"""The design spectrum of the Building Standard Law (告示スペクトル)."""

from typing import Any

import numpy as np

LEVELS = {"rare": 1.0, "very-rare": 5.0}

# By soil class: the periods Ta and Tb between which the reduction r returns to 1.
_CORNERS = {1: (0.576, 0.64), 2: (0.864, 0.96), 3: (1.152, 1.28)}


def bedrock_acceleration(period: Any) -> Any:
    """Return S0 in m/s², at the engineering bedrock in the rare earthquake."""
    return np.minimum(np.minimum(0.64 + 6 * period, 1.6), 1.024 / period)


def amplification(period: Any, soil: int | None) -> Any:
    """Return the surface amplification Gs (表層地盤増幅率), which is 1 with no soil."""
    if soil is None:
        return np.ones_like(period)
    if soil == 1:
        return np.clip(0.864 / period, 1.35, 1.5)
    return np.clip(1.5 * period / 0.64, 1.5, 2.025 if soil == 2 else 2.7)


def design_acceleration(
    period: Any, level: str, soil: int | None, zone: float = 1.0, gs: float | None = None
) -> Any:
    """Return the 5 % acceleration spectrum S0·Z·Gs of a level, in m/s²."""
    return LEVELS[level] * bedrock_acceleration(period) * zone * (gs or amplification(period, soil))


def design_velocity(period: Any, level: str, soil: int, zone: float, gs: float | None) -> Any:
    """Return the energy method's velocity V = (T/2π)·S0·Z·Gs·r, in m/s."""
    reduction = np.interp(period, [0, 0.16, *_CORNERS[soil]], [1, 0.9, 0.9, 1])
    return period / (2 * np.pi) * design_acceleration(period, level, soil, zone, gs) * reduction
