"""A ground acceleration."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, at, number, numbers, warn
from ..base.limits import check_samples
from ..base.phrases import Phrase, first_few
from ..base.results import FloatArray, html_table
from ..base.units import G, known_unit
from ..files.names import printable
from . import processing

if TYPE_CHECKING:
    from .options import RecordOptions

LONGEST_INTERVAL = 0.5  # s; no earthquake record is coarser


class Origin(NamedTuple):
    """How to read a record again, as a suite would say it."""

    source: str
    component: str | None
    options: RecordOptions


def peak_of(values: FloatArray) -> float:
    """Return the largest magnitude, or 0 of no values, without making a copy of them."""
    return abs(float(max(values.max(initial=0), -values.min(initial=0))))


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Record:
    """One component of ground acceleration (地震波), linear between its samples.

    Scaled copies share their samples, so a million of them cost no more memory than one.

    Parameters
    ----------
    acceleration : array
        At least two samples, which are copied.
    dt : float
        The sampling interval in s.
    name : str, default "record"
        What tables and plots call the record.
    component : str, optional
        Its direction, such as "NS".
    unit : str, default "m/s2"
        The unit of `acceleration`, such as "gal" or "g". The record holds it in m/s².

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
    _origin: Origin | None = None

    def __init__(
        self,
        acceleration: ArrayLike,
        dt: float,
        name: str = "record",
        component: str | None = None,
        *,
        unit: str = "m/s2",
    ) -> None:
        with at("unit"):
            size = known_unit(str(unit), "acceleration")
        self._adopt(numbers("acceleration", acceleration) * size, dt, name, component)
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
            _peak=peak_of(samples),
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

    @property
    def velocity(self) -> FloatArray:
        """The ground's velocity in m/s, by the trapezoid rule from rest."""
        return processing.integrate(self.acceleration, self.dt)

    @property
    def displacement(self) -> FloatArray:
        """The ground's displacement in m, likewise."""
        return processing.integrate(self.velocity, self.dt)

    def scaled(
        self,
        factor: float | None = None,
        *,
        pga: float | str | None = None,
        pgv: float | str | None = None,
        pgv_method: Literal["pendulum", "integral"] = "pendulum",
    ) -> Self:
        """Return a scaled copy of this record, which shares its samples.

        Parameters
        ----------
        factor : float, optional
            A pure number, which multiplies any scale that the record already has.
        pga, pgv : float or str, optional
            In its place, the peak acceleration in m/s² (or "400 gal") or the peak velocity in m/s
            (or "50 kine") that the copy is to have.
        pgv_method : {"pendulum", "integral"}, default "pendulum"
            How the peak velocity is measured: by a pendulum of 10 s, or by plain integration.
        """
        if pga is not None or pgv is not None:
            from .options import RecordOptions, factors

            (factor,) = factors(
                [self],
                RecordOptions().replace(scale=factor, pga=pga, pgv=pgv, pgv_method=pgv_method),
            )
        if factor is None:
            raise InputError("give a factor, pga= or pgv=.")
        return self._with(scale=self.scale * number("scale", factor))

    def trimmed(self, start: float = 0.0, end: float | None = None) -> Record:
        """Return the span from `start` to `end`, in s from the first sample, or to the last."""
        last = self.time[-1] if end is None else number("end", end)
        kept = (self.time > number("start", start) - self.dt / 2) & (self.time < last + self.dt / 2)
        if kept.sum() < 2:
            raise InputError(f"trim leaves nothing: the record runs from 0 to {self.time[-1]:g} s.")
        return self._of(self.unscaled[kept])

    def padded(self, seconds: float) -> Record:
        """Return the record with zeros for so many `seconds` at its end."""
        zeros = number("seconds", seconds, least=0) / self.dt
        check_samples(self.samples + zeros)
        return self._of(np.pad(self.unscaled, (0, round(zeros))))

    def filtered(self, low: float, high: float) -> Record:
        """Return the band from `low` to `high`, in Hz; `low` may be 0.

        The mean is removed, and a fourth-order Butterworth filter runs forward and back. The result
        is longer by 3/`low` s at each end, without which it would not integrate to rest.
        """
        band = number("low", low, least=0), number("high", high, above=low)
        return self._of(processing.band_passed(self.unscaled, self.dt, *band))

    def without_baseline(self) -> Record:
        """Return the record less the straight line that best explains a drift of its velocity."""
        return self._of(processing.without_baseline(self.unscaled, self.dt))

    def _of(self, unscaled: FloatArray) -> Record:
        return record_of(unscaled, self.dt, self.name, self.component).scaled(self.scale)

    def _with(self, **changes: object) -> Self:
        copy = object.__new__(type(self))
        vars(copy).update(vars(self), **changes)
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
    # The trapezoid rule up to a thousand instants or so, in units of the scale times dt.
    instants = np.arange(0, record.samples, record.samples // 1000 + 1)
    velocity = np.cumsum(np.add.reduceat(record.unscaled, instants))
    velocity -= (record.unscaled[0] + record.unscaled[np.append(instants[1:], 0) - 1]) / 2
    ending = velocity[-max(len(velocity) // 10, 1) :]
    if abs(ending.sum()) / len(ending) > 0.4 * peak_of(velocity):
        last = abs(np.trapezoid(record.acceleration, dx=record.dt))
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
    return first_few(names)
