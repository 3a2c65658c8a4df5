"""Find the limit ductility of a steel beam end or column base."""

from collections.abc import Callable
from typing import Annotated, Any

from ..base.units import is_bare
from . import options as o
from .printing import Printer

Strength = Annotated[str, o.option('The yield strength: MPa, or "325 N/mm2".', "MPA")]
Factors = Annotated[
    str | None, o.option("Cycle factors sNe; by default the three kinds of motion's.", "LIST")
]


def _print(
    limit: Callable[..., Any], strength: str, factors: str | None, output: Printer, **member: Any
) -> None:
    from ..closed_form.energy_balance import MOTIONS
    from ..output.tables.design import fatigue_table

    output.check()
    mpa = o.value_of("yield-strength", strength, "stress") / (1 if is_bare(strength) else 1000)
    cycle_factors = o.values_of("cycle-factor", factors) or MOTIONS.values()
    limits = [limit(**member, yield_strength=mpa, cycle_factor=factor) for factor in cycle_factors]
    output.emit({"limits": limits}, lambda: [fatigue_table(limits)], limits)


def beam(
    output: Printer,
    detail: Annotated[str, o.option("scallop, no-scallop or haunch.", "DETAIL")],
    span: Annotated[str, o.option("The span in m.", "M")],
    yield_strength: Strength,
    k1: Annotated[float, o.option("The factor k1; 1 by default.", "K1", "--k1")] = 1.0,
    cycle_factor: Factors = None,
) -> None:
    """The limit ductility of a beam end."""
    from ..closed_form.fatigue import beam_end_limit

    member = {"detail": detail, "span": o.value_of("span", span, "length"), "k1": k1}
    _print(beam_end_limit, yield_strength, cycle_factor, output, **member)


def column(
    output: Printer,
    width_ratio: Annotated[float, o.option("The tube's D/t.", "D/T")],
    position: Annotated[str, o.option("interior or exterior.", "WHERE")],
    strength_ratio: Annotated[float, o.option("The column-to-beam strength ratio.", "RATIO")],
    yield_strength: Strength,
    cycle_factor: Factors = None,
) -> None:
    """The limit ductility of a square tube column's base."""
    from ..closed_form.fatigue import column_base_limit

    member = {"width_ratio": width_ratio, "position": position, "strength_ratio": strength_ratio}
    _print(column_base_limit, yield_strength, cycle_factor, output, **member)
