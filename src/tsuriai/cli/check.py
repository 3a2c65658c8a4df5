"""tsuriai check"""

from typing import Annotated

from typer import Argument, Exit, Option

from . import options as o
from .printing import Plotter, Reporter, progress


def check(
    project: Annotated[
        str, Argument(metavar="PROJECT.toml", help="A project file, or example:project.")
    ],
    output: Plotter,
    reporter: Reporter,
    step: o.Step = None,
    strict: Annotated[
        bool, Option("--strict", help="Exit with 1 if any row is NG, or none is checked.")
    ] = False,
) -> None:
    """Run a project's models, levels and cases against its criteria."""
    from ..output.tables.review import review_page
    from ..studies.reviews.check import review
    from ..studies.reviews.project import read_project

    reporter.check(output)
    with progress("running") as advance:
        given = o.value_of("step", step, "time")
        result = review(read_project(project), step=given, progress=advance)
        reporter.write(result, output.force)
    if output.plot:
        from ..output.drawing.review import review_figure

        output.draw(review_figure(result))
    output.emit(result, lambda: review_page(result), result.rows)
    if strict and not result.ok:
        raise Exit(1)
