"""tsuriai energy"""

from typing import Annotated

from typer import Exit

from ..base.errors import InputError, at
from . import options as o
from .printing import Plotter, Reporter
from .record_flags import RecordFlags


def energy(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    reporter: Reporter,
    sources: o.AnyRecords = None,
    cycle_factor: o.CycleFactor = None,
    levels: Annotated[
        str | None,
        o.option("Also compare the three kinds of motion at these factors on Vs.", "LIST"),
    ] = None,
    strict: o.Strict = False,
) -> None:
    """Check a building by the energy method.

    A frame of members is pushed first, as by `pushover`. An isolated building is checked by
    Notification 2009 and Akiyama's balance. Records are read only for --cycle-factor records.
    """
    from ..closed_form.energy_method import check, compare_motions
    from ..closed_form.energy_result import all_hold
    from ..output.documents import document
    from ..output.tables.closed_form import energy_page, motions_page
    from ..output.tables.pushover import members_page
    from ..structure.model_file import read_model
    from ..verification.prediction import balance_for, members_pushover

    reporter.check(output)
    building, factor = read_model(model), o.cycle_factor_of(cycle_factor)
    if (factor == "records") != bool(sources):
        raise InputError("records and --cycle-factor records go together; give both or neither.")
    if factor == "records":
        from ..motion.measures import band_ratios, mean_cycle_factor

        factor = mean_cycle_factor(band_ratios(flags.read(sources, building)))
    factors = o.values_of("levels", levels)
    with at(model):
        balance, pushed = balance_for(building, factor), members_pushover(building, factor)
    result = check(balance)
    cases = compare_motions(pushed.building if pushed else building, factors) if factors else ()
    if reporter.report:
        from ..files.writing import write_text
        from ..output.reports.energy_method import energy_report

        page = energy_report(balance.building, result, cases, pushed)
        write_text(reporter.report, page, output.force)
    if output.plot:
        from ..output.drawing.energy import demand_capacity
        from ..output.drawing.style import single

        output.draw(single(demand_capacity, result))
    output.emit(
        document(result) | ({"cases": cases} if cases else {}),
        lambda: (
            members_page(pushed, result.cycle_factor)
            + energy_page(balance.building, result)
            + motions_page(cases)
        ),
        cases or [result],
    )
    checked = [result, *(case.energy_method for case in cases)]
    if strict and any(all_hold(each.ok) is False for each in checked):
        raise Exit(1)
