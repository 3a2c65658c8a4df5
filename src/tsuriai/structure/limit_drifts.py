"""How a building's limit drifts δs follow the cycle factor sNe."""

from typing import NamedTuple

import numpy as np

from ..base.results import BoolArray, FloatArray
from .building import Building, altered
from .roles import map_springs
from .spring import Spring
from .storey import Storey


class LimitDrifts(NamedTuple):
    """The limits in force, by storey."""

    drift: FloatArray  # δs in m, the smallest of a storey's frames; NaN where none is stated
    estimated: BoolArray  # where δs is not stated for this sNe, nor between two that are


def limit_drifts(building: Building, cycle_factor: float | None = None) -> LimitDrifts:
    """Return each storey's δs at a cycle factor, by default the building's own."""
    drifts, estimated = [], []
    building = with_cycle_factor(building, cycle_factor)
    in_force = building.energy_method.stated_cycle_factor
    for storey in building.storeys:
        limits = [(f.limit_drift, f.limit_table) for f in storey.frames if f.limit_drift]
        drift, table = min(limits, key=lambda limit: limit[0], default=(np.nan, None))
        drifts.append(drift)
        estimated.append(table is not None and not table.covers(in_force))
    return LimitDrifts(np.array(drifts), np.array(estimated))


def with_cycle_factor(building: Building, cycle_factor: float | None) -> Building:
    """Return the building with sNe and q set to `cycle_factor`, and its limit drifts to suit.

    A plain `limit_drift` belongs to the sNe that the building states, so it becomes a table of that
    one point. An isolation storey's limit is no fatigue limit, and stays.
    """
    if cycle_factor is None:
        return building
    stated = building.energy_method.stated_cycle_factor
    settings = building.energy_method.replace(cycle_factor=cycle_factor, energy_factor=None)
    storeys = building.storeys
    if settings.stated_cycle_factor != stated:
        storeys = tuple(_with_tables(storey, stated) for storey in storeys)
    return altered(building, energy_method=settings, storeys=storeys)


def _with_tables(storey: Storey, cycle_factor: float) -> Storey:
    def tabled(frame: Spring) -> Spring:
        if frame.limit_drift is None or frame.limit_table:
            return frame
        return frame.replace(limit_drift={cycle_factor: frame.limit_drift})

    return storey if storey.isolation else map_springs(storey, tabled, "frame")
