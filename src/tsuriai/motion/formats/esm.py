"""The Engineering Strong Motion database's ASCII: "KEY: value" lines, then a value a line."""

import re

from ...base.units import NUMBER
from ...files.blocks import Page
from .channel import Channel, acceleration_unit, header_field, not_acceleration, whole


def is_mine(head: str) -> bool:
    """Return whether the file has the database's header."""
    return "EVENT_NAME:" in head and "EVENT_ID:" in head


def read(page: Page) -> list[Channel]:
    """Return the file's one channel."""
    end = max(i for i, line in enumerate(page.head) if ":" in line) + 1
    header = page.head[:end]
    kind = header_field(header, r"^\s*DATA_TYPE:\s*(.*\S)", "DATA_TYPE")[1]
    if kind.upper() != "ACCELERATION":  # response spectra come in the same dress
        raise not_acceleration(kind)
    peak = re.search(rf"PGA_CM/S\^2: *({NUMBER})", "\n".join(header))
    channel = Channel(
        values=page.values_under(end),
        name=header_field(header, r"^\s*STREAM:\s*(\S+)", "STREAM")[1],
        unit=acceleration_unit(header_field(header, r"^\s*UNITS:\s*(\S+)", "UNITS")[1]),
        dt=float(header_field(header, r"SAMPLING_INTERVAL_S:\s*#", "SAMPLING_INTERVAL_S")[1]),
        stated_samples=whole(header_field(header, r"^\s*NDATA:\s*#", "NDATA")[1]),
        stated_peak=peak[1] if peak else None,
    )
    return [channel]
