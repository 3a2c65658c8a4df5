"""A spring driven along a given path of drifts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tsuriai_kernels.layout import SKELETON

from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value
from ..structure.spring import Spring
from .accounts import plastic_energy
from .assembly import skeleton_row


@dataclass(frozen=True, eq=False)
class Loop(Result):
    """The force at each drift. Energies are integrated through the corners between the drifts."""

    drift: FloatArray = value("m")
    force: FloatArray = value("kN")
    work: float = value("kN·m")
    plastic_energy: float = value("kN·m")
    cumulative_work: FloatArray = value("kN·m")
    cumulative_plastic_energy: FloatArray = value("kN·m")


def loop(spring: Spring, drift: ArrayLike) -> Loop:
    """Move a new spring from zero through each `drift` (m) in turn."""
    from tsuriai_kernels.elements.springs import follow_path

    path = np.array(numbers("drift", drift, above=-1e30, below=1e30), ndmin=1)
    if path.ndim != 1:
        raise InputError("drift must be one row of numbers.")
    skeleton = np.array([skeleton_row(spring)], SKELETON)
    force, work, recoverable = follow_path(skeleton, path)
    plastic = plastic_energy(work, recoverable)
    return Loop(path, force, float(work[-1]), float(plastic[-1]), work, plastic)


def steady_damping(spring: Spring, amplitude: float) -> float:
    """Return heq = (loop area)/(4π·½·Q·δ) of a repeated cycle at ±amplitude."""
    cycle = loop(spring, amplitude * np.array([1, -1, 1, -1, 1]))
    strain_energy = 0.25 * (cycle.force[-1] - cycle.force[-2]) * amplitude
    area = cycle.work - cycle.cumulative_work[2]
    if strain_energy <= 0:
        return np.nan
    return float(area / (4 * np.pi * strain_energy)) if area > 1e-12 * strain_energy else 0.0
