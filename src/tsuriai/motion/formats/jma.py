"""The Japan Meteorological Agency's CSV: a site header, then the columns NS, EW and UD."""

from ...base.errors import InputError
from ...files.blocks import Page
from ...files.table import read_table
from .channel import Channel, acceleration_unit, header_field, interval


def is_mine(head: str) -> bool:
    """Return whether the file has the agency's header."""
    return "SITE CODE" in head and "SAMPLING RATE" in head


def read(page: Page) -> list[Channel]:
    """Return the three components."""
    header = page.head
    dt = interval(header_field(header, r"SAMPLING RATE\s*=\s*#", "SAMPLING RATE")[1])
    unit = acceleration_unit(header_field(header, r"UNIT\s*=\s*([^\s(,;\"]+)", "UNIT")[1])
    start = header.index(header_field(header, r"^\W*NS\W+EW\W+UD", "line NS,EW,UD").string)
    table = read_table([""] * (start + 1) + page.lines[start + 1 :])
    if len(table.headings) != 3:
        raise InputError(
            f"expected the 3 columns NS, EW and UD, but found {len(table.headings)}.",
            f"line {table.line_numbers[0]}",
        )
    return [Channel(table.column(i), name, unit, dt) for i, name in enumerate(("NS", "EW", "UD"))]
