"""Natural periods (固有周期)."""

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from .building import Building, bends, drift_stiffness, initial_stiffness, masses


def frequencies(mass: FloatArray, stiffness: FloatArray) -> FloatArray:
    """Return the circular frequencies of a shear building, lowest first.

    They are the singular values of √K·D/√M, where D takes drifts from displacements. Unlike the
    eigenvalues of its square, these stay accurate when one storey is far stiffer than another.
    """
    drifts = np.eye(len(mass)) - np.eye(len(mass), k=-1)
    scaled = np.sqrt(stiffness)[:, None] * drifts / np.sqrt(mass)
    if not np.isfinite(scaled).all():
        raise InputError("the masses and stiffnesses are out of all range; check their units.")
    return np.linalg.svd(scaled.T, compute_uv=False)[::-1].astype(np.float64)


def on_floors(stiffness: FloatArray) -> FloatArray:
    """Turn a stiffness in storey drifts into one in the floors' displacements."""
    drifts = np.eye(len(stiffness)) - np.eye(len(stiffness), k=-1)
    return drifts.T @ stiffness @ drifts


def coupled_frequencies(mass: FloatArray, stiffness: FloatArray) -> FloatArray:
    """Return the circular frequencies, lowest first, from a full stiffness on the floors."""
    squares = np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(mass, mass)))
    if not squares[0] > 1e-13 * squares[-1]:
        raise InputError("the masses and stiffnesses are out of all range; check their units.")
    return np.sqrt(squares)


def lateral_stiffness(building: Building, *, dampers: bool = True) -> tuple[FloatArray, FloatArray]:
    """Return the masses in t, and the stiffness in kN/m on their displacements.

    They are the floors', after that of a foundation that sways.
    """
    mass, stiffness = masses(building), drift_stiffness(building, dampers=dampers)
    if (soil := building.foundation) and soil.sway_stiffness:
        mass, stiffness = np.append(soil.mass or 0.0, mass), np.pad(stiffness, (1, 0))
        stiffness[0, 0] = soil.sway_stiffness
    return mass, on_floors(stiffness)


def periods(building: Building, *, dampers: bool = True) -> FloatArray:
    """Return the periods in s, longest first, from the initial stiffness, with any soil."""
    if building.planes or building.moment_frame or bends(building):
        return 2 * np.pi / coupled_frequencies(*lateral_stiffness(building, dampers=dampers))
    return 2 * np.pi / frequencies(masses(building), initial_stiffness(building, dampers=dampers))
