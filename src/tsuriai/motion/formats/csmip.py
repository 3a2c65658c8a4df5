"""CSMIP V2 (California Geological Survey): for each channel a header, then blocks of fixed-width
acceleration, velocity and displacement."""

import re
from itertools import pairwise

from ...base.errors import InputError, at
from ...files.blocks import Page, run_on_values
from .channel import Channel, acceleration_unit, header_field, place_in, whole

_BLOCK = r"# POINTS OF ACCEL DATA EQUALLY SPACED AT\s*#\s*SEC\W+(?:UNITS:|IN)\s*([\w/]+)"


def is_mine(head: str) -> bool:
    """Return whether the file opens a corrected accelerogram."""
    return "ACCELEROGRAM" in head and bool(re.search(r"(?m)^CORRECTED ACCELEROGRAM.*CHAN", head))


def _channel(lines: list[str], first_line: int) -> Channel:
    block = header_field(lines, _BLOCK, "line of acceleration points")
    start = lines.index(block.string) + 1
    ends = (i for i in range(start, len(lines)) if re.search(r"(?i)POINTS OF|^/&", lines[i]))
    end = next(ends, len(lines))
    if not any(line.startswith("/&") for line in lines[end:]):
        raise InputError("the file is cut off before this channel's end; get the whole file.")
    width = re.search(r"(?i)\(\d+[fe](\d+)\.\d+\)", block.string)
    direction = header_field(lines, r"CHAN\s*\d+:\s*(\S+)", "channel direction")[1]
    return Channel(
        values=run_on_values(lines[start:end], first_line + start, int(width[1]) if width else 10),
        name=direction.upper(),
        place=place_in(lines[:start]),
        unit=acceleration_unit(block[3]),
        dt=float(block[2]),
        stated_samples=whole(block[1]),
        stated_peak=header_field(lines, r"PEAK ACCELERATION\s*=\s*#", "peak acceleration")[1],
    )


def read(page: Page) -> list[Channel]:
    """Return every channel, named by its azimuth or UP."""
    lines = page.lines
    starts = [i for i, line in enumerate(lines) if is_mine(line.lstrip().upper())]
    channels = []
    for number, (start, end) in enumerate(pairwise([*starts, len(lines)]), 1):
        with at(f"channel {number}"):
            channels.append(_channel(lines[start:end], start + 1))
    return channels
