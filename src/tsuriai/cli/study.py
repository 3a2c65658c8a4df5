"""tsuriai study"""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from . import options as o
from .printing import Plotter


def study(
    file: Annotated[str, Argument(metavar="STUDY.toml", help="A study file, or example:study.")],
    output: Plotter,
    out: Annotated[Path, o.option("The results file. A stopped run goes on.", "F.h5")],
    match: Annotated[
        bool, Option("--match", help="Scale each record to the base model's design earthquake.")
    ] = False,
    as_frame: o.AsFrame = False,
    scheduler: o.Scheduler = None,
) -> None:
    """Verify many variations of a building, and find the bias."""
    from ..output.hdf5 import load_summary
    from ..output.tables.campaigns import study_page
    from ..studies.study_plan import plan_study
    from .campaign import carry_out, refuse_shared_file

    output.check()
    refuse_shared_file(out, output)
    plan = plan_study(file, match=match, as_frame=as_frame)
    carry_out(plan, out, scheduler, output, study_page)
    if output.plot:
        from ..output.drawing.studies import study_figure

        output.draw(study_figure(load_summary(out)))
