"""Laying out a page of tables and prose on a terminal."""

import shutil
import sys
import textwrap
import unicodedata
from dataclasses import replace

from ..console import printable
from .table import Page, Table, shown

WIDTH, HEIGHT = 100, 50  # of one screen
_HEADING_WIDTH = 12


def width_of(text: str) -> int:
    """Return the columns that text takes, in which a Japanese character counts as two."""
    if text.isascii():
        return len(text)
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def shortened(name: str, width: int) -> str:
    """Return a name that fits `width`, leaving out its middle if need be."""
    short, keep = name, min(len(name), width)
    while width_of(short) > width:
        keep -= 1
        short = f"{name[: keep // 2]}…{name[len(name) - (keep + 1) // 2 :]}"
    return short


def _wrapped(prose: str, width: int) -> list[str]:
    lines = []
    for line in printable(prose).splitlines():
        narrower = max(width - (width_of(line) - len(line)), width // 2)
        joined = line.replace(" = ", "\0=\0").replace(" %", "\0%")  # no break within these
        parts = textwrap.wrap(joined, narrower, break_on_hyphens=False) or [""]
        lines += [part.replace("\0", " ") for part in parts]
    return lines


def _heading_lines(heading: str) -> list[str]:
    words, bracket, unit = printable(heading).partition(" [")
    lines = textwrap.wrap(words, _HEADING_WIDTH, break_long_words=False)
    return [*lines, f"[{unit}"] if bracket else lines


def _grid(table: Table) -> list[str]:
    """Return a table's lines. No number is ever shortened; a wide table only loses its gaps."""
    headings = [_heading_lines(shown(heading)) for heading in table.columns]
    depth = max(map(len, headings), default=0)
    columns, total = [], 0
    for name, heading in zip(table.columns, headings, strict=True):
        cells = [""] * (depth - len(heading)) + heading
        cells += [printable(cell).replace("\n", " ") for cell in table.columns[name]]
        widths = list(map(width_of, cells))
        width = max(widths)
        pads = [" " * (width - own) for own in widths]
        left, right = (cells, pads) if name in table.names else (pads, cells)
        columns.append(list(map(str.__add__, left, right)))
        total += width
    gap = "  " if total + 2 * (len(columns) - 1) <= WIDTH else " "
    lines = [gap.join(row).rstrip() for row in zip(*columns, strict=True)]
    rule = printable("─") * (total + len(gap) * (len(columns) - 1))
    return [*lines[:depth], rule, *lines[depth:]]


def side_by_side(table: Table, width: int = WIDTH) -> list[Table]:
    """Cut a table that is too wide into several, each of which repeats the first column."""
    first, *others = table.columns
    parts = [replace(table, columns={first: table.columns[first]})]
    for heading in others:
        wider = replace(parts[-1], columns=parts[-1].columns | {heading: table.columns[heading]})
        if len(wider.columns) > 2 and max(map(width_of, _grid(wider))) + len(wider.columns) > width:
            columns = {first: table.columns[first], heading: table.columns[heading]}
            parts.append(replace(table, title="", columns=columns))
        else:
            parts[-1] = wider
    return parts


def lines_of(page: Page, width: int = WIDTH) -> list[str]:
    """Return a page's lines, with an empty one between its blocks."""
    lines: list[str] = []
    for block in page:
        lines += [""] if lines else []
        lines += _wrapped(shown(block.title) if isinstance(block, Table) else str(block), width)
        lines += _grid(block) if isinstance(block, Table) else []
    return lines


def show(page: Page) -> None:
    """Print a page."""
    width = min(shutil.get_terminal_size().columns, WIDTH) if sys.stdout.isatty() else WIDTH
    print("\n".join(lines_of(page, width)))
