"""The converted seismic index (換算 Is 値) of a building retrofitted with dampers."""

import numpy as np

from ..base.results import FloatArray
from ..base.units import G
from .energy_balance import DAMPER_CYCLES, EnergyBalance


def converted_is(balance: EnergyBalance, cycles: FloatArray) -> FloatArray:
    """Return Is = 2π/(γ·Td·g)·√(2·ED/(M·share)) by storey, or NaN where there is no limit drift.

    ED = aE·Ef + min(aE, 0.5)·Ed, and aE = (2μ − 1)/(8μ − 7)/(0.75·(1 + 0.05μ))². `cycles` is n1.
    """
    storeys = balance.storeys
    limit = np.where(balance.limit_drift >= storeys.frame_drift, balance.limit_drift, np.nan)
    ductility = limit / storeys.frame_drift
    reduction = (2 * ductility - 1) / (8 * ductility - 7) / (0.75 * (1 + 0.05 * ductility)) ** 2
    frame = storeys.frame_force * (
        0.5 * storeys.frame_drift + 2 * cycles * (limit - storeys.frame_drift)
    )
    # A damper that yields after its frame is credited only with the drift past its own yield.
    elastic = np.minimum(storeys.damper_drift, limit)
    damper = (
        0.5 * storeys.damper_shear(elastic) * elastic
        + storeys.damper_cycling(storeys.frame_drift, DAMPER_CYCLES)
        + 2 * cycles * storeys.damper_force * (limit - np.maximum(storeys.frame_drift, elastic))
    )
    absorbed = reduction * frame + np.minimum(reduction, 0.5) * damper
    share = np.maximum(balance.s / balance.s.sum(), balance.share)
    velocity = np.sqrt(2 * absorbed / (balance.mass * share))
    return 2 * np.pi / (balance.settings.is_gamma * balance.period * G) * velocity
