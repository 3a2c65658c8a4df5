"""tsuriai select"""

from pathlib import Path
from typing import Annotated

from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags
from .wave import Gs, Level, Soil, Zone, target_arguments


def select(
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    model: Annotated[str | None, o.option("Fit this model's design earthquake.", "MODEL")] = None,
    target: Annotated[
        str | None, o.option("Or code, energy for V(T), or a table of period and Sa.", "WHAT")
    ] = None,
    count: Annotated[int | None, o.option("How many to choose; all by default.", "N")] = None,
    max_scale: Annotated[float | None, o.option("Leave out what needs more.", "FACTOR")] = None,
    periods: o.Periods = None,
    soil: Soil = None,
    level: Level = "very-rare",
    zone: Zone = None,
    gs: Gs = None,
    out: Annotated[Path | None, o.option("Write the set as a suite.", "F.toml")] = None,
) -> None:
    """Choose and scale a set of records to fit a spectrum.

    The periods are the model's own, or else 0.1 to 5 s. With neither --model nor --target, the
    target is the code's spectrum.
    """
    from ..output.tables.selection import selection_page
    from ..structure.model_file import read_model
    from ..verification.scaling import select

    output.check(out)
    building = read_model(model) if model else None
    with progress("selecting") as advance:
        result = select(
            flags.read(sources, building, progress=advance),
            building,
            count=count,
            max_scale=max_scale,
            periods=o.values_of("periods", periods, "time"),
            soil=soil,
            level=level,
            zone=zone,
            gs=gs,
            **target_arguments(target),
        )
    if out:
        result.write_suite(out, force=output.force)
    if output.plot:
        from ..output.drawing.selection import selection
        from ..output.drawing.style import single

        output.draw(single(selection, result))
    output.emit(result, lambda: selection_page(result), result.chosen)
