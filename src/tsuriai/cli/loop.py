"""tsuriai loop"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .printing import Plotter


def loop(
    spring: Annotated[str, Argument(metavar="SPRING.toml", help="One spring, or example:spring.")],
    path: Annotated[Path, Argument(metavar="PATH.csv", help="Drifts, in the first column.")],
    output: Plotter,
) -> None:
    """Drive one spring along a path of drifts."""
    from ..output.tables.rules import loop_page
    from ..response.loops import loop
    from ..structure.model_file import read_spring
    from ..structure.paths import read_path

    output.check()
    result = loop(read_spring(spring), read_path(path))
    output.draw(lambda figures: figures.single(figures.plots.loops, result))
    output.emit(result, lambda: loop_page(result), [result])
