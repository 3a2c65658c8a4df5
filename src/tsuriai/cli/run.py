"""tsuriai run"""

from typing import Annotated

from typer import Exit, Option

from ..base.errors import InputError
from . import options as o
from .printing import Plotter, Reporter, keep, progress
from .record_flags import RecordFlags


def run(
    model: o.Model,
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    reporter: Reporter,
    as_frame: o.AsFrame = False,
    damping: o.DampingRatio = None,
    step: o.Step = None,
    beta: o.Beta = "1/4",
    details: o.Details = False,
    floor_spectra: Annotated[
        bool, Option("--floor-spectra", help="Also give each floor's 5 % response spectrum.")
    ] = False,
    periods: o.Periods = None,
    out: o.Out = None,
    histories: o.Histories = False,
    strict: o.Strict = False,
) -> None:
    """Run a building's time history under each record."""
    from ..output.documents import document
    from ..output.tables.runs import floor_spectra_tables, runs_page
    from ..response.buildings import run_building, warn_of_sequences
    from ..response.reruns import floor_spectra_of

    reporter.check(output, out)
    if periods and not floor_spectra:
        raise InputError("--periods are those of --floor-spectra; add that, or leave them out.")
    at_periods = o.values_of("periods", periods, "time")
    building = o.model_to_run(model, damping, as_frame)
    with progress("running") as advance:
        result = run_building(
            building,
            flags.read(sources, building, progress=advance),
            step=o.value_of("step", step, "time"),
            beta=o.fraction_of("beta", beta),
            histories=histories and out is not None,
            threads=None,
            check_given_step=False,
            progress=advance,
        )
        warn_of_sequences(result.records, result.batch)
        spectra = floor_spectra_of(result, at_periods, advance) if floor_spectra else []
        keep(result, out, histories, output.force)
        reporter.write(result, output.force)
    if output.plot:
        from ..output.drawing.runs import runs_figure

        output.draw(runs_figure(result, spectra))
    output.emit(
        document(result) | {"floor_spectra": spectra} if spectra and output.json else result,
        lambda: [*runs_page(result, details=details), *floor_spectra_tables(spectra, building)],
        result,
    )
    if strict and not result.batch.within_limits.all():
        raise Exit(1)
