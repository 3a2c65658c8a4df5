"""The design spectrum of the Building Standard Law (告示スペクトル)."""

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import warn
from ..base.phrases import Phrase
from ..base.results import FloatArray

# The factor on the rare earthquake's spectrum.
LEVELS = {"rare": 1.0, "very-rare": 5.0}

_ZONES = 0.7, 1.2  # the least Z of the law, and the largest that a prefecture asks for
_LEAST_GS = 1.23  # known at second hand only

# By soil class: the periods Ta and Tb in s between which the reduction r returns to 1.
_CORNERS = {1: (0.576, 0.64), 2: (0.864, 0.96), 3: (1.152, 1.28)}


def bedrock_acceleration(period: ArrayLike) -> FloatArray:
    """Return S0 in m/s², at the engineering bedrock in the rare earthquake.

    S0 = 0.64 + 6T below 0.16 s, 1.6 below 0.64 s, and 1.024/T from there.
    """
    period = np.asarray(period, dtype=np.float64)
    return np.minimum(np.minimum(0.64 + 6 * period, 1.6), 1.024 / period)


def amplification(period: ArrayLike, soil: int | None) -> FloatArray:
    """Return the surface amplification Gs (表層地盤増幅率) at periods in s; 1 with no soil."""
    period = np.asarray(period, dtype=np.float64)
    if soil is None:
        return np.ones_like(period)
    if soil == 1:
        return np.clip(0.864 / period, 1.35, 1.5)
    return np.clip(1.5 * period / 0.64, 1.5, 2.025 if soil == 2 else 2.7)


def design_acceleration(
    period: ArrayLike, level: str, soil: int | None, zone: float = 1.0, gs: float | None = None
) -> FloatArray:
    """Return the 5 % acceleration spectrum S0·Z·Gs in m/s².

    Parameters
    ----------
    period : array
        T in s.
    level : str
        "rare", or "very-rare" for five times as much.
    soil : int or None
        The soil class, 1 to 3, or None for the bedrock.
    zone : float, default 1
        The seismic zone factor Z (地域係数).
    gs : float, optional
        Gs at every period, in place of the soil class's.
    """
    return LEVELS[level] * bedrock_acceleration(period) * zone * (gs or amplification(period, soil))


def energy_reduction(period: ArrayLike, soil: int) -> FloatArray:
    """Return r: 1 at T = 0, 0.9 from 0.16 s to the soil's period Ta, and 1 again from its Tb."""
    return np.interp(np.asarray(period, np.float64), [0, 0.16, *_CORNERS[soil]], [1, 0.9, 0.9, 1])


def design_velocity(
    period: ArrayLike, level: str, soil: int, zone: float, gs: float | None
) -> FloatArray:
    """Return the energy method's velocity V = (T/2π)·S0·Z·Gs·r in m/s.

    The arguments are those of `design_acceleration`.
    """
    period = np.asarray(period, dtype=np.float64)
    reduction = energy_reduction(period, soil)
    return period / (2 * np.pi) * design_acceleration(period, level, soil, zone, gs) * reduction


def warn_of_site(where: str, zone: float | None, gs: float | None) -> None:
    """Warn of a zone factor or an amplification that no site has, under the name `where`."""
    if zone and not _ZONES[0] <= zone <= _ZONES[1]:
        doubt = "{where}: zone is {zone:g}, but the zone factor Z is 0.7 to 1.2 in all Japan."
        warn(Phrase(doubt, where=where, zone=zone))
    if gs and gs < _LEAST_GS:
        doubt = (
            "{where}: gs is {gs:g}, below the floor of 1.23 that is reported for the soil's "
            "amplification Gs. That floor is known at second hand only; confirm it."
        )
        warn(Phrase(doubt, where=where, gs=gs))
