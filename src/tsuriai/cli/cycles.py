"""tsuriai cycles"""

from typing import Annotated

from typer import Option

from ..base.errors import InputError
from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def cycles(
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    periods: Annotated[
        str | None, o.option("The band in s; 0.5,1.5 by default.", "FROM,TO")
    ] = None,
    model: Annotated[
        str | None, o.option("Take 0.5 to 1.5 times its first period.", "MODEL")
    ] = None,
    details: Annotated[bool, Option("--details", help="Print every record, however many.")] = False,
) -> None:
    """Find the cycle factor of records, from VE/Sv."""
    from ..output.tables.records import cycles_page
    from ..structure.model_file import read_model
    from ..studies.cycles import cycles

    output.check()
    if periods and model:
        raise InputError("give --periods or --model, not both.")
    building = read_model(model) if model else None
    band = o.values_of("periods", periods, "time")
    if building:
        first_period = building.periods[0]
        band = [0.5 * first_period, 1.5 * first_period]
    with progress("reading") as advance:
        records = flags.read(sources, building, progress=advance)
    with progress("counting cycles") as advance:
        result = cycles(records, band=band, progress=advance)
    if output.plot:
        from ..output.drawing.records import ve_over_sv
        from ..output.drawing.style import single

        output.draw(single(ve_over_sv, result))
    output.emit(result, lambda: cycles_page(result, details), result.records)
