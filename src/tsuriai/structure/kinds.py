"""What buildings of every kind are asked, so that nothing above needs to tell the kinds apart."""

import numpy as np

from ..base.results import BoolArray, FloatArray
from .building import Building, heights


def superstructure(building: Building) -> BoolArray:
    """Return the storeys that have a drift angle: all but the isolators under a building.

    Their drift is judged as a length, and as an angle would dwarf the storeys'.
    """
    ordinary = np.array([not storey.isolation for storey in building.storeys])
    return ordinary if ordinary.any() else ~ordinary


def angle_heights(building: Building) -> FloatArray:
    """Return the heights in m that drift angles are taken over, and NaN where there is none."""
    return np.where(superstructure(building), heights(building), np.nan)


def largest_drift_angle(building: Building, peak_drift: FloatArray) -> FloatArray:
    """Return each run's largest drift angle in rad, given its peak drifts by storey."""
    return (peak_drift / heights(building))[:, superstructure(building)].max(axis=1)
