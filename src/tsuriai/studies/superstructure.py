"""The storeys whose drift angle means something: all but an isolation storey."""

import numpy as np

from ..base.results import BoolArray, FloatArray
from ..structure.building import Building, heights


def superstructure(building: Building) -> BoolArray:
    """Return whether each storey counts. An isolation storey does only if it is the only one."""
    ordinary = np.array([not storey.isolation for storey in building.storeys])
    return ordinary if ordinary.any() else ~ordinary


def largest_drift_angle(building: Building, peak_drift: FloatArray) -> FloatArray:
    """Return each run's largest drift angle in rad, given its peak drifts by storey."""
    return (peak_drift / heights(building))[:, superstructure(building)].max(axis=1)
