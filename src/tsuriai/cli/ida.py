"""tsuriai ida"""

from pathlib import Path
from typing import Annotated, cast

from typer import Option

from ..base.phrases import Phrase
from . import options as o
from .printing import Plotter
from .record_flags import RecordFlags


def ida(
    model: o.Model,
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    scales: Annotated[str, o.option("The intensities: a,b,... or FIRST:LAST:COUNT.", "LIST")],
    out: Annotated[Path, o.option("The results file. A stopped run goes on.", "F.h5")],
    measure: Annotated[
        str, o.option("What --scales are: scale (the default), pgv, sa, sa_avg or ve.", "NAME")
    ] = "scale",
    drift_limit: Annotated[
        str | None, o.option("A drift angle such as 1/50; by default the model's limits.", "ANGLE")
    ] = None,
    p_delta: Annotated[bool, Option("--p-delta", help="Add P-delta to the model.")] = False,
    as_frame: o.AsFrame = False,
    damping: o.DampingRatio = None,
    step: o.Step = None,
    scheduler: o.Scheduler = None,
) -> None:
    """Run an incremental dynamic analysis, and fit fragilities."""
    from ..output.saving import load
    from ..output.tables.campaigns import ida_page
    from ..structure.building import altered
    from ..studies.ida_plan import plan_ida
    from ..studies.intensities import MEASURES
    from .campaign import carry_out, refuse_shared_file

    output.check()
    refuse_shared_file(out, output)
    building = o.model_to_run(model, damping, as_frame)
    building = altered(building, p_delta=building.p_delta or p_delta)
    if not building.p_delta:
        o.note(Phrase("the model has no P-delta; --p-delta adds it."))
    kind = MEASURES[measure].kind if measure in MEASURES else None
    plan = plan_ida(
        building,
        flags.read(sources, building),
        o.values_of("scales", scales, kind),
        measure=measure,
        drift_limit=o.fraction_of("drift-limit", drift_limit),
        step=o.value_of("step", step, "time"),
    )
    carry_out(plan, out, scheduler, output, ida_page)
    if output.plot:
        from ..output.drawing.studies import ida_figure
        from ..studies.ida import Ida

        output.draw(ida_figure(cast(Ida, load(out))))
