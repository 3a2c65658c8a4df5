"""The code's distribution of storey shears over the height (Ai 分布)."""

from ..base.results import FloatArray
from .arrays import sum_above


def mass_share(mass: FloatArray) -> FloatArray:
    """Return a: the share of the whole mass that each storey carries."""
    carried = sum_above(mass)
    return carried / carried[0]


def shear_distribution(mass: FloatArray, period: float) -> FloatArray:
    """Return the storey shear coefficients Ai (Ai 分布), for floor masses in t and T in s.

    Ai = 1 + (1/√a − a)·2T/(1 + 3T), where a is the share of the mass that a storey carries.
    """
    share = mass_share(mass)
    return 1 + (share**-0.5 - share) * 2 * period / (1 + 3 * period)


def shear_pattern(mass: FloatArray, period: float) -> FloatArray:
    """Return a·Ai: the storey shears for a base shear of 1."""
    return mass_share(mass) * shear_distribution(mass, period)
