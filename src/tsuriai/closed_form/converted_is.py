"""The converted seismic index (換算 Is 値) of a building retrofitted with dampers."""

from dataclasses import dataclass

import numpy as np

from ..base.results import FloatArray
from ..base.units import G
from .energy_balance import DAMPER_CYCLES, EnergyBalance


@dataclass(frozen=True)
class ConvertedIs:
    """The index and its terms by storey. They are NaN where there is no limit drift past yield."""

    cycles: FloatArray  # n1
    ductility: FloatArray  # μ
    reduction: FloatArray  # aE
    frame_energy: FloatArray  # Ef
    damper_energy: FloatArray  # Ed
    energy: FloatArray  # ED
    share: FloatArray  # the larger of s/Σs and w/Σw
    index: FloatArray  # Is


def converted_is(balance: EnergyBalance) -> ConvertedIs:
    """Return Is = 2π/(γ·Td·g)·√(2·ED/(M·share)) by storey.

    ED = aE·Ef + min(aE, 0.5)·Ed, and aE = (2μ − 1)/(8μ − 7)/(0.75·(1 + 0.05μ))² with μ = δs/δfu.
    Ef and Ed are what the frame and the damper absorb up to δs, in n1 cycles.
    """
    storeys = balance.storeys
    limit = np.where(balance.limit_drift >= storeys.frame_drift, balance.limit_drift, np.nan)
    applies = ~np.isnan(limit)
    cycles = np.where(applies, [storey.is_cycles for storey in balance.building.storeys], np.nan)
    ductility = limit / storeys.frame_drift
    reduction = (2 * ductility - 1) / (8 * ductility - 7) / (0.75 * (1 + 0.05 * ductility)) ** 2
    frame_energy = storeys.frame_force * (
        0.5 * storeys.frame_drift + 2 * cycles * (limit - storeys.frame_drift)
    )
    # A damper that yields after its frame is credited only with the drift past its own yield.
    both_yielded = np.maximum(storeys.frame_drift, storeys.damper_drift)
    damper_energy = (
        storeys.damper_strain_energy(limit)
        + storeys.damper_cycling(storeys.frame_drift, DAMPER_CYCLES)
        + 2 * cycles * storeys.damper_force * np.maximum(limit - both_yielded, 0)
    )
    energy = reduction * frame_energy + np.minimum(reduction, 0.5) * damper_energy
    share = np.maximum(balance.s / balance.s.sum(), balance.share)
    velocity = np.sqrt(2 * energy / (balance.mass * share))
    return ConvertedIs(
        cycles=cycles,
        ductility=ductility,
        reduction=reduction,
        frame_energy=frame_energy,
        damper_energy=np.where(storeys.damper_force > 0, damper_energy, np.nan),
        energy=energy,
        share=np.where(applies, share, np.nan),
        index=2 * np.pi / (balance.settings.is_gamma * balance.period * G) * velocity,
    )
