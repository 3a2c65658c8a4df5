"""GeoNet V2A (GNS Science), after "GNS Accelerogram Data Files: Standard Format" (Cousins, 2008).

Each component has 16 lines of text, 40 integers and 60 reals, then its acceleration, velocity and
displacement. All numbers stand ten to a line, in fields of 8.
"""

import math
import re
from itertools import pairwise

from ...base.errors import InputError, at
from ...files.blocks import Page, run_on_values
from .channel import Channel, acceleration_unit, header_field, whole
from .unread import not_read

_FIRST_LINE = re.compile(r"(?i)\s*(UN)?CORRECTED ACCELEROGRAM")
_TEXT_LINES, _HEADER_LINES = 16, 26
_COUNTS = slice(33, 36)  # of acceleration, velocity and displacement, among the header's numbers
_INTERVAL = 65


def is_mine(head: str) -> bool:
    """Return whether the file opens one of the agency's accelerograms."""
    signs = r"\A.*(GNS|GEOLOGICAL (AND|&) NUCLEAR)|^NUMBER OF POINTS .*DURATION"
    return bool(_FIRST_LINE.match(head) and re.search(signs, head, re.MULTILINE))


def _channel(lines: list[str], first_line: int) -> Channel:
    text = lines[:_TEXT_LINES]
    header = run_on_values(lines[_TEXT_LINES:_HEADER_LINES], first_line + _TEXT_LINES, 8)
    if len(header) != 100:
        raise InputError("the header is cut off or damaged; get the file again.")
    block_lines = [math.ceil(whole(count) / 10) for count in header[_COUNTS]]
    found = sum(bool(line.strip()) for line in lines[_HEADER_LINES:])
    if found != sum(block_lines):
        raise InputError(
            f"the header states {sum(block_lines)} lines of samples, but there are {found}: the "
            "file is cut off or was edited. Get it again."
        )
    printed = float(header_field(text, r"data at\s*#\s*sec", "sampling interval")[1])
    peak = header_field(text, r"Acceleration:\s*peak\s*#\s*(\S+)", "peak acceleration")
    count = whole(header[_COUNTS][0])
    in_words = re.search(r"(?i)Number of points +(\d+)", "\n".join(text))
    if in_words and whole(in_words[1]) != count:
        raise InputError(
            f"the header states both {in_words[1]} and {count} samples; get the file again."
        )
    block = lines[_HEADER_LINES : _HEADER_LINES + block_lines[0]]
    return Channel(
        values=run_on_values([*block, ""], first_line + _HEADER_LINES, 8),
        name=header_field(text, r"^\s*Component\s+(\S+)", "Component")[1].upper(),
        unit=acceleration_unit(peak[2]),
        # The header's real number has one digit more than its text.
        dt=float(header[_INTERVAL]) if abs(header[_INTERVAL] - printed) < 6e-4 else printed,
        stated_samples=count,
        stated_peak=peak[1],
    )


def read(page: Page) -> list[Channel]:
    """Return the components, named by bearing, such as S74E, or UP."""
    if page.opening.startswith("UN"):
        raise not_read("a GeoNet V1A (uncorrected) file", "use its V2A file")
    starts = [index for index, line in enumerate(page.lines) if _FIRST_LINE.match(line)]
    channels = []
    for number, (start, end) in enumerate(pairwise([*starts, len(page.lines)]), 1):
        with at(f"component {number}"):
            channels.append(_channel(page.lines[start:end], start + 1))
    return channels
