"""tsuriai energy"""

from typing import Annotated, Any

from typer import Exit

from ..base.errors import InputError, at
from . import options as o
from .printing import Plotter
from .record_flags import RecordFlags


def energy(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    sources: o.AnyRecords = None,
    cycle_factor: o.CycleFactor = None,
    levels: Annotated[
        str | None,
        o.option("Also compare the three kinds of motion at these factors on Vs.", "LIST"),
    ] = None,
    strict: o.Strict = False,
) -> None:
    """Check a building by the energy method.

    Records are read only for --cycle-factor records.
    """
    from ..closed_form.energy_method import all_hold, compare_motions, energy_method
    from ..output.documents import document
    from ..output.tables.energy import energy_page, motions_table
    from ..structure.model_file import read_model

    output.check()
    building, factor = read_model(model), o.cycle_factor_of(cycle_factor)
    if (factor == "records") != bool(sources):
        raise InputError("records and --cycle-factor records go together; give both or neither.")
    if sources:
        from ..motion.measures import mean_cycle_factor
        from ..verification.comparison import band_ratios

        factor = mean_cycle_factor(band_ratios(flags.read(sources, building)))
    factors = o.values_of("levels", levels)
    with at(model):
        result = energy_method(building, cycle_factor=factor)
    cases = compare_motions(building, factors) if factors else ()
    more: Any = [motions_table(cases)] if cases else []
    if output.plot:
        from ..output.drawing.energy import demand_capacity
        from ..output.drawing.style import single

        output.draw(single(demand_capacity, result))
    output.emit(
        document(result) | ({"cases": cases} if cases else {}),
        lambda: energy_page(building, result) + more,
        cases or [result],
    )
    if strict and all_hold(result.ok) is False:
        raise Exit(1)
