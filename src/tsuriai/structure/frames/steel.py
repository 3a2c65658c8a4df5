"""Structural steel, and the fatigue curves (疲労性能曲線) of its members' ends."""

import math

from ...base.errors import InputError, at
from ...base.units import is_bare, quantity

YOUNGS_MODULUS = 205_000.0  # MPa
SHEAR_MODULUS = 79_000.0  # MPa
TESTED_STRENGTH = 325.0  # MPa: that of the steel whose tests gave the curves

BEAM_DETAILS = {"scallop": 4.0, "no-scallop": 5.6, "haunch": 8.0}  # C
BEAM_EXPONENT = 1 / 3

# The largest (D/t)·√(σy/E) of each class of square tube, with its C and b.
TUBES = (
    (0.6, 13.0, 1 / 3),
    (0.8, 6.16, 0.24),
    (1.0, 3.51, 0.17),
    (1.2, 2.35, 0.12),
    (1.4, 2.0, 0.1),
)


def steel_strength(given: object, least: float = 100) -> float:
    """Return a yield strength in MPa, from a number of MPa or from text with its unit."""
    with at("yield_strength"):
        strength = quantity(given, "stress") / (1 if is_bare(given) else 1000)
    if not least <= strength <= 1000:
        raise InputError(f"the yield strength must be in MPa, {least} to 1000, not {strength:g}.")
    return strength


def tube_slenderness(width_ratio: float, yield_strength: float) -> float:
    """Return (D/t)·√(σy/E), from D/t and σy in MPa."""
    return width_ratio * math.sqrt(yield_strength / YOUNGS_MODULUS)


def tube_curve(width_ratio: float, yield_strength: float) -> tuple[float, float] | None:
    """Return C and b of a square tube, or None if it is more slender than any that was tested."""
    slenderness = tube_slenderness(width_ratio, yield_strength)
    return next(((c, b) for largest, c, b in TUBES if slenderness <= largest), None)
