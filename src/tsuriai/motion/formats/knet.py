"""K-NET and KiK-net ASCII (NIED): 17 header lines, then counts with an offset."""

import re

from ...base.errors import InputError
from ...files.blocks import Page
from .channel import Channel, acceleration_unit, header_field, interval, whole

# KiK-net numbers its channels: 1 to 3 in the borehole, 4 to 6 at the surface.
_KIK_NET = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def component_name(direction: str) -> str:
    """Return NS for N-S, and for a KiK-net channel's number the extension of its file."""
    return _KIK_NET.get(direction, direction.replace("-", ""))


def is_borehole(direction: str) -> bool:
    """Return whether a direction is one of KiK-net's sensor at the bottom of its borehole."""
    return component_name(direction) in ("NS1", "EW1", "UD1")


def is_mine(head: str) -> bool:
    """Return whether the file has K-NET's header."""
    return "ORIGIN TIME" in head and bool(re.search(r"(?m)^ORIGIN TIME.*\nLAT\.", head))


def read(page: Page) -> list[Channel]:
    """Return the file's one channel, less its mean, as the header's peak is."""
    memo = header_field(page.head, r"^\s*Memo", "Memo line").string
    header = page.head[: page.head.index(memo) + 1]
    rate = header_field(header, r"Sampling Freq\(Hz\)\s*#", "Sampling Freq")[1]
    duration = header_field(header, r"Duration Time\(s\)\s*#", "Duration Time")[1]
    direction = header_field(header, r"Dir\.\s+(\S+)", "Dir.")[1]
    top, unit, bottom = header_field(header, r"Scale Factor\s*#\((.+)\)/#", "Scale Factor").groups()
    if float(bottom) == 0:
        raise InputError("the header's Scale Factor divides by zero; get the file again.")
    samples = whole(float(duration) * float(rate))
    counts = page.values_under(len(header))
    offset = counts.mean() if len(counts) else 0
    channel = Channel(
        values=(counts - offset) * (float(top) / float(bottom)),
        name=component_name(direction),
        unit=acceleration_unit(unit),
        dt=interval(rate),
        stated_samples=samples,
        stated_peak=header_field(header, r"Max\. Acc\. ?\(gal\)\s*#", "Max. Acc.")[1],
        in_borehole=is_borehole(direction),
    )
    return [channel]
