"""The energy account and the damage measures of a run, from the kernel's sums."""

from typing import Any

import numpy as np

from ..base.results import ratio
from ..structure.building import Building, spring_values
from .runs import Columns


def plastic_energy(work: Any, recoverable: Any) -> Any:
    """Return Wp = W − We, which is exactly 0 for a spring that has stayed on its elastic line."""
    plastic = work - recoverable
    return np.where(np.abs(plastic) <= 1e-12 * np.abs(recoverable), 0.0, plastic)


def eta(plastic: Any, yield_force: Any, yield_drift: Any) -> Any:
    """Return the cumulative plastic ductility (累積塑性変形倍率), η = Wp/(2·Qy·δy)."""
    return ratio(plastic, 2 * yield_force * yield_drift)


def cycles(plastic: Any, peak_drift: Any, yield_force: Any, yield_drift: Any) -> Any:
    """Return the equivalent cycles (等価繰返し数), Ne = Wp/(4·Qy·(δmax − δy))."""
    return ratio(plastic, 4 * yield_force * (peak_drift - yield_drift))


def energy_columns(totals: Any, work: Any, plastic: Any, mass: Any) -> Columns:
    """Return VE and the fields of Energy, given all the springs' work and plastic energy."""
    missed = np.abs(totals["input"] - totals["kinetic"] - totals["damping"] - work)
    return {
        "ve": np.sqrt(2 * np.maximum(totals["input"], 0) / mass),
        **{
            f"energy/{key}": np.array(totals[key])
            for key in ("input", "kinetic", "damping", "damage")
        },
        "energy/recoverable": work - plastic,
        "energy/plastic": plastic,
        "energy/balance_error": missed
        / np.where(totals["peak_input"] > 0, totals["peak_input"], 1),
    }


def within_limits(building: Building, runs: Columns) -> Any:
    """Return for each run whether it stood, and kept within every limit_drift and limit_eta."""
    past = runs["peak_drift"] > spring_values(building, "frame", "limit_drift")
    past |= runs["damper_eta"] > spring_values(building, "damper", "limit_eta")
    return ~runs["collapsed"] & ~past.any(axis=1)
