"""Natural periods (固有周期)."""

import numpy as np

from ..base.errors import InputError, warn
from ..base.results import FloatArray
from .building import Building, heights, initial_stiffness, masses, spring_values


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


def warn_if_implausible(building: Building, where: str) -> None:
    """Warn of a first period, or a yield drift, that no building has."""
    for index in np.flatnonzero(
        spring_values(building, "frame", "yield_drift") > heights(building)
    )[:1]:
        warn(
            f"{where}, storey {index + 1}: the yield drift exceeds the height; were mm given as m?"
        )
    first = periods(building)[0]
    if not 0.02 <= first <= 20:
        warn(
            f"{where}: the first period, {first:.3g} s, is implausible. Bare numbers are kN, m "
            "and t: were mm given as m, or kg as t?"
        )
