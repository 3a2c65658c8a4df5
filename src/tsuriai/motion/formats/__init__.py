"""Record formats. Each is a pair: `is_mine(head)` looks at the first lines, and `read` parses."""

import re

from ...base.errors import InputError
from . import csmip, esm, jma, knet, peer, table
from .channel import Channel

_AGENCIES = (knet, jma, peer, csmip, esm)

_TO_CSV = "convert it to CSV, or get the record in another format"
_NOT_READ = (
    (r"\AUNCORRECTED ACCELEROGRAM", "a CSMIP V1 (uncorrected) file", "use its V2 file"),
    (r"\ARESPONSE (AND FOURIER|SPECTRA)", "a CSMIP V3 (spectra) file", "use its V2 file"),
    (r"\A.*\(FORMAT V\d\d\.\d\d WITH", "a COSMOS file", _TO_CSV),
    (
        r"\A\d (UN)?CORRECTED ACCELEROGRAM|\A\d (VELOCITY|DISPLACEMENT)\s*$",
        "a USGS SMC file",
        _TO_CSV,
    ),
    (r"\A.*(GNS SCIENCE|GEOLOGICAL AND NUCLEAR)", "a GeoNet V1A or V2A file", _TO_CSV),
    (r"\A(\s+\S+){5}\n(?=(.*\n){0,13}.*-12345\.0)", "an alphanumeric SAC file", _TO_CSV),
    (r"\ATIMESERIES .* SAMPLES", "an IRIS ASCII file, which holds counts", _TO_CSV),
    (r"\A\s*<(\?XML|!DOCTYPE|HTML)", "a web page or XML", "download the record itself"),
)


def parse(lines: list[str], *, wrapped: bool, overrule: bool) -> list[Channel]:
    """Return the acceleration channels of a file, whose format is told by its content."""
    head = "\n".join([line for line in lines[:120] if line.strip(" \t,;")]).lstrip().upper()
    for pattern, kind, fix in _NOT_READ:
        if re.search(pattern, head, re.MULTILINE):
            raise InputError(f"this is {kind}, which is not read; {fix}.")
    for agency in _AGENCIES:
        if agency.is_mine(head):
            return agency.read(lines)
    return table.read(lines, wrapped=wrapped, overrule=overrule)
