"""tsuriai record"""

from pathlib import Path
from typing import Annotated

from . import options as o
from .printing import Plotter, progress
from .record_flags import RecordFlags


def record(
    sources: o.Records,
    flags: RecordFlags,
    output: Plotter,
    period: Annotated[str | None, o.option("The period of the average Sa, in s.", "T")] = None,
    out: Annotated[Path | None, o.option("Write the record as clean CSV.", "F.csv")] = None,
) -> None:
    """Measure records: PGA, PGV, Arias intensity, CAV and duration."""
    from ..motion.measures import measures_of
    from ..output.documents import write_records
    from ..output.tables.records import measures_page

    output.check(out)
    with progress("reading") as advance:
        records = flags.read(sources, progress=advance)
        rows = [measures_of(record, o.value_of("period", period, "time")) for record in records]
    if out:
        write_records(out, records, output.force)
    if output.plot:
        from ..output.drawing.records import records_figure

        output.draw(records_figure(records))
    output.emit({"records": rows}, lambda: measures_page(rows), rows)
