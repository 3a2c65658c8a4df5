"""What a user says about a record file, and the changes that they ask for."""

from collections.abc import Collection
from itertools import takewhile
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, StrictBool, StrictInt, model_validator

from ..base.errors import InputError
from ..base.schema import Checked, Number, Time, Velocity, measured
from ..base.units import known_unit, quantity
from ..files.names import printable
from .measures import peak_velocities
from .record import Record, label
from .sequences import MOST_EVENTS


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
    repeat: Annotated[StrictInt, Field(ge=1, le=MOST_EVENTS)] | None = None
    gap: Annotated[float, Field(ge=0), measured("time")] | None = None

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


def processed(record: Record, options: RecordOptions) -> Record:
    """Trim, correct, filter and pad, in that order and only as asked."""
    result = record.trimmed(*options.trim) if options.trim else record
    result = result.without_baseline() if options.baseline else result
    result = result.filtered(*options.band) if options.band else result
    result = result.padded(options.pad) if options.pad else result
    return record if result is record else result._with(_origin=record._origin)


def named(records: list[Record], name: str | None) -> list[Record]:
    """Return the records of one source under a name of the user's.

    It is the whole name of a single record. Several keep what tells them apart: their
    components, and their own names without the words with which these all begin.
    """
    if name is None:
        return records
    own = [record.name.split() for record in records]
    shared = len(list(takewhile(lambda words: len(set(words)) == 1, zip(*own, strict=False))))
    return [
        record._with(
            name=printable(" ".join([name, *words[shared:]])),
            component=record.component if len(records) > 1 else None,
        )
        for record, words in zip(records, own, strict=True)
    ]


def rescaled(records: list[Record], options: RecordOptions) -> list[Record]:
    """Scale each record by a factor, or to a PGA or PGV."""
    pairs = zip(records, factors(records, options), strict=True)
    return [record if factor == 1 else record.scaled(factor) for record, factor in pairs]


def factors(records: list[Record], options: RecordOptions) -> list[float]:
    """Return the factor that the options ask for each record."""
    target = options.pga or options.pgv
    if not target:
        return [options.scale or 1.0] * len(records)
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
    return [target / peak for peak in peaks]
