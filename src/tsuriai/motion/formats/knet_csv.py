"""K-NET and KiK-net CSV (NIED): a header of comments, then a date, a time and the channels in gal.

Each channel still holds its sensor's offset.
"""

import re

from ...base.errors import InputError
from ...files.blocks import Page
from ...files.headings import split_heading
from ...files.table import read_table
from .channel import Channel, acceleration_unit, header_field, interval, whole
from .clock import sampling_interval
from .knet import component_name, is_borehole


def is_mine(head: str) -> bool:
    """Return whether the file has this format's first line, or its row of headings."""
    if "#K-NET CSV" in head:
        return True
    return "RELATIVETIME" in head and bool(
        re.search(r"(?m)^\W*TIME\W+RELATIVETIME\(S\).*\(GAL\)", head)
    )


def _value_under(header: list[str], key: str) -> str:
    lines = [line for line in header if re.search(r"\w", line)]
    below = lines.index(header_field(lines, f"^\\W*{key}", key).string) + 1
    return header_field(lines[below : below + 1], r"^[^\w.]*#", key)[1]


def read(page: Page) -> list[Channel]:
    """Return the channels, each less its mean, as NIED's ASCII files are read.

    The header's own offsets are rounded to 0.1 gal, and are 0 in some files that have an offset.
    """
    rate = samples = None
    if re.search("#K-NET CSV|#SAMPLINGFREQUENCY", page.opening):  # the header is often deleted
        rate = _value_under(page.head, "SamplingFrequency")
        samples = whole(float(_value_under(page.head, "DurationTime")) * float(rate))
    headings = header_field(page.head, r"Time\"? *([,;\t|])\W*RelativeTime", "row of headings")
    start, delimiter = page.head.index(headings.string), headings[1]
    table = read_table([""] * start + [s.partition(delimiter)[2] for s in page.lines[start:]])
    if len(table.headings) < 2 or not all(table.headings):
        raise InputError("the rows do not fit the headings; get the file again.")
    clock = sampling_interval(table.column(0), table.line_numbers)
    dt = interval(rate) if rate else clock
    if abs(clock / dt - 1) > 1e-3:
        raise InputError(
            f"the header gives {rate} Hz, but the rows are {clock:g} s apart; get the file again."
        )
    channels = []
    for index in range(1, len(table.headings)):
        direction, unit = split_heading(table.headings[index])
        channel = Channel(
            values=table.column(index) - table.column(index).mean(),
            name=component_name(direction),
            unit=acceleration_unit(unit),
            dt=dt,
            stated_samples=samples,
            in_borehole=is_borehole(direction),
            timed=True,
        )
        channels.append(channel)
    return channels
