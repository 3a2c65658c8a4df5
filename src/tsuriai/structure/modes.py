"""Natural periods (固有周期)."""

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from .building import Building, initial_stiffness, masses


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


def periods(building: Building) -> FloatArray:
    """Return the periods in s, longest first, from the initial stiffness of all springs."""
    return 2 * np.pi / frequencies(masses(building), initial_stiffness(building))
