"""COSMOS volume 2, after "COSMOS Strong Motion Data Format", version 1.20 (2001).

A channel has lines of text, then integers, reals, comments and samples. Each of these blocks
opens with a line that gives its size and its Fortran format. A file may hold several channels,
and their velocities and displacements in the same form.
"""

import re
from itertools import pairwise

from ...base.errors import InputError, at
from ...base.results import FloatArray
from ...base.units import NUMBER
from ...files.blocks import Page, run_on_values
from .channel import Channel, acceleration_unit, header_field, not_acceleration, place_in, whole
from .unread import not_read

_FIRST_LINE = re.compile(r"(?i)(.*)\(FORMAT V\d\d\.\d\d WITH")
_SAMPLES_LINE = r"^\s*#\s+([a-z. ]+?)\s*(?:pts|points)\b.*units\s*=\s*([\w/^*]+)"
# Places among the integers and the reals, from 0.
_VOLUME, _AZIMUTH = 0, 53
_INTERVAL_IN_MS, _PEAK = 61, 63
_USUAL_NULL = -999.0

_OTHER_VOLUMES = {0: "V0 file of raw counts", 1: "V1 (uncorrected) file", 3: "V3 file"}
_DIRECTIONS = {
    400: "UP",
    401: "DOWN",
    402: "VERTICAL",
    500: "RADIAL",
    501: "TRANSVERSE",
    600: "LONGITUDINAL",
    601: "TANGENTIAL",
    700: "H1",
    701: "H2",
}


def is_mine(head: str) -> bool:
    """Return whether the first line names the format's version."""
    return bool(_FIRST_LINE.match(head))


def _block(lines: list[str], first_line: int, opening: str, end: int) -> FloatArray:
    """Return the numbers under the line `opening`, up to the index `end`."""
    start = lines.index(opening) + 1
    width = re.search(r"(?i)Format\s*=\s*\(\d*[IFEG](\d+)", opening)
    return run_on_values([*lines[start:end], ""], first_line + start, width and int(width[1]))


def _header(lines: list[str], first_line: int, kind: str) -> FloatArray:
    opening = header_field(lines, rf"#\s+{kind}.header values follow on\s*#", f"{kind} block")
    end = lines.index(opening.string) + 1 + whole(opening[2])
    values = _block(lines, first_line, opening.string, end)
    if len(values) != whole(opening[1]) or len(values) <= _PEAK:
        raise InputError(f"the {kind} header is cut off or damaged; get the file again.")
    return values


def _name(azimuth: float, lines: list[str]) -> str | None:
    """Return the direction. Where the header has none, a comment may give the channel's code."""
    if 1 <= azimuth <= 360:
        return f"{azimuth:03.0f}"
    text = "\n".join(lines[:200])
    named = re.search(r"<SCNL>\s*\w+\.(\w+)", text) or re.search(r"Sta Chan.{1,5}: *(\w+)", text)
    return _DIRECTIONS.get(round(azimuth)) or (named[1].upper() if named else None)


def _channel(lines: list[str], first_line: int) -> Channel | None:
    """Return a channel, or None if it is a velocity or a displacement."""
    integers = _header(lines, first_line, "Integer")
    if integers[_VOLUME] != 2:
        kind = _OTHER_VOLUMES.get(round(integers[_VOLUME]), "file of an unknown volume")
        raise not_read(f"a COSMOS {kind}", "use its V2 file")
    reals = _header(lines, first_line, "Real")
    opening = header_field(lines, _SAMPLES_LINE, "line that counts the samples")
    if "count" in opening[3].lower():
        raise not_read("a COSMOS file of raw counts", "use its V2 file")
    if "acc" not in opening[2].lower():
        return None
    ends = (index for index, line in enumerate(lines) if line.lower().startswith("end-of-data"))
    end = next(ends, None)
    if end is None:
        raise InputError("the file is cut off before this channel's end; get the whole file.")
    if reals[_INTERVAL_IN_MS] <= 0:
        raise InputError("the header states no sampling interval; get the file again.")
    declared = re.search(
        rf"(?i)unknown/unspecified:\s*{NUMBER}[\s,]+({NUMBER})", "\n".join(lines[:50])
    )
    null = float(declared[1]) if declared else _USUAL_NULL
    return Channel(
        values=_block(lines, first_line, opening.string, end),
        name=_name(integers[_AZIMUTH], lines),
        null=null,
        place=place_in(lines[:50]),
        unit=acceleration_unit(opening[3]),
        dt=float(reals[_INTERVAL_IN_MS]) / 1000,
        stated_samples=whole(opening[1]),
        stated_peak=None if reals[_PEAK] == null else f"{reals[_PEAK]:.3f}",
    )


def read(page: Page) -> list[Channel]:
    """Return every channel of acceleration, named by its azimuth or direction."""
    starts = [i for i, line in enumerate(page.lines) if "(" in line and _FIRST_LINE.match(line)]
    channels = []
    for number, (start, end) in enumerate(pairwise([*starts, len(page.lines)]), 1):
        with at(f"channel {number}" if len(starts) > 1 else ""):
            channels.append(_channel(page.lines[start:end], start + 1))
    if not any(channels):
        raise not_acceleration(page.lines[starts[0]].partition("(")[0])
    return [channel for channel in channels if channel]
