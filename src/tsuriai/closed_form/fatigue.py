"""Limit ductilities of steel members under repeated cycles (疲労性能曲線)."""

import math
from dataclasses import dataclass

from ..base.errors import InputError, number, unknown
from ..base.results import Result, value

_BEAM_DETAILS = {"scallop": 4.0, "no-scallop": 5.6, "haunch": 8.0}
_YOUNGS_MODULUS = 205_000.0  # MPa

# The largest (D/t)·√(σy/E) of each class of square tube, with its C and b.
_TUBES = (
    (0.6, 13.0, 1 / 3),
    (0.8, 6.16, 0.24),
    (1.0, 3.51, 0.17),
    (1.2, 2.35, 0.12),
    (1.4, 2.0, 0.1),
)

# nc for column-to-beam strength ratios below each bound.
_COLUMN_CYCLES = {
    "exterior": ((1, 1.5), (2, 1.2), (math.inf, 0.6)),
    "interior": ((1, 1.5), (1.6, 1.0), (math.inf, 0.3)),
}


@dataclass(frozen=True)
class FatigueLimit(Result):
    """μ = (325/F)·C·cycles^−b, where `cycles` are the member's own."""

    member: str
    cycle_factor: float = value()
    cycles: float = value()
    coefficient: float = value()
    exponent: float = value()
    ductility: float = value()


def _strength_ratio(yield_strength: float) -> float:
    if not 100 <= number("the yield strength", yield_strength) <= 1000:
        raise InputError(f"the yield strength must be in MPa, 100 to 1000, not {yield_strength:g}.")
    return 325 / yield_strength


def beam_end_limit(
    *, detail: str, span: float, yield_strength: float, cycle_factor: float = 1.0, k1: float = 1.0
) -> FatigueLimit:
    """Return μb = (325/F)·C·(n·sNe/k1)^(−1/3), for a span in m and F in MPa."""
    if detail not in _BEAM_DETAILS:
        raise unknown("detail", detail, _BEAM_DETAILS)
    span = number("the span in m", span, above=0, below=100)
    per_storey_cycle = 1.0 if span >= 10 else 2.5 if span <= 4 else 1.8
    cycles = per_storey_cycle * number("cycle_factor", cycle_factor, above=0)
    cycles /= number("k1", k1, above=0)
    ductility = _strength_ratio(yield_strength) * _BEAM_DETAILS[detail] * cycles ** (-1 / 3)
    return FatigueLimit("beam end", cycle_factor, cycles, _BEAM_DETAILS[detail], 1 / 3, ductility)


def column_base_limit(
    *,
    width_ratio: float,
    position: str,
    strength_ratio: float,
    yield_strength: float,
    cycle_factor: float = 1.0,
) -> FatigueLimit:
    """Return μc = max((325/σy)·C·(nc·sNe)^−b, 1) for a square tube with D/t = `width_ratio`."""
    if position not in _COLUMN_CYCLES:
        raise unknown("position", position, _COLUMN_CYCLES)
    steel, strain = _strength_ratio(yield_strength), math.sqrt(yield_strength / _YOUNGS_MODULUS)
    slenderness = number("the width ratio D/t", width_ratio, above=2) * strain
    if slenderness > _TUBES[-1][0]:
        raise InputError(
            f"(D/t)·√(σy/E) is {slenderness:.3g}, past the table's end at {_TUBES[-1][0]}; "
            f"for this steel D/t may be at most {_TUBES[-1][0] / strain:.1f}."
        )
    _, coefficient, exponent = next(tube for tube in _TUBES if slenderness <= tube[0])
    strength_ratio = number("strength_ratio", strength_ratio, above=0)
    cycles = next(count for bound, count in _COLUMN_CYCLES[position] if strength_ratio < bound)
    cycles *= number("cycle_factor", cycle_factor, above=0)
    ductility = max(steel * coefficient * cycles**-exponent, 1.0)
    return FatigueLimit("column base", cycle_factor, cycles, coefficient, exponent, ductility)
