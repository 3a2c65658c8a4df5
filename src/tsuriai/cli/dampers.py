"""tsuriai dampers"""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from ..base.errors import at, warn
from ..base.phrases import Phrase, joined
from . import options as o
from .printing import Plotter, Reporter, progress
from .record_flags import RecordFlags

LimitEta = Annotated[str | None, o.option("The new dampers' limit on eta.", "ETA")]


def dampers(
    model: o.Model,
    flags: RecordFlags,
    output: Plotter,
    reporter: Reporter,
    sources: o.AnyRecords = None,
    drift: Annotated[
        str | None, o.option("The target: 1/150, or one a storey; limit_drift by default.", "LIST")
    ] = None,
    damper_ductility: Annotated[float, o.option("At the target; 8 by default.", "MU")] = 8.0,
    added_damping: Annotated[
        str | None, o.option("Add this damping, such as 0.22, whatever the records ask.", "HD")
    ] = None,
    limit_eta: LimitEta = None,
    correct: Annotated[
        bool, Option("--correct", help="Correct by repeated time histories.")
    ] = False,
    out: Annotated[Path | None, o.option("Write the new model, and its suite.", "F.toml")] = None,
    step: o.Step = None,
    strict: o.Strict = False,
) -> None:
    """Size dampers for a target drift, and check them by time history.

    tsuriai braces then turns the model that --out writes into braces.
    """
    from ..design.new_model import suite_beside
    from ..design.retrofit import size_dampers, write_retrofit
    from ..output.tables.retrofit import retrofit_page, retrofit_verdicts
    from ..structure.arrays import heights
    from ..structure.model_file import read_model

    reporter.check(output, out, out and suite_beside(out))
    building = read_model(model)
    target = None if drift is None else o.drifts_of("drift", drift, heights(building))
    seconds, given = o.value_of("step", step, "time"), o.value_of("added-damping", added_damping)
    records = flags.read(sources, building)
    with at(model), progress("sizing"):
        result = size_dampers(
            building,
            records,
            target,
            damper_ductility=damper_ductility,
            added_damping=given,
            limit_eta=o.value_of("limit-eta", limit_eta),
            correct=correct,
            step=seconds,
        )
    if out:
        write_retrofit(result, out, output.force)
    if output.plot:
        from ..output.drawing.retrofit import retrofit_figure

        output.draw(retrofit_figure(result))
    reporter.write(result, output.force)
    output.emit(result, lambda: retrofit_page(result), [result.final])
    if not result.final.ok and (out or output.json):
        marked = [Phrase("{path} is marked so.", path=out)] if out else []
        warn(joined([*retrofit_verdicts(result)[-2:], *marked]))
    if strict and not result.final.ok:
        raise Exit(1)
