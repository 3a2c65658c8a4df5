"""A building's values as arrays by storey."""

from collections.abc import Iterable
from typing import Protocol

import numpy as np

from ..base.results import BoolArray, FloatArray
from .roles import merged
from .storey import Role, Storey


class HasStoreys(Protocol):
    """A `Building`, which imports this module and so cannot be named in it."""

    @property
    def storeys(self) -> tuple[Storey, ...]: ...


def isolation_index(building: HasStoreys) -> int | None:
    """Return the index of the isolation storey, 0 for the lowest, or None without one."""
    return next((i for i, storey in enumerate(building.storeys) if storey.isolation), None)


def isolators(building: HasStoreys) -> BoolArray:
    """Return for each storey whether it is the isolation storey."""
    return np.array([storey.isolation for storey in building.storeys])


def masses(building: HasStoreys) -> FloatArray:
    """Return each floor's mass in t."""
    return np.array([storey.mass for storey in building.storeys])


def heights(building: HasStoreys) -> FloatArray:
    """Return each storey's height in m."""
    return np.array([storey.height for storey in building.storeys])


def sum_above(values: FloatArray) -> FloatArray:
    """Return the sum of `values` at and above each storey."""
    return np.cumsum(values[::-1])[::-1]


def _filled(values: Iterable[float | None], missing: float) -> FloatArray:
    return np.array([missing if item is None else item for item in values], dtype=np.float64)


def yield_forces(building: HasStoreys, role: Role, *, missing: float = np.nan) -> FloatArray:
    """Return Qy in kN of each storey's merged "frame" or "damper"."""
    springs = (merged(storey, role) for storey in building.storeys)
    return _filled((spring.yield_force if spring else None for spring in springs), missing)


def yield_drifts(
    building: HasStoreys, role: Role, *, missing: float = np.nan, mounted: bool = False
) -> FloatArray:
    """Return δy in m of each storey's merged "frame" or "damper", alone or with its supports."""
    springs = (merged(storey, role, mounted=mounted) for storey in building.storeys)
    return _filled((spring.yield_drift if spring else None for spring in springs), missing)


def limit_etas(building: HasStoreys, role: Role) -> FloatArray:
    """Return the smallest `limit_eta` of each storey's "frame" or "damper", or NaN."""
    springs = (merged(storey, role) for storey in building.storeys)
    return _filled((spring.limit_eta if spring else None for spring in springs), np.nan)
