"""What a format's reader hands back, and the helpers that the readers share."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from ...base.errors import InputError, OtherKindError
from ...base.limits import check_samples
from ...base.phrases import Phrase
from ...base.results import FloatArray
from ...base.units import NUMBER, unit_size


@dataclass(frozen=True)
class Channel:
    """One component as its file states it. None stands for what the file does not say."""

    values: FloatArray
    name: str | None = None
    unit: str | None = None
    dt: float | None = None
    stated_samples: int | None = None
    stated_peak: str | None = None  # as printed, so that its precision is known
    null: float | None = None  # what stands for a missing sample
    place: str | None = None  # of the sensor, such as a floor
    in_borehole: bool = False
    is_vague: bool = False  # other columns say that they are accelerations, and this one does not
    doubts: tuple[Phrase, ...] = ()  # of what was not read beside it
    timed: bool = False  # by a column beside it
    may_run_on: bool = False  # from line to line, so that it would be no component at all


@lru_cache(maxsize=256)
def is_horizontal(name: str | None) -> bool | None:
    """Return whether a component's name says horizontal or vertical, or None if neither."""
    words = re.sub(r"\b([NEU])[-/]([SWD])", r"\1\2", (name or "").upper())
    words = " ".join(re.split(r"[\s_()\[\]]+", words))
    start = r"(?<![A-Z0-9])(?:A|ACC)?"
    if re.search(
        rf"{start}(UD[12]?|UP|DWN|DOWN|Z|V|VERT\w*|[HEB][NGL]Z)(?![A-Z])|上下|鉛直", words
    ):
        return False
    names = (
        r"NS[12]?|EW[12]?|X|Y|N|E|H[12]|FN|FP|NORTH|SOUTH|EAST|WEST|HOR\w*|[NS]\d+[EW]"
        r"|[HEB][NGL][EN123]|RADIAL|TRAN(SVERSE|S)?|LONG(ITUDINAL)?|TANGENTIAL"
    )
    if re.search(rf"{start}({names})(?![A-Z])|^(\d{{2,3}}|0)$|\d DEG|南北|東西|水平", words):
        return True
    return None


@cache
def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern.replace("#", f"({NUMBER})"), re.IGNORECASE)


def header_field(lines: list[str], pattern: str, what: str) -> re.Match[str]:
    """Return the first match of `pattern`, in which # stands for a number."""
    field = _compiled(pattern)
    for line in lines:
        if match := field.search(line):
            return match
    raise InputError(f"the header has no readable {what}; the file is damaged or cut off.")


def place_in(header: list[str]) -> str | None:
    """Return the sensor's place, as the line of a channel's direction states it."""
    found = re.search(r"(?im)^(?:.*\bChan\b.*)? *\bLocation: *(\S.*)", "\n".join(header))
    return " ".join(found[1].split()) if found else None


def interval(rate: str) -> float:
    """Return the sampling interval for a rate in Hz."""
    if not 0 < float(rate) < 1e9:
        raise InputError(f"the header gives a sampling rate of {rate} Hz; correct it.")
    return 1 / float(rate)


def whole(count: str | float) -> int:
    """Return a header's count of samples."""
    if not 0 <= float(count) < 1e15:
        raise InputError(f"the header gives {count} samples; correct it.")
    check_samples(float(count))
    return round(float(count))


def without_filling(values: FloatArray, count: int | None) -> FloatArray:
    """Return the values without the zeros with which old files fill their last line."""
    is_filled = count and 0 < len(values) - count < 10 and not values[count:].any()
    return values[:count] if is_filled else values


def not_acceleration(found: str) -> OtherKindError:
    """Return the error for a file of velocity or displacement."""
    return OtherKindError(
        f"the file holds velocity or displacement ({found.strip()!r}); give the acceleration file."
    )


def acceleration_unit(unit: str) -> str:
    """Return a header's unit, which must be one of acceleration."""
    if unit_size(unit, "velocity") or unit_size(unit, "length"):
        raise not_acceleration(unit)
    return unit
