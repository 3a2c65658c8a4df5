"""tsuriai study"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from . import options as o
from .printing import Plotter


def study(
    file: Annotated[str, Argument(metavar="STUDY.toml", help="A study file, or example:study.")],
    output: Plotter,
    out: Annotated[Path, o.option("The results file. A stopped run goes on.", "F.h5")],
    scheduler: o.Scheduler = None,
) -> None:
    """Verify many variations of a building, and find the bias."""
    from ..output.tables.campaigns import study_page
    from ..studies.study import plan_study
    from .campaign import carry_out

    output.check()
    result = carry_out(plan_study(file), out, scheduler, output, study_page)
    if output.plot:
        from ..output.drawing.studies import study_figure

        output.draw(study_figure(result.summary))
