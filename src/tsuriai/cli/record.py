"""tsuriai record"""

from pathlib import Path
from typing import Annotated

from . import options as o
from .printing import Plotter, progress


def record(
    sources: o.Records,
    flags: o.RecordFlags,
    output: Plotter,
    out: Annotated[Path | None, o.option("Write the record as clean CSV.", "F.csv")] = None,
) -> None:
    """Measure records: PGA, PGV, Arias intensity and duration."""
    from ..motion.measures import measures
    from ..output.record_csv import write_records
    from ..output.tables.records import measures_table

    output.check(out)
    with progress("reading"):
        records = flags.read(sources)
        rows = [measures(record) for record in records]
    if out:
        write_records(out, records, output.force)
    output.draw(lambda figures: figures.records(records))
    output.emit({"records": rows}, lambda: [measures_table(rows)], rows)
