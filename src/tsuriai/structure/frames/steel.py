"""Structural steel, and the fatigue curves (疲労性能曲線) of its members' ends."""

import math
from collections.abc import Iterator

from ...base.errors import InputError, at
from ...base.phrases import Phrase
from ...base.units import is_bare, quantity

YOUNGS_MODULUS = 205_000.0  # MPa
SHEAR_MODULUS = 79_000.0  # MPa
TESTED_STRENGTH = 325.0  # MPa: that of the steel whose tests gave the curves
_LONGEST_SPAN = 20.0  # m: the report's long spans are those of 10 to 20 m
_STRENGTHS = 235.0, 385.0  # MPa: the steels to which the report applies its curves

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


def beam_cycles(span: float) -> float:
    """Return n, a beam end's cycles for each cycle of its storey, from its span in m."""
    return 1.0 if span > 10 else 2.5 if span <= 4 else 1.8


def untested(strength: float | None, span: float = 0.0, n: float | None = None) -> Iterator[Phrase]:
    """Yield a doubt for an F in MPa, or a beam's span in m or its n, that the report lacks."""
    if span > _LONGEST_SPAN:
        yield Phrase("a span of {span:g} m is beyond the 20 m of the fatigue formula.", span=span)
    if strength and not _STRENGTHS[0] <= strength <= _STRENGTHS[1]:
        doubt = "F = {strength:g} MPa is outside the 235 to 385 MPa of the fatigue formulas."
        yield Phrase(doubt, strength=strength)
    if n and n < beam_cycles(span):
        doubt = "n = {n:g} is below the {usual:g} of a span of {span:g} m, which is less safe."
        yield Phrase(doubt, n=n, usual=beam_cycles(span), span=span)
