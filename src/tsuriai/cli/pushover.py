"""tsuriai pushover"""

from pathlib import Path
from typing import Annotated

from ..base.errors import at
from ..files.writing import write_text
from . import options as o
from .printing import Plotter, Reporter


def pushover(
    model: o.Model,
    output: Plotter,
    reporter: Reporter,
    out: Annotated[Path | None, o.option("Write the shear model.", "F.toml")] = None,
) -> None:
    """Push a frame of members, and find each storey's limit drifts and springs.

    The limit drift is where a storey's first beam end or column base reaches its limit ductility,
    under each kind of motion. --csv writes the storeys' curves.
    """
    from ..output.tables.pushover import pushover_page
    from ..structure.model_file import read_model
    from ..structure.model_text import model_text
    from ..verification.member_pushover import pushover

    reporter.check(output, out)
    building = read_model(model)
    with at(model):
        result = pushover(building)
    if out:
        write_text(out, model_text(result.building), output.force)
    if output.plot:
        from ..output.drawing.pushover import pushover_figure

        output.draw(pushover_figure(result))
    reporter.write(result, output.force)
    curves = [result.pushes[own.direction][own.storey - 1] for own in result.storeys]
    output.emit(result, lambda: pushover_page(result), curves)
