"""Find the limit ductility of a steel beam end or column base."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Annotated

from . import options as o
from .printing import Printer

if TYPE_CHECKING:
    from ..closed_form.fatigue import FatigueLimit

Strength = Annotated[str, o.option('The yield strength: MPa, or "325 N/mm2".', "MPA")]
Factors = Annotated[
    str | None, o.option("Cycle factors sNe; by default the three kinds of motion's.", "LIST")
]


def _print(limit: Callable[..., "FatigueLimit"], factors: str | None, output: Printer) -> None:
    from ..output.tables.fits import fatigue_page
    from ..structure.limit_table import MOTIONS

    output.check()
    cycle_factors = o.values_of("cycle-factor", factors) or MOTIONS.values()
    limits = [limit(cycle_factor=factor) for factor in cycle_factors]
    output.emit({"limits": limits}, lambda: fatigue_page(limits), limits)


def beam(
    output: Printer,
    detail: Annotated[str, o.option("scallop, no-scallop or haunch.", "DETAIL")],
    span: Annotated[str, o.option("The span in m.", "M")],
    yield_strength: Strength,
    k1: Annotated[float, o.option("The factor k1; 1 by default.", "K1", "--k1")] = 1.0,
    n: Annotated[
        float | None,
        o.option("The beam's cycles over the storey's; by default by span.", "N", "--n"),
    ] = None,
    cycle_factor: Factors = None,
) -> None:
    """The limit ductility of a beam end."""
    from ..closed_form.fatigue import beam_limit

    metres = o.value_of("span", span, "length")
    limit = partial(
        beam_limit, detail=detail, span=metres, yield_strength=yield_strength, k1=k1, n=n
    )
    _print(limit, cycle_factor, output)


def column(
    output: Printer,
    width_ratio: Annotated[float, o.option("The tube's D/t.", "D/T")],
    position: Annotated[str, o.option("interior or exterior.", "WHERE")],
    strength_ratio: Annotated[float, o.option("The column-to-beam strength ratio.", "RATIO")],
    yield_strength: Strength,
    cycle_factor: Factors = None,
) -> None:
    """The limit ductility of a square tube column's base."""
    from ..closed_form.fatigue import column_limit

    limit = partial(
        column_limit,
        width_ratio=width_ratio,
        position=position,
        strength_ratio=strength_ratio,
        yield_strength=yield_strength,
    )
    _print(limit, cycle_factor, output)
