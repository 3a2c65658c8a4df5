"""tsuriai verify"""

from typer import Exit

from ..base.errors import at
from . import options as o
from .printing import Plotter, Reporter, keep, progress
from .record_flags import RecordFlags


def verify(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    reporter: Reporter,
    sources: o.AnyRecords = None,
    as_frame: o.AsFrame = False,
    damping: o.DampingRatio = None,
    step: o.Step = None,
    beta: o.Beta = "1/4",
    cycle_factor: o.CycleFactor = None,
    details: o.Details = False,
    out: o.Out = None,
    histories: o.Histories = False,
    strict: o.Strict = False,
) -> None:
    """Check the energy method against time histories.

    It says whether a design that passes also holds in the runs, puts the predicted drifts beside
    theirs, and says why they differ. --match makes each record as strong as the design earthquake.
    With no record, the samples are used: matched, or else at 50 kine.
    """
    from ..closed_form.energy_result import all_hold
    from ..motion.measures import band_ratios, mean_cycle_factor
    from ..output.tables.verification import verification_page
    from ..verification.prediction import balance_for
    from ..verification.verify import verify_balance

    reporter.check(output, out)
    building = o.model_to_run(model, damping, as_frame)
    factor, ratios = o.cycle_factor_of(cycle_factor), None
    with at(model):
        balance = balance_for(building, None if factor == "records" else factor)
    with progress("verifying") as advance:
        records = tuple(flags.read(sources, balance.building, balance=balance, progress=advance))
        if factor == "records":
            ratios = band_ratios(records, progress=advance)
            balance = balance_for(building, mean_cycle_factor(ratios))
        result = verify_balance(
            balance,
            records,
            ve_over_sv=ratios,
            of_records=factor == "records",
            step=o.value_of("step", step, "time"),
            beta=o.fraction_of("beta", beta),
            histories=histories and out is not None,
            progress=advance,
        )
        keep(result, out, histories, output.force)
        reporter.write(result, output.force)
    if output.plot:
        from ..output.drawing.verification import verification_figure

        output.draw(verification_figure(result))
    output.emit(result, lambda: verification_page(result, details=details), result)
    holds = all_hold(result.energy_method.ok) is not False and result.batch.within_limits.all()
    if strict and not holds:
        raise Exit(1)
