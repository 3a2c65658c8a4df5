"""The elastic stiffness of every kind of building."""

from typing import Protocol

import numpy as np

from ..base.results import FloatArray
from ..base.units import G
from .arrays import HasStoreys, heights, masses, sum_above
from .foundation import Foundation, bending_flexibility
from .frames.fishbone import MomentFrame, fishbone_network
from .frames.network import Network, first_mode, member_network
from .frames.plane import Plane
from .frames.section import Sections
from .modes import frequencies, on_floors
from .roles import stiffness_of
from .settings import EnergySettings
from .shear_distribution import shear_pattern


class HasParts(HasStoreys, Protocol):
    """The fields of a `Building` that its stiffness depends on."""

    @property
    def p_delta(self) -> bool: ...
    @property
    def energy_method(self) -> EnergySettings: ...
    @property
    def planes(self) -> tuple[Plane, ...]: ...
    @property
    def sections(self) -> Sections: ...
    @property
    def moment_frame(self) -> MomentFrame | None: ...
    @property
    def foundation(self) -> Foundation | None: ...


def initial_stiffness(building: HasParts, *, dampers: bool = True) -> FloatArray:
    """Return each storey's initial stiffness in shear, in kN/m. Viscous devices add none.

    That of planes is their shear over their drift in their own first mode.
    """
    springs = np.array([stiffness_of(s, None if dampers else "frame") for s in building.storeys])
    if building.planes and (network := network_of(building)):
        return springs + first_mode(masses(building), network.stiffness)[1]
    return springs


def bends(building: HasParts) -> bool:
    """Return whether a storey model has any bending_stiffness, or a foundation."""
    return building.foundation is not None or any(s.bending_stiffness for s in building.storeys)


def fishbone_shears(building: HasParts) -> FloatArray:
    """Return the pattern a·Ai under which a [moment_frame] has the stiffness of its springs."""
    mass, settings = masses(building), building.energy_method
    own = 2 * np.pi / frequencies(mass, initial_stiffness(building, dampers=False))[0]
    return shear_pattern(mass, settings.ai_period or settings.period or own)


def network_of(building: HasParts) -> Network | None:
    """Return the network of a building's planes or of its [moment_frame], if it has either."""
    if building.planes:
        return member_network(building.planes, building.sections, tuple(heights(building).tolist()))
    if building.moment_frame:
        shears = tuple(fishbone_shears(building).tolist())
        return fishbone_network(building.storeys, building.moment_frame, shears)
    return None


def drift_stiffness(building: HasParts, *, dampers: bool = True) -> FloatArray:
    """Return the storeys' shears in kN for a drift of 1 m in each, in any kind of building."""
    if network := network_of(building):
        added = [stiffness_of(storey, "damper") * dampers for storey in building.storeys]
        return network.stiffness + np.diag(added)
    shear = initial_stiffness(building, dampers=dampers)
    if not bends(building):
        return np.diag(shear)
    soil = building.foundation.rocking_stiffness if building.foundation else None
    flexibility = np.diag(1 / shear) + bending_flexibility(building.storeys, soil)
    return np.linalg.inv(flexibility).astype(np.float64)


def lateral_stiffness(building: HasParts) -> tuple[FloatArray, FloatArray]:
    """Return the masses in t, and the stiffness in kN/m on their displacements.

    They are the floors', after that of a foundation that sways.
    """
    mass, stiffness = masses(building), drift_stiffness(building)
    if (soil := building.foundation) and soil.sway_stiffness:
        mass, stiffness = np.append(soil.mass or 0.0, mass), np.pad(stiffness, (1, 0))
        stiffness[0, 0] = soil.sway_stiffness
    return mass, on_floors(stiffness)


def p_delta_slopes(building: HasParts) -> FloatArray:
    """Return −(weight at and above)/height in kN/m for each storey, or zeros without P-delta."""
    return -G * sum_above(masses(building)) / heights(building) * building.p_delta
