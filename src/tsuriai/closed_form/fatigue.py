"""Limit ductilities of steel members under repeated cycles (疲労性能曲線)."""

import math
from dataclasses import dataclass

from ..base.errors import InputError, number, unknown, warn
from ..base.results import Result, value
from ..base.schema import Quantity
from ..structure.frames.steel import (
    BEAM_DETAILS,
    BEAM_EXPONENT,
    TESTED_STRENGTH,
    TUBES,
    beam_cycles,
    steel_strength,
    tube_curve,
    tube_slenderness,
    untested,
)
from ..structure.limit_table import MOTIONS

# nc for column-to-beam strength ratios below each bound.
MOST_COLUMN_CYCLES = 1.5
_COLUMN_CYCLES = {
    "exterior": ((1, MOST_COLUMN_CYCLES), (2, 1.2), (math.inf, 0.6)),
    "interior": ((1, MOST_COLUMN_CYCLES), (1.6, 1.0), (math.inf, 0.3)),
}


@dataclass(frozen=True)
class FatigueLimit(Result):
    """A member's limit ductility (限界塑性率), μ = (325/F)·C·N^−b."""

    member: str = value("", 'Either "beam end" or "column base".')
    cycle_factor: float = value("", "sNe, the storey's equivalent number of cycles.")
    cycles: float = value("", "N, the member's own equivalent number of cycles.")
    coefficient: float = value("", "C of the fatigue curve.")
    exponent: float = value("", "b of the fatigue curve.")
    ductility: float = value("", "The limit ductility μ.")
    yield_strength: float = value("MPa", "F, the yield strength of the steel.")

    def by_motion(self) -> dict[str, float]:
        """Return the member's μ under each kind of motion, in the form `fit_pushover` takes."""
        per_storey_cycle = self.cycles / self.cycle_factor
        return {
            motion: _ductility(
                self.member,
                yield_strength=self.yield_strength,
                coefficient=self.coefficient,
                exponent=self.exponent,
                cycles=per_storey_cycle * cycle_factor,
            )
            for motion, cycle_factor in MOTIONS.items()
        }


def _ductility(
    member: str, *, yield_strength: float, coefficient: float, exponent: float, cycles: float
) -> float:
    ductility = TESTED_STRENGTH / yield_strength * coefficient * cycles**-exponent
    return max(ductility, 1.0) if member == "column base" else ductility


def column_cycles(position: str, strength_ratio: float) -> float:
    """Return nc, the same of an "interior" or "exterior" column's base."""
    return next(nc for bound, nc in _COLUMN_CYCLES[position] if strength_ratio < bound)


def beam_limit(
    *,
    detail: str,
    span: float,
    yield_strength: Quantity,
    cycle_factor: float = 1.0,
    k1: float = 1.0,
    n: float | None = None,
) -> FatigueLimit:
    """Return the limit ductility of a steel beam's end (梁端部の破断限界塑性率).

    μb = (325/F)·C·(n·sNe/k1)^(−1/3), where n is 1.0 for a span above 10 m, 2.5 for one of 4 m
    or less, and 1.8 between them.

    Parameters
    ----------
    detail : str
        "scallop" (C = 4), "no-scallop" (5.6) or "haunch" (8).
    span : float
        The span in m.
    yield_strength : float or str
        F in MPa.
    cycle_factor : float, default 1
        sNe: 1 for standard motions, 0.75 for near-fault ones and 2.3 for long-duration ones.
    k1 : float, default 1
        The correction for a concentration of strain.
    n : float, optional
        The beam's cycles for each cycle of the storey, in place of those of its span.

    Returns
    -------
    FatigueLimit
        `ductility` is μb, and `by_motion()` gives it for the three kinds of motion.
    """
    if detail not in BEAM_DETAILS:
        raise unknown("detail", detail, BEAM_DETAILS)
    span = number("the span in m", span, above=0, below=100)
    per_storey_cycle = beam_cycles(span) if n is None else number("n", n, above=0)
    strength = steel_strength(yield_strength)
    for untried in untested(strength, span, per_storey_cycle):
        warn(untried)
    return _limit(
        "beam end",
        yield_strength=strength,
        coefficient=BEAM_DETAILS[detail],
        exponent=BEAM_EXPONENT,
        per_storey_cycle=per_storey_cycle / number("k1", k1, above=0),
        cycle_factor=cycle_factor,
    )


def column_limit(
    *,
    width_ratio: float,
    position: str,
    strength_ratio: float,
    yield_strength: Quantity,
    cycle_factor: float = 1.0,
) -> FatigueLimit:
    """Return the limit ductility of the base of a square steel tube column (柱脚の限界塑性率).

    μc = max((325/σy)·C·(nc·sNe)^−b, 1). C and b follow from (D/t)·√(σy/E), which may be at most
    1.4, and nc from the column's position and strength ratio.

    Parameters
    ----------
    width_ratio : float
        The tube's width over its thickness, D/t (幅厚比).
    position : str
        "interior" or "exterior".
    strength_ratio : float
        The column-to-beam strength ratio (柱梁耐力比).
    yield_strength : float or str
        σy in MPa.
    cycle_factor : float, default 1
        sNe: 1 for standard motions, 0.75 for near-fault ones and 2.3 for long-duration ones.

    Returns
    -------
    FatigueLimit
        `ductility` is μc, and `by_motion()` gives it for the three kinds of motion.
    """
    if position not in _COLUMN_CYCLES:
        raise unknown("position", position, _COLUMN_CYCLES)
    strength = steel_strength(yield_strength)
    coefficient, exponent = _tube_curve(width_ratio, strength)
    ratio = number("strength_ratio", strength_ratio, above=0)
    for untried in untested(strength):
        warn(untried)
    return _limit(
        "column base",
        yield_strength=strength,
        coefficient=coefficient,
        exponent=exponent,
        per_storey_cycle=column_cycles(position, ratio),
        cycle_factor=cycle_factor,
    )


def _tube_curve(width_ratio: float, yield_strength: float) -> tuple[float, float]:
    """Return C and b of a square tube."""
    width_ratio = number("the width ratio D/t", width_ratio, above=2)
    if curve := tube_curve(width_ratio, yield_strength):
        return curve
    slenderness, largest = tube_slenderness(width_ratio, yield_strength), TUBES[-1][0]
    raise InputError(
        f"(D/t)·√(σy/E) is {slenderness:.3g}, past the table's end at {largest}; "
        f"for this steel D/t may be at most {width_ratio * largest / slenderness:.1f}."
    )


def _limit(
    member: str,
    *,
    yield_strength: float,
    coefficient: float,
    exponent: float,
    per_storey_cycle: float,
    cycle_factor: float,
) -> FatigueLimit:
    cycle_factor = number("cycle_factor", cycle_factor, above=0)
    cycles = per_storey_cycle * cycle_factor
    return FatigueLimit(
        member=member,
        cycle_factor=cycle_factor,
        cycles=cycles,
        coefficient=coefficient,
        exponent=exponent,
        ductility=_ductility(
            member,
            yield_strength=yield_strength,
            coefficient=coefficient,
            exponent=exponent,
            cycles=cycles,
        ),
        yield_strength=yield_strength,
    )
