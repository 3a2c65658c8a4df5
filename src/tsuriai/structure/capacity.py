"""The plastic energy that a storey's frame can absorb before it reaches its limit drift."""

import numpy as np

from ..base.results import FloatArray
from .building import Building, isolation_index, yield_drifts, yield_forces
from .limit_drifts import limit_drifts, with_yield_points


def frame_capacity(building: Building) -> FloatArray:
    """Return 4·sNe·Qfu·(δs − δfu) in kN·m, or NaN without a limit drift or a yield point.

    It is the energy method's, so an isolated building has none.
    """
    if isolation_index(building) is not None:
        return np.full(len(building.storeys), np.nan)
    building = with_yield_points(building)
    plastic_drift = limit_drifts(building).drift - yield_drifts(building, "frame")
    cycle_factor = building.energy_method.stated_cycle_factor
    return 4 * cycle_factor * yield_forces(building, "frame") * plastic_drift
