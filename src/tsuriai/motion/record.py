"""A ground acceleration."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, numbers
from ..base.limits import check_samples
from ..base.results import FloatArray, html_table


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Record:
    """One component of ground acceleration in m/s², sampled every `dt` s and linear in between.

    Scaled copies share their samples, so a million of them cost no more memory than one.
    """

    unscaled: FloatArray
    dt: float
    name: str
    component: str | None
    scale: float

    def __init__(
        self, acceleration: ArrayLike, dt: float, name: str = "record", component: str | None = None
    ) -> None:
        samples = numbers("acceleration", acceleration).copy()
        if samples.ndim != 1 or len(samples) < 2:
            raise InputError("a record must be one row of at least two samples.")
        check_samples(len(samples))
        samples.flags.writeable = False
        dt = number("dt", dt, above=0)
        vars(self).update(unscaled=samples, dt=dt, name=name, component=component, scale=1.0)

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
        return float(np.abs(self.unscaled).max() * abs(self.scale))

    def scaled(self, factor: float) -> Self:
        """Return this record times `factor`."""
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
        }
        row |= {"dt [s]": self.dt, "scale": self.scale, "pga [m/s²]": self.pga}
        return html_table({name: [item] for name, item in row.items()}, 1)


def label(name: str, component: str | None) -> str:
    """Return a record's name with its component."""
    return f"{name} {component}" if component else name


def as_records(records: object) -> tuple[Record, ...]:
    """Return one record or several as a tuple."""
    given = (records,) if isinstance(records, Record | str) else records
    try:
        found = tuple(given)  # type: ignore[arg-type, var-annotated]
    except TypeError:
        found = (records,)
    if not found or not all(isinstance(record, Record) for record in found):
        raise InputError("give one Record or several; read_record makes one from a file.")
    return found


def one_record(record: object) -> Record:
    """Return `record`, which must be a single Record."""
    if not isinstance(record, Record):
        raise InputError("give one Record; read_record makes one from a file.")
    return record
