"""The structural damping of a building, as dashpots on its floors and storeys."""

from typing import NamedTuple

import numpy as np

from ..base.results import FloatArray
from ..structure.arrays import isolation_index, masses
from ..structure.building import Building
from ..structure.foundation import bending_flexibility
from ..structure.frames.network import first_mode
from ..structure.modes import coupled_frequencies, frequencies, on_floors
from ..structure.settings import Damping
from ..structure.stiffness import bends, drift_stiffness, initial_stiffness, network_of


class Dashpots(NamedTuple):
    """Each field has a value a storey."""

    to_ground: FloatArray  # from the floor, in kN·s/m
    across_storey: FloatArray  # in kN·s/m
    frame_factor: FloatArray  # a further dashpot of this (s) times the frame's current slope
    damper_factor: FloatArray  # the same for the hysteretic dampers
    bending_factor: FloatArray  # a dashpot of this (s) times the storey's bending spring


def _with_rigid_storey(
    mass: FloatArray, stiffness: FloatArray, index: int
) -> tuple[FloatArray, FloatArray]:
    """Return the building in which one storey's floor is tied to the floor or ground below it."""
    tied = np.delete(mass, index)
    if index > 0:
        tied[index - 1] += mass[index]
    return tied, np.delete(stiffness, index)


def _fixed_base_frequencies(building: Building, stiffness: FloatArray) -> FloatArray:
    """Return a storey model's lowest frequencies, with its soil and any isolation storey rigid."""
    mass, isolated = masses(building), isolation_index(building)
    if not bends(building):
        tied = (
            (mass, stiffness) if isolated is None else _with_rigid_storey(mass, stiffness, isolated)
        )
        return frequencies(*tied) if len(tied[0]) else np.zeros(0)
    rigid = {"bending_stiffness": None}
    storeys = [s.model_copy(update=rigid) if s.isolation else s for s in building.storeys]
    shear = np.where([storey.isolation for storey in storeys], 0, 1 / stiffness)
    flexibility = (np.diag(shear) + bending_flexibility(storeys, None)).cumsum(0).cumsum(1)
    largest = np.linalg.eigvalsh(flexibility * np.sqrt(np.outer(mass, mass)))[-1:]
    return largest[largest > 0] ** -0.5


def _rayleigh_factors(damping: Damping, lowest: FloatArray) -> tuple[float, float]:
    """Return a0 and a1 of C = a0·M + a1·K, from the one or two lowest frequencies."""
    if not len(lowest):
        return 0.0, 0.0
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
    A frame's K is each storey's shear over its drift in the first mode, so no joint is damped.
    """
    with_dampers = building.damping.springs == "all"
    mass, isolated = masses(building), isolation_index(building)
    if network_of(building):
        coupled = drift_stiffness(building, dampers=with_dampers)
        lowest, stiffness = (
            coupled_frequencies(mass, on_floors(coupled)),
            first_mode(mass, coupled)[1],
        )
    else:
        stiffness = initial_stiffness(building, dampers=with_dampers)
        lowest = _fixed_base_frequencies(building, stiffness)
    on_mass, on_stiffness = _rayleigh_factors(building.damping, lowest[:2])
    factor, none = np.full(len(mass), on_stiffness), np.zeros(len(mass))
    if isolated is not None:
        factor[isolated] = 0.0
    tangent = building.damping.model == "tangent"
    return Dashpots(
        to_ground=on_mass * mass,
        across_storey=none if tangent else factor * stiffness,
        frame_factor=factor if tangent else none,
        damper_factor=factor if tangent and with_dampers else none,
        bending_factor=factor,
    )
