"""Sequences of earthquakes (連続地震動): several events in one record, with rests between."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ..base.errors import InputError, at, number
from ..base.limits import check_samples
from ..base.results import FloatArray
from ..base.units import quantity
from ..files.names import printable
from .arguments import as_records
from .record import Record, label

USUAL_GAP = 30.0  # s
MOST_EVENTS = 100
_FINEST_SPLIT = 8  # of the shortest interval, to find one that divides all the events'


class EventSequence(Record):
    """A record of several events. It runs like any other, and its runs have `events`."""

    _parts: tuple[Record, ...]  # the events, at a `scale` of 1
    _starts: tuple[int, ...]  # the sample at which each begins
    _rests: tuple[float, ...]  # in s, after each

    @property
    def events(self) -> tuple[Record, ...]:
        """The events in order, each as a record of its own."""
        return tuple(part.scaled(self.scale) for part in self._parts)

    def padded(self, seconds: float) -> Record:
        """Return the sequence with a rest of so many `seconds` more at its end."""
        rests = *self._rests[:-1], self._rests[-1] + number("seconds", seconds, least=0)
        return of_events(self.events, rests, self.name, self.component)

    def _of(self, unscaled: FloatArray) -> Record:
        raise InputError("trim, filter or correct each event before it is joined in a sequence.")


def events_of(record: Record) -> tuple[Record, ...]:
    """Return a sequence's events, or any other record as its only one."""
    return record.events if isinstance(record, EventSequence) else (record,)


def event_starts(record: Record) -> tuple[int, ...]:
    """Return the sample at which each event of a sequence begins; any other record has none."""
    return record._starts if isinstance(record, EventSequence) else ()


def _common_interval(events: Sequence[Record]) -> float:
    """Return an interval that keeps every sample of the events, or failing that the shortest."""
    intervals = np.array([event.dt for event in events])
    for split in range(1, _FINEST_SPLIT + 1):
        steps = split * intervals / intervals.min()
        if np.allclose(steps, steps.round(), rtol=1e-9):
            return float(intervals.min() / split)
    return float(intervals.min())


def _resampled(event: Record, dt: float) -> FloatArray:
    if event.dt == dt:
        return event.acceleration
    time = np.arange(round(event.time[-1] / dt) + 1) * dt
    return np.interp(time, event.time, event.acceleration)


def of_events(
    events: Sequence[Record], rests: Sequence[float], name: str, component: str | None
) -> EventSequence:
    """Return the events one after another, each followed by its rest in s."""
    if len(events) > MOST_EVENTS:
        raise InputError(f"a sequence may have up to {MOST_EVENTS} events, not {len(events)}.")
    dt, scales = _common_interval(events), {event.scale for event in events}
    check_samples((sum(event.dt * event.samples for event in events) + sum(rests)) / dt)
    scale = (scales.pop() if len(scales) == 1 else 0) or 1.0
    parts = tuple(event._with(scale=event.scale / scale) for event in events)
    pieces = [
        np.pad(_resampled(part, dt), (0, round(rest / dt)))
        for part, rest in zip(parts, rests, strict=True)
    ]
    joined = object.__new__(EventSequence)
    joined._adopt(np.concatenate(pieces), dt, name, component)
    starts = np.cumsum([0, *map(len, pieces[:-1])]).tolist()
    return joined._with(_parts=parts, _starts=tuple(starts), _rests=tuple(rests), scale=scale)


def with_events(record: Record, events: Sequence[Record]) -> Record:
    """Return a record with others in the place of `events_of(record)`."""
    if not isinstance(record, EventSequence):
        return events[0]
    changed = of_events(events, record._rests, record.name, record.component)
    is_repeated = len({(id(event.unscaled), event.scale) for event in events}) == 1
    return changed._with(_origin=record._origin if is_repeated else None)


def sequence(
    records: Iterable[Record], gap: float | str = USUAL_GAP, *, name: str | None = None
) -> EventSequence:
    """Join earthquakes in one record (連続地震動), so that a building meets them in turn.

    The springs carry their state, energy and damage from one event to the next. A run's `events`
    give each event's drifts and energies, and the run's own figures cover them all.

    Parameters
    ----------
    records : list of Record
        The events in order, each at its own scale. Their sampling intervals may differ.
    gap : float or str, default 30
        The rest between two events, in s.
    name : str, optional
        What tables and plots call the sequence; by default the events' names.

    Returns
    -------
    Record
        The whole motion, which also has the list `events`.
    """
    given = as_records(records)
    with at("gap"):
        rest = number("it", quantity(gap, "time"), least=0)
    events = [event for record in given for event in events_of(record)]
    rests: list[float] = []
    for place, record in enumerate(given, 1):
        rests += record._rests if isinstance(record, EventSequence) else [0.0]
        rests[-1] += rest if place < len(given) else 0
    names = {(own.name, own.component) for own in given}
    own_name, component = " + ".join(label(own.name, own.component) for own in given), None
    if name is None and len(names) == 1:
        own_name, component = names.pop()
    return of_events(events, rests, own_name if name is None else printable(name), component)


def repeated(record: Record, times: int | None, gap: float | None) -> Record:
    """Return a record so many times over, or as it is if that is not asked for."""
    if times is None or times == 1:
        return record
    joined = sequence([record] * times, USUAL_GAP if gap is None else gap)
    return joined._with(_origin=record._origin)
