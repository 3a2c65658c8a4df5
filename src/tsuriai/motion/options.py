"""What a user says about a record file, and the changes that they ask for."""

from collections.abc import Collection
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, StrictBool, model_validator

from ..base.errors import InputError
from ..base.limits import check_samples
from ..base.results import FloatArray
from ..base.schema import Checked, Number, Time, Velocity, measured
from ..base.units import known_unit, quantity
from .measures import integrate, peak_velocities
from .record import Record, label, quiet_record, record_of


def _pair(given: object) -> tuple[float, float]:
    parts = given.split(",") if isinstance(given, str) else given
    if not isinstance(parts, Collection) or len(parts) != 2:
        raise InputError(f"expected two numbers, such as 0.1,25, but found {given!r}.")
    low, high = (quantity(part) for part in parts)
    if not 0 <= low < high:
        raise InputError(f"expected two rising numbers from 0 up, but found {given!r}.")
    return low, high


Pair = Annotated[tuple[float, float], BeforeValidator(_pair)]


class RecordOptions(Checked):
    """The record options of the command line and of suite files; `read_records` explains them.

    `match` scales a record to a model's level, which only a reader with a model can do.
    """

    name: Annotated[str, Field(min_length=1)] | None = None
    component: Annotated[str, BeforeValidator(str)] | None = None
    unit: str | None = None
    dt: Time | None = None
    wrapped: StrictBool = False
    overrule: StrictBool = False
    trim: Pair | None = None
    baseline: StrictBool = False
    band: Pair | None = None
    pad: Time | None = None
    scale: Number | None = None
    pga: Annotated[float, Field(gt=0), measured("acceleration")] | None = None
    pgv: Velocity | None = None
    match: StrictBool = False
    pgv_method: Literal["pendulum", "integral"] = "pendulum"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(scalings(self)) > 1:
            raise InputError(f"give only one of {' and '.join(scalings(self))}.")
        if self.scale == 0:
            raise InputError("scale must not be 0.")
        if self.unit is not None:
            known_unit(self.unit, "acceleration")
        return self


def scalings(options: RecordOptions) -> list[str]:
    """Return which of scale, pga, pgv and match are given."""
    given = {
        "scale": options.scale is not None,
        "pga": options.pga is not None,
        "pgv": options.pgv is not None,
        "match": options.match,
    }
    return [key for key, is_given in given.items() if is_given]


def _without_baseline(acceleration: FloatArray, dt: float) -> FloatArray:
    """Remove the straight line of acceleration whose velocity best fits the record's."""
    time = np.linspace(0, 1, len(acceleration))
    shapes = np.stack([np.ones_like(time), time], axis=1)
    velocities = np.stack([integrate(shape, dt) for shape in shapes.T], axis=1)
    return acceleration - shapes @ np.linalg.lstsq(velocities, integrate(acceleration, dt))[0]


def _band_passed(acceleration: FloatArray, dt: float, low: float, high: float) -> FloatArray:
    """Filter forward and back with a fourth-order Butterworth, over zeros added for its ringing.

    An offset would be a step at the zeros, so it goes first. The ringing is part of the result,
    which integrates to rest only with it.
    """
    from scipy import signal

    if high >= 0.5 / dt:
        raise InputError(f"band must end below {0.5 / dt:g} Hz, half the sampling rate.")
    edges, kind = ([low, high], "bandpass") if low else (high, "lowpass")
    sections = signal.butter(4, edges, kind, fs=1 / dt, output="sos")
    zeros = round(min(3 / (low or high) / dt, 1e6))
    check_samples(len(acceleration) + 2 * zeros)
    centred = acceleration - acceleration.mean() if low else acceleration
    return signal.sosfiltfilt(sections, np.pad(centred, zeros), padlen=0)


def processed(record: Record, options: RecordOptions) -> Record:
    """Trim, correct, filter and pad, in that order and only as asked."""
    values, dt = record.unscaled, record.dt
    if options.trim:
        start, end = options.trim
        values = values[(record.time > start - dt / 2) & (record.time < end + dt / 2)]
        if len(values) < 2:
            raise InputError(
                f"trim leaves nothing: the record runs from 0 to {record.time[-1]:g} s."
            )
    if options.baseline:
        values = _without_baseline(values, dt)
    if options.band:
        values = _band_passed(values, dt, *options.band)
    if options.pad:
        check_samples(len(values) + options.pad / dt)
        values = np.pad(values, (0, round(options.pad / dt)))
    if values is record.unscaled:
        return record
    return quiet_record(values, dt, record.name, record.component).scaled(record.scale)


def named(records: list[Record], name: str | None) -> list[Record]:
    """Return the records of one source under a name of the user's.

    It is the whole name of a single record. Several keep what tells them apart.
    """
    if name is None:
        return records
    of_one_file = len({record.name for record in records}) == 1
    return [
        record_of(
            record.unscaled,
            record.dt,
            name if of_one_file else f"{name} {record.name}",
            record.component if len(records) > 1 else None,
        ).scaled(record.scale)
        for record in records
    ]


def rescaled(records: list[Record], options: RecordOptions) -> list[Record]:
    """Scale each record by a factor, or to a PGA or PGV."""
    target = options.pga or options.pgv
    if not target:
        return [record.scaled(options.scale) for record in records] if options.scale else records
    if options.pga:
        peaks = [record.pga for record in records]
    else:
        peaks = peak_velocities(records, options.pgv_method).tolist()
    for record, peak in zip(records, peaks, strict=True):
        if peak == 0:
            raise InputError(
                "every sample is zero, so the record cannot be scaled to a peak.",
                label(record.name, record.component) if len(records) > 1 else "",
            )
    return [record.scaled(target / peak) for record, peak in zip(records, peaks, strict=True)]
