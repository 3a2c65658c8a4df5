"""Taking one record or several as a function's argument."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from ..base.errors import InputError
from ..base.results import Item, Several
from .record import Record


def as_records(records: object) -> tuple[Record, ...]:
    """Return one record or several as a tuple."""
    try:
        found = tuple(records) if isinstance(records, Iterable) else (records,)
    except TypeError:  # an array of no dimension
        found = (records,)
    if not found or not all(isinstance(record, Record) for record in found):
        raise InputError("give one Record or several; read_record makes one from a file.")
    return found


def one_or_several(given: object, work: Callable[[Record], Item]) -> Item | Several[Item]:
    """Return the result of one record, or if several are given a result for each."""
    if isinstance(given, Record):
        return work(given)
    return Several(tuple(map(work, as_records(given))))


def one_record(record: object) -> Record:
    """Return `record`, which must be a single Record."""
    if not isinstance(record, Record):
        raise InputError("give one Record; read_record makes one from a file.")
    return record
