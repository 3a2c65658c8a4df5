"""Natural periods (固有周期) and modes of masses on springs."""

from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray

OUT_OF_RANGE = "the masses and stiffnesses are out of all range; check their units."


def drift_matrix(floors: int) -> FloatArray:
    """Return the matrix that turns the floors' displacements into the storeys' drifts."""
    return np.eye(floors) - np.eye(floors, k=-1)


def frequencies(mass: FloatArray, stiffness: FloatArray) -> FloatArray:
    """Return the circular frequencies of a shear building, lowest first.

    They are the singular values of √K·D/√M, where D takes drifts from displacements. Unlike the
    eigenvalues of its square, these stay accurate when one storey is far stiffer than another.
    """
    drifts = drift_matrix(len(mass))
    scaled = np.sqrt(stiffness)[:, None] * drifts / np.sqrt(mass)
    if not np.isfinite(scaled).all():
        raise InputError(OUT_OF_RANGE)
    return np.linalg.svd(scaled.T, compute_uv=False)[::-1].astype(np.float64)


def on_floors(stiffness: FloatArray) -> FloatArray:
    """Turn a stiffness in storey drifts into one in the floors' displacements."""
    drifts = drift_matrix(len(stiffness))
    return drifts.T @ stiffness @ drifts


def coupled_frequencies(mass: FloatArray, stiffness: FloatArray) -> FloatArray:
    """Return the circular frequencies, lowest first, from a full stiffness on the floors."""
    squares = np.linalg.eigvalsh(stiffness / np.sqrt(np.outer(mass, mass)))
    if not squares[0] > 1e-13 * squares[-1]:
        raise InputError(OUT_OF_RANGE)
    return np.sqrt(squares)


class Modes(NamedTuple):
    """A row a mode, from the longest period down."""

    shapes: FloatArray  # a column a mass: the largest value is ±1, and the last is positive
    participation: FloatArray  # Σm·u/Σm·u²
    effective_mass: FloatArray  # (Σm·u)²/Σm·u², in t


def natural_modes(mass: FloatArray, stiffness: FloatArray) -> Modes:
    """Return the modes of masses on a full stiffness."""
    shapes = np.linalg.eigh(stiffness / np.sqrt(np.outer(mass, mass)))[1].T / np.sqrt(mass)
    shapes /= np.copysign(np.abs(shapes).max(axis=1), shapes[:, -1])[:, None]
    participation = shapes @ mass / (shapes**2 @ mass)
    return Modes(shapes, participation, participation * (shapes @ mass))
