"""Records as clean CSV, which reads back to the same numbers."""

from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path

from ..base.errors import InputError
from ..files.writing import write_csv
from ..motion.record import Record


def write_records(path: Path, records: Sequence[Record], force: bool) -> None:
    """Write the time, and a column in m/s² for each component of one record."""
    if len({(record.name, record.dt) for record in records}) > 1:
        raise InputError("a CSV file holds the components of one record; give one at a time.", path)
    longest = max(records, key=lambda record: record.samples)
    headings = ["time [s]", *(f"{r.component or 'acceleration'} [m/s2]" for r in records)]
    columns = [longest.time.round(12), *(record.acceleration for record in records)]
    write_csv(path, [headings, *zip_longest(*(column.tolist() for column in columns))], force)
