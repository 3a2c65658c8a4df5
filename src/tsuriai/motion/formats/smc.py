"""USGS SMC, after the National Strong-Motion Project's "SMC- and BBF-format Data Files".

11 lines of text, 48 integers on 6 lines, 50 reals on 10 lines and some comments stand before one
component in cm/s², whose numbers may touch.
"""

import re

from ...base.errors import InputError
from ...files.blocks import Page, run_on_values
from .channel import Channel, interval, not_acceleration, whole, without_filling
from .unread import not_read

_FIRST_LINE = re.compile(
    r"0 UNKNOWN|1 UNCORRECTED ACCELEROGRAM|2 CORRECTED ACCELEROGRAM|3 VELOCITY|4 DISPLACEMENT"
    r"|5 RESPONSE SPECTRA|6 FOURIER AMPLITUDE"
)
_TEXT_LINES, _INTEGER_LINES, _REAL_LINES = 11, 6, 10
# Places among the integers and the reals, from 0. The first of each stands for "not known".
_FROM_UP, _AZIMUTH, _COMMENT_LINES, _SAMPLES = 12, 13, 15, 16
_RATE, _MAXIMUM, _MINIMUM = 1, 29, 31


def is_mine(head: str) -> bool:
    """Return whether the first line is one of the format's codes for what a file holds."""
    return bool(_FIRST_LINE.match(head))


def _refuse_other_kinds(kind: str) -> None:
    if kind[0] in "34":
        raise not_acceleration(f"USGS SMC, {kind}")
    if kind[0] != "2":
        raise not_read(f"a USGS SMC file of the kind {kind!r}", "use its corrected accelerogram")


def _name(from_up: float, azimuth: float, text: list[str]) -> str | None:
    if from_up in (0, 180):
        return "DOWN" if from_up else "UP"
    if 0 <= azimuth <= 360:
        return f"{azimuth:03.0f}"
    named = re.search(r"(?i)component *= *(\w+)", "\n".join(text))
    return named[1].upper() if named else None


def read(page: Page) -> list[Channel]:
    """Return the file's one channel, named by its azimuth, UP or DOWN."""
    _refuse_other_kinds(page.opening.partition("\n")[0].strip(" \t,;"))
    lines = page.lines
    text_start = next(index for index, line in enumerate(lines) if line.strip(" \t,;"))
    integers_start = text_start + _TEXT_LINES
    reals_start = integers_start + _INTEGER_LINES
    comments_start = reals_start + _REAL_LINES
    integers = run_on_values([*lines[integers_start:reals_start], ""], integers_start + 1)
    reals = run_on_values([*lines[reals_start:comments_start], ""], reals_start + 1)
    if (len(integers), len(reals)) != (48, 50):
        raise InputError("the header is cut off or damaged; get the file again.")
    if reals[_RATE] == reals[0]:
        raise InputError("the samples are not evenly spaced; use the corrected accelerogram.")
    start = comments_start + whole(max(integers[_COMMENT_LINES], 0))
    samples = whole(integers[_SAMPLES])
    extremes = reals[[_MAXIMUM, _MINIMUM]]
    # Eight fields of 10 characters fill a line, and may touch with no sign between them.
    is_full = any(len(line.rstrip()) == 80 and line.count(".") == 8 for line in lines[start:][:1])
    values = run_on_values(lines[start:], start + 1, 10 if is_full else None)
    channel = Channel(
        values=without_filling(values, samples),
        name=_name(integers[_FROM_UP], integers[_AZIMUTH], lines[text_start:integers_start]),
        null=float(reals[0]),
        unit="cm/s2",
        dt=interval(f"{reals[_RATE]}"),
        stated_samples=samples,
        stated_peak=None if reals[0] in extremes else f"{abs(extremes).max():.2f}",
    )
    return [channel]
