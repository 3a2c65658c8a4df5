"""The ductility index F (靭性指標) of the standard for seismic evaluation."""

from __future__ import annotations  # so that help() shows ArrayLike by its name

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value

TOP_DUCTILITY = 21.0  # where the formula peaks


@dataclass(frozen=True, eq=False)
class FormulaValues(Result):
    """Points on the formula's curve."""

    ductility: FloatArray = value("", "The ductility μ.")
    index: FloatArray = value("", "The formula's ductility index F.")


def ductility_index(ductility: ArrayLike, *, inverse: bool = False) -> FloatArray:
    """Return the ductility index (靭性指標) that the standard for seismic evaluation gives.

    F = √(2μ − 1)/(0.75·(1 + 0.05μ)). It is meant as a lower bound on the elastic shear over the
    yield force, for initial periods of 0.2 to 0.6 s.

    Parameters
    ----------
    ductility : float or array
        The ductility μ (塑性率), the peak drift over the yield drift. It is 1 or more.
    inverse : bool, default False
        Whether the argument is F instead, and the result the least μ that gives it.

    Returns
    -------
    float or array
        F, in the shape of `ductility`.
    """
    if inverse:
        return ductility_for_index(ductility)
    mu = numbers("ductility", ductility, least=1)
    return np.sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu))


def ductility_for_index(index: ArrayLike) -> FloatArray:
    """Return the least ductility μ at which the formula gives the index F."""
    given = numbers("index", index)
    least, most = ductility_index([1, TOP_DUCTILITY])
    if ((given < least) | (given > most)).any():
        raise InputError(f"the formula gives only an index from {least:.4f} to {most:.4f}.")
    square = (0.75 * given) ** 2  # square·(1 + 0.05μ)² = 2μ − 1, a quadratic in μ
    half = 1 - 0.05 * square
    root = np.sqrt(np.maximum(half**2 - 0.0025 * square * (square + 1), 0))
    return np.maximum((square + 1) / (half + root), 1)
