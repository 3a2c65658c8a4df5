"""tsuriai verify"""

from pathlib import Path
from typing import Annotated

from typer import Exit

from ..base.errors import at
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def verify(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    sources: o.AnyRecords = None,
    step: o.Step = None,
    beta: o.Beta = "1/4",
    cycle_factor: o.CycleFactor = None,
    out: o.Out = None,
    histories: o.Histories = False,
    report: Annotated[Path | None, o.option("Write the calculation report.", "F.html")] = None,
    lang: o.Lang = "en",
    strict: o.Strict = False,
) -> None:
    """Check the energy method against time histories.

    It puts the predicted drifts beside those under each record, and says why they differ. With no
    record, the samples are used at 50 kine.
    """
    from ..closed_form.energy_balance import EnergyBalance
    from ..closed_form.energy_method import all_hold
    from ..output.tables.runs import verification_page
    from ..output.words import check_language
    from ..structure.model_file import read_model
    from ..verification.verify import verify
    from .keeping import keep, write_report

    output.check(out, report)
    check_language(lang)
    building = read_model(model)
    with at(model):
        EnergyBalance(building)
    with progress("verifying"):
        result = verify(
            building,
            flags.read(sources, building),
            step=o.value_of("step", step, "time"),
            beta=o.fraction_of("beta", beta),
            cycle_factor=o.cycle_factor_of(cycle_factor),
            histories=histories and out is not None,
        )
        keep(result, out, histories, output.force)
        if report:
            write_report(result, report, lang, output.force)
    if output.plot:
        from ..output.drawing.verification import verification_figure

        output.draw(verification_figure(result, lang))
    output.emit(result, lambda: verification_page(result), result)
    holds = all_hold(result.energy_method.ok) is not False and result.batch.within_limits.all()
    if strict and not holds:
        raise Exit(1)
