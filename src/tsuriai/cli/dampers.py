"""tsuriai dampers"""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from ..base.errors import at
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def dampers(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    drift: Annotated[str, o.option('The target: 1/150 or "20 mm"; one, or one a storey.', "LIST")],
    sources: o.AnyRecords = None,
    damper_ductility: Annotated[float, o.option("At the target; 8 by default.", "MU")] = 8.0,
    correct: Annotated[
        bool, Option("--correct", help="Correct by repeated time histories.")
    ] = False,
    out: Annotated[Path | None, o.option("Write the retrofitted model.", "F.toml")] = None,
    step: o.Step = None,
    strict: o.Strict = False,
) -> None:
    """Size dampers for a target drift, and check them by time history."""
    from ..design.retrofit import size_dampers
    from ..files.writing import write_text
    from ..output.tables.design import retrofit_page
    from ..structure.building import heights
    from ..structure.model_file import model_text, read_model

    output.check(out)
    building = read_model(model)
    target, records = o.drifts_of("drift", drift, heights(building)), flags.read(sources, building)
    seconds = o.value_of("step", step, "time")
    with at(model), progress("sizing"):
        result = size_dampers(
            building,
            records,
            target,
            damper_ductility=damper_ductility,
            correct=correct,
            step=seconds,
        )
    final = result.corrected or result.sized
    if out:
        write_text(out, model_text(final.building), output.force)
    if output.plot:
        from ..output.drawing.design import retrofit_figure

        output.draw(retrofit_figure(result))
    output.emit(result, lambda: retrofit_page(result, records), [final])
    if strict and not final.ok:
        raise Exit(1)
