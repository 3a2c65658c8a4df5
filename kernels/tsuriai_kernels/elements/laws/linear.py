"""Linear: F = C·v."""

import numpy as np

from ...simd.structs import Floats


def knots(coefficient: float) -> tuple[Floats, Floats]:
    """Return one leg, of slope C."""
    return np.array([0.0, 1.0]), np.array([0.0, coefficient])
