"""K-NET and KiK-net ASCII (NIED): 17 header lines, then counts with an offset."""

import re

from ...base.errors import InputError
from ...files.columns import run_on_values
from .channel import Channel, acceleration_unit, header_field, interval, whole

# KiK-net numbers its channels: 1 to 3 in the borehole, 4 to 6 at the surface.
_KIK_NET = dict(zip("123456", ("NS1", "EW1", "UD1", "NS2", "EW2", "UD2"), strict=True))


def is_mine(head: str) -> bool:
    """Return whether the file has K-NET's header."""
    return bool(re.search(r"(?m)^ORIGIN TIME.*\nLAT\.", head))


def read(lines: list[str]) -> list[Channel]:
    """Return the file's one channel, less its mean, as the header's peak is."""
    memo = header_field(lines[:120], r"^\s*Memo", "Memo line").string
    header = lines[: lines.index(memo) + 1]
    rate = header_field(header, r"Sampling Freq\(Hz\)\s*#", "Sampling Freq")[1]
    duration = header_field(header, r"Duration Time\(s\)\s*#", "Duration Time")[1]
    direction = header_field(header, r"Dir\.\s+(\S+)", "Dir.")[1]
    top, unit, bottom = header_field(header, r"Scale Factor\s*#\((.+)\)/#", "Scale Factor").groups()
    if float(bottom) == 0:
        raise InputError("the header's Scale Factor divides by zero; get the file again.")
    samples = whole(float(duration) * float(rate))
    counts = run_on_values(lines[len(header) :], len(header) + 1)
    offset = counts.mean() if len(counts) else 0
    channel = Channel(
        (counts - offset) * (float(top) / float(bottom)),
        _KIK_NET.get(direction, direction.replace("-", "")),
        acceleration_unit(unit),
        interval(rate),
        samples,
        header_field(header, r"Max\. Acc\. ?\(gal\)\s*#", "Max. Acc.")[1],
    )
    return [channel]
