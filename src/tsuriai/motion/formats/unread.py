"""Formats that are known only so that they are refused by name, and never read as tables."""

import re

from ...base.errors import OtherKindError
from ...files.blocks import Page
from .channel import Channel

_TO_CSV = "convert it to CSV, or get the record in another format"
_KINDS = (
    (r"UNCORRECTED ACCELEROGRAM", "a CSMIP V1 (uncorrected) file", "use its V2 file"),
    (r"RESPONSE (AND FOURIER|SPECTRA)", "a CSMIP V3 (spectra) file", "use its V2 file"),
    (r"(\s*\S+ ){4}\s*\S+ *\n(.*\n){0,13}.*-12345\.0", "an alphanumeric SAC file", _TO_CSV),
    (r"TIMESERIES .* SAMPLES", "an IRIS ASCII file, which holds counts", _TO_CSV),
    (r"<(\?XML|!DOCTYPE|HTML)", "a web page or XML", "download the record itself"),
    (r"%!PS", "a PostScript plot", "give the record itself"),
)


def not_read(kind: str, fix: str) -> OtherKindError:
    """Return the error for a file of a kind that is known, but holds no record to use."""
    return OtherKindError(f"this is {kind}, which is not read; {fix}.")


def is_mine(head: str) -> bool:
    """Return whether the file is of one of these kinds."""
    return any(re.match(pattern, head) for pattern, _, _ in _KINDS)


def read(page: Page) -> list[Channel]:
    """Refuse the file."""
    head = page.opening
    raise next(not_read(kind, fix) for pattern, kind, fix in _KINDS if re.match(pattern, head))
