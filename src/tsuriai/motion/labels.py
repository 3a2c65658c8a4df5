"""Naming many records in one message."""

from collections.abc import Sequence

from .record import Record, label

_MOST_NAMES = 3


def labels(records: Sequence[Record]) -> str:
    """Return the first few records' names, and how many more there are."""
    names = list(dict.fromkeys(label(record.name, record.component) for record in records))
    more = len(names) - _MOST_NAMES
    return ", ".join(names[:_MOST_NAMES]) + (f" and {more:,} more" if more > 0 else "")
