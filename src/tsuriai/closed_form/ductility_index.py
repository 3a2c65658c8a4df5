"""The ductility index F (靭性指標) of the standard for seismic evaluation."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, numbers
from ..base.results import Result

TOP_DUCTILITY = 21.0  # where the formula peaks


@dataclass(frozen=True, eq=False)
class FormulaValues(Result):
    """Points on the formula's curve."""

    ductility: Any
    index: Any


def ductility_index(ductility: ArrayLike) -> Any:
    """Return F = √(2μ − 1)/(0.75·(1 + 0.05μ)), for μ ≥ 1."""
    mu = numbers("ductility", ductility, least=1)
    return np.sqrt(2 * mu - 1) / (0.75 * (1 + 0.05 * mu))


def ductility_for_index(index: ArrayLike) -> Any:
    """Return the least ductility μ at which the formula gives the index F."""
    given = numbers("index", index)
    least, most = ductility_index([1, TOP_DUCTILITY])
    if ((given < least) | (given > most)).any():
        raise InputError(f"the formula gives only an index from {least:.4f} to {most:.4f}.")
    square = (0.75 * given) ** 2  # square·(1 + 0.05μ)² = 2μ − 1, a quadratic in μ
    half = 1 - 0.05 * square
    root = np.sqrt(np.maximum(half**2 - 0.0025 * square * (square + 1), 0))
    return np.maximum((square + 1) / (half + root), 1)
