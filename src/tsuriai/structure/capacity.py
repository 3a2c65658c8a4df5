"""The plastic energy that a storey's frame can absorb before it reaches its limit drift."""

import numpy as np

from ..base.results import FloatArray
from .arrays import isolation_index
from .building import Building
from .limit_drifts import limit_drifts, yield_point_in_force
from .settings import EnergySettings
from .storey import Storey


def _merged_point(storey: Storey, settings: EnergySettings) -> tuple[float, float]:
    """Return Qfu and δfu as `roles.merged` does, without the cost of making springs."""
    points = [yield_point_in_force(frame, settings) for frame in storey.frames if frame.yield_force]
    if len(points) < 2:
        return points[0] if points else (np.nan, np.nan)
    force = sum(force for force, _ in points)
    return force, force / sum(force / drift for force, drift in points)


def frame_capacity(building: Building) -> FloatArray:
    """Return 4·sNe·Qfu·(δs − δfu) in kN·m, or NaN without a limit drift or a yield point.

    It is the energy method's, so an isolated building has none.
    """
    if isolation_index(building) is not None:
        return np.full(len(building.storeys), np.nan)
    settings = building.energy_method
    force, drift = np.array([_merged_point(storey, settings) for storey in building.storeys]).T
    return 4 * settings.stated_cycle_factor * force * (limit_drifts(building).drift - drift)
