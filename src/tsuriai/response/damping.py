"""The structural damping of a building, as dashpots on its floors and storeys."""

from typing import NamedTuple

import numpy as np

from ..base.results import FloatArray
from ..structure.building import Building, initial_stiffness, isolation_index, masses
from ..structure.modes import frequencies


class Dashpots(NamedTuple):
    """Each field has a value a storey."""

    to_ground: FloatArray  # from the floor, in kN·s/m
    across_storey: FloatArray  # in kN·s/m
    frame_factor: FloatArray  # a further dashpot of this (s) times the frame's current slope
    damper_factor: FloatArray  # the same for the hysteretic dampers


def _with_rigid_storey(
    mass: FloatArray, stiffness: FloatArray, index: int
) -> tuple[FloatArray, FloatArray]:
    """Return the building in which one storey's floor is tied to the floor or ground below it."""
    tied = np.delete(mass, index)
    if index > 0:
        tied[index - 1] += mass[index]
    return tied, np.delete(stiffness, index)


def _rayleigh_factors(
    building: Building, mass: FloatArray, stiffness: FloatArray
) -> tuple[float, float]:
    """Return a0 and a1 of C = a0·M + a1·K."""
    if not len(mass):
        return 0.0, 0.0
    damping, lowest = building.damping, frequencies(mass, stiffness)[:2]
    first, second = float(lowest[0]), float(lowest[-1])
    if damping.model == "mass":
        return 2 * damping.ratio * first, 0.0
    if damping.model == "rayleigh":
        on_stiffness = 2 * damping.ratio / (first + second)
        return on_stiffness * first * second, on_stiffness
    return 0.0, 2 * damping.ratio / first


def dashpots(building: Building) -> Dashpots:
    """Return the dashpots of C = a0·M + a1·K, where K is of the springs that the damping names.

    An isolation storey takes none, and is made rigid to find the frequencies for the others.
    """
    with_dampers = building.damping.springs == "all"
    mass, stiffness = masses(building), initial_stiffness(building, dampers=with_dampers)
    isolated = isolation_index(building)
    fixed = (mass, stiffness) if isolated is None else _with_rigid_storey(mass, stiffness, isolated)
    on_mass, on_stiffness = _rayleigh_factors(building, *fixed)
    factor, none = np.full(len(mass), on_stiffness), np.zeros(len(mass))
    if isolated is not None:
        factor[isolated] = 0.0
    tangent = building.damping.model == "tangent"
    return Dashpots(
        to_ground=on_mass * mass,
        across_storey=none if tangent else factor * stiffness,
        frame_factor=factor if tangent else none,
        damper_factor=factor if tangent and with_dampers else none,
    )
