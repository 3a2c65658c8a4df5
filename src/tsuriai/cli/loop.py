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
    from ..files.paths import read_path
    from ..output.tables.loops import loop_page
    from ..response.loops import loop
    from ..structure.model_file import read_spring

    output.check()
    result = loop(read_spring(spring), read_path(path))
    if output.plot:
        from ..output.drawing.runs import loops
        from ..output.drawing.style import single

        output.draw(single(loops, result))
    output.emit(result, lambda: loop_page(result), [result])
