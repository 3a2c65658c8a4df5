"""The energy account and the damage measures of a run, from the kernel's sums."""

import numpy as np

from tsuriai_kernels.simd.structs import Structs

from ..base.results import FloatArray, ratio
from .runs import Energy


def plastic_energy(work: FloatArray, recoverable: FloatArray) -> FloatArray:
    """Return Wp = W − We, which is exactly 0 for a spring that has stayed on its elastic line."""
    plastic = work - recoverable
    return np.where(np.abs(plastic) <= 1e-12 * np.abs(recoverable), 0.0, plastic)


def eta(plastic: FloatArray, yield_force: FloatArray, yield_drift: FloatArray) -> FloatArray:
    """Return the cumulative plastic ductility (累積塑性変形倍率), η = Wp/(2·Qy·δy)."""
    return ratio(plastic, 2 * yield_force * yield_drift)


def cycles(
    plastic: FloatArray, peak_drift: FloatArray, yield_force: FloatArray, yield_drift: FloatArray
) -> FloatArray:
    """Return the equivalent cycles (等価繰返し数), Ne = Wp/(4·Qy·(δmax − δy))."""
    return ratio(plastic, 4 * yield_force * (peak_drift - yield_drift))


def energy_account(
    totals: Structs, work: FloatArray, plastic: FloatArray, viscous_work: FloatArray
) -> Energy[FloatArray]:
    """Return each run's account, from the work of its springs and of its viscous devices."""
    missed = np.abs(totals["input"] - totals["kinetic"] - totals["damping"] - work)
    return Energy(
        input=np.array(totals["input"]),
        kinetic=np.array(totals["kinetic"]),
        damping=np.array(totals["damping"]),
        recoverable=work - plastic,
        plastic=plastic,
        damage=np.array(totals["damage"]),
        balance_error=missed / np.where(totals["peak_input"] > 0, totals["peak_input"], 1),
        viscous_devices=viscous_work,
    )


def equivalent_velocity(energy: FloatArray, mass: FloatArray | float) -> FloatArray:
    """Return VE = √(2E/M) (エネルギーの速度換算値)."""
    return np.sqrt(2 * np.maximum(energy, 0) / mass)
