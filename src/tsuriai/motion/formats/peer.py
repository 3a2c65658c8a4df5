"""PEER AT2: four header lines, then several values a line.

The fourth line is "NPTS= 5372, DT= .01 SEC" in new files, and "5372 .01 NPTS, DT" in old ones.
"""

import re

from ...files.blocks import Page
from .channel import (
    Channel,
    acceleration_unit,
    header_field,
    not_acceleration,
    whole,
    without_filling,
)


def is_mine(head: str) -> bool:
    """Return whether the file has PEER's unit and count lines."""
    return bool(re.search(r"UNITS OF.*\n.*NPTS.*DT", head))


def read(page: Page) -> list[Channel]:
    """Return the file's one channel."""
    counts = header_field(page.head, "NPTS.*DT", "NPTS and DT").string
    header = page.head[: page.head.index(counts) + 1]
    kind = header_field(header, r"UNITS OF\s+([\w/^*]+)", "unit")
    if re.search("(?i)VELOC|DISPL", kind.string[: kind.start()]):
        raise not_acceleration(kind.string)
    samples, dt = header_field([counts], r"#[\s,]+(?:DT\s*=\s*)?#", "NPTS and DT").groups()
    count = whole(samples)
    values = without_filling(page.values_under(len(header)), count)
    title = [line for line in header[: header.index(kind.string)] if line.strip()][-1:]
    named = re.search(r",\s*(\w+)[\s,]*(\(.*\))?\s*$", "".join(title))
    channel = Channel(
        values=values,
        name=named[1] if named else None,
        unit=acceleration_unit(kind[1]),
        dt=float(dt),
        stated_samples=count,
    )
    return [channel]
