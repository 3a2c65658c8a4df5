"""tsuriai loop"""

from pathlib import Path
from typing import Annotated

from typer import Argument

from .printing import Plotter


def loop(
    spring: Annotated[
        str,
        Argument(metavar="SPRING.toml", help="One spring or viscous device, or example:spring."),
    ],
    path: Annotated[
        Path,
        Argument(metavar="PATH.csv", help="A column of drifts, and for a device one of times."),
    ],
    output: Plotter,
) -> None:
    """Drive one spring or viscous device along a path of drifts."""
    from ..base.errors import InputError
    from ..files.paths import read_timed_path
    from ..output.tables.loops import loop_page
    from ..response.loops import loop, traced_loop
    from ..structure.model_file import read_spring
    from ..structure.viscous import Viscous

    output.check()
    element, (drift, time) = read_spring(spring), read_timed_path(path)
    if isinstance(element, Viscous) and time is None:
        raise InputError('a viscous device needs times; add a column headed "time [s]".', str(path))
    result = loop(element, drift, time)
    if output.plot:
        from ..output.drawing.runs import loops
        from ..output.drawing.style import single

        output.draw(single(loops, traced_loop(element, drift, time)))
    shown_time = time if isinstance(element, Viscous) else None
    output.emit(result, lambda: loop_page(result, shown_time), [result])
