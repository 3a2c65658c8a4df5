"""tsuriai run"""

from typer import Exit

from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def run(
    model: o.Model,
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    step: o.Step = None,
    beta: o.Beta = "1/4",
    out: o.Out = None,
    histories: o.Histories = False,
    strict: o.Strict = False,
) -> None:
    """Run a building's time history under each record."""
    from ..output.tables.runs import runs_page
    from ..response.buildings import run_many
    from ..response.limits import within_limits
    from ..structure.model_file import read_model
    from .keeping import keep

    output.check(out)
    building = read_model(model)
    with progress("running"):
        result = run_many(
            building,
            flags.read(sources, building),
            step=o.value_of("step", step, "time"),
            beta=o.fraction_of("beta", beta),
            histories=histories and out is not None,
        )
        keep(result, out, histories, output.force)
    if output.plot:
        from ..output.drawing.runs import histories_figure

        output.draw(histories_figure(result, profile=True))
    output.emit(result, lambda: runs_page(result), result)
    if strict and not within_limits(building, result.batch).all():
        raise Exit(1)
