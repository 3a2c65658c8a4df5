"""A ground acceleration."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, numbers, warn
from ..base.limits import check_samples
from ..base.phrases import Phrase
from ..base.results import FloatArray, html_table
from ..base.units import G
from ..files.names import printable

LONGEST_INTERVAL = 0.5  # s; no earthquake record is coarser
_MOST_NAMES = 3  # of records in one message


def _peak_of(values: FloatArray) -> float:
    return abs(float(max(values.max(), -values.min())))


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Record:
    """One component of ground acceleration (地震波), linear between its samples.

    Scaled copies share their samples, so a million of them cost no more memory than one.

    Parameters
    ----------
    acceleration : array
        At least two samples in m/s², which are copied.
    dt : float
        The sampling interval in s.
    name : str, default "record"
        What tables and plots call the record.
    component : str, optional
        Its direction, such as "NS".

    Attributes
    ----------
    unscaled : array
        The samples in m/s² before scaling; read-only.
    scale : float
        The factor that `scaled` has applied, at first 1.

    Warns
    -----
    InputWarning
        If the PGA is above 5 g, as when gal is given for m/s², if the velocity drifts away, or
        if the samples are more than 0.5 s apart.
    """

    unscaled: FloatArray
    dt: float
    name: str
    component: str | None
    scale: float
    _peak: float  # of the unscaled samples

    def __init__(
        self, acceleration: ArrayLike, dt: float, name: str = "record", component: str | None = None
    ) -> None:
        self._adopt(numbers("acceleration", acceleration).copy(), dt, name, component)
        warn_if_doubtful(self)

    def _adopt(self, samples: FloatArray, dt: float, name: str, component: str | None) -> None:
        if samples.ndim != 1 or len(samples) < 2:
            raise InputError("a record must be one row of at least two samples.")
        check_samples(len(samples))
        samples.flags.writeable = False
        vars(self).update(
            unscaled=samples,
            dt=dt if type(dt) is float and 0 < dt < np.inf else number("dt", dt, above=0),
            name=printable(str(name)),
            component=None if component is None else printable(str(component)),
            scale=1.0,
            _peak=_peak_of(samples),
        )

    @property
    def acceleration(self) -> FloatArray:
        """The samples in m/s², with the scale applied."""
        return self.unscaled * self.scale

    @property
    def samples(self) -> int:
        """The number of samples."""
        return len(self.unscaled)

    @property
    def time(self) -> FloatArray:
        """The time of each sample in s, from 0."""
        return np.arange(self.samples, dtype=np.float64) * self.dt

    @property
    def pga(self) -> float:
        """The peak ground acceleration (最大加速度) in m/s²."""
        return self._peak * abs(self.scale)

    def scaled(self, factor: float) -> Self:
        """Return a scaled copy of this record, which shares its samples.

        Parameters
        ----------
        factor : float
            A pure number, which multiplies any scale that the record already has.

        Returns
        -------
        Record
        """
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), scale=self.scale * number("scale", factor))
        return copy

    def __repr__(self) -> str:
        size = f"{self.samples} samples at {self.dt:g} s"
        return f"<Record {label(self.name, self.component)!r}: {size}, PGA {self.pga:.4g} m/s²>"

    def _repr_html_(self) -> str:
        row: dict[str, object] = {
            "name": self.name,
            "component": self.component,
            "samples": self.samples,
            "dt [s]": self.dt,
            "scale": self.scale,
            "pga [m/s²]": self.pga,
        }
        return html_table({name: [item] for name, item in row.items()}, 1)


def quiet_record(
    acceleration: ArrayLike, dt: float, name: str = "record", component: str | None = None
) -> Record:
    """Return a Record without its warnings: for a copy, a trial wave, or one that was stored."""
    return record_of(numbers("acceleration", acceleration).copy(), dt, name, component)


def record_of(samples: FloatArray, dt: float, name: str, component: str | None) -> Record:
    """Return a Record that takes over an array of floats, which is neither copied nor checked."""
    record = object.__new__(Record)
    record._adopt(samples, dt, name, component)
    return record


def warn_if_doubtful(record: Record, *, drifts: bool = True) -> None:
    """Warn of a record that no earthquake gives. `drifts` is False for one that was cut short."""
    name = label(record.name, record.component)
    if record.pga > 5 * G:
        warn(
            Phrase(
                "{name}: the PGA is {pga:.3g} g, above 5 g; check the unit and the scale.",
                name=name,
                pga=record.pga / G,
            )
        )
    if record.dt > LONGEST_INTERVAL:
        warn(
            Phrase(
                "{name}: the samples are {dt:g} s apart; check that dt is in seconds.",
                name=name,
                dt=record.dt,
            )
        )
    if not drifts:
        return
    # The trapezoid rule from rest, in units of the scale times dt / 2.
    velocity = np.cumsum(record.unscaled[1:] + record.unscaled[:-1])
    ending = velocity[-max(record.samples // 10, 1) :]
    if abs(ending.sum()) / len(ending) > 0.4 * _peak_of(velocity):
        last = abs(velocity[-1] * record.scale) * record.dt / 2
        warn(
            Phrase(
                "{name}: the velocity drifts away, to {last:.3g} m/s at the end. Check that this "
                "is an acceleration in the right unit; --baseline or --band removes a drift.",
                name=name,
                last=last,
            )
        )


def label(name: str, component: str | None) -> str:
    """Return a record's name with its component."""
    return f"{name} {component}" if component else name


def labels(records: Sequence[Record]) -> Phrase:
    """Return the first few records' names, and how many more there are."""
    names = list(dict.fromkeys(label(record.name, record.component) for record in records))
    more = len(names) - _MOST_NAMES
    first = ", ".join(names[:_MOST_NAMES])
    return Phrase("{first} and {more:,} more" if more > 0 else "{first}", first=first, more=more)


def as_records(records: object) -> tuple[Record, ...]:
    """Return one record or several as a tuple."""
    try:
        found = tuple(records) if isinstance(records, Iterable) else (records,)
    except TypeError:  # an array of no dimension
        found = (records,)
    if not found or not all(isinstance(record, Record) for record in found):
        raise InputError("give one Record or several; read_record makes one from a file.")
    return found


def one_record(record: object) -> Record:
    """Return `record`, which must be a single Record."""
    if not isinstance(record, Record):
        raise InputError("give one Record; read_record makes one from a file.")
    return record
