"""Laying out a page of tables and prose on a terminal."""

import re
import shutil
import sys
import unicodedata
from dataclasses import replace

from ..console import printable
from .table import Page, Table, shown

WIDTH, HEIGHT = 100, 50  # of one screen
_HEADING_WIDTH = 12
# Japanese breaks anywhere, but no line starts with a stop or ends with an opening bracket (禁則).
_PROSE_PIECE = r"[（「]*(?:[^ \u3000-\uffef]+|.)[、。）」：ー～ァィゥェォッャュョっ]* *"
# A heading breaks between words: in Japanese after a particle, or where the script changes.
_HEADING_BREAK = (
    r"(?<= )|(?<=[のるた])(?=[^ぁ-ん])|(?<=[ァ-ー])(?=[一-龥])|(?<=[一-龥])(?=[ァ-ー（])"
    r"|(?<=[一-龥]/)|(?<=^最大)(?=.{5})"
)


def width_of(text: str) -> int:
    """Return the columns that text takes, in which a Japanese character counts as two."""
    if text.isascii():
        return len(text)
    # In cp932 the Greek letters and the rules of tables are wide too.
    wide = ("W", "F", "A") if getattr(sys.stdout, "encoding", "") == "cp932" else ("W", "F")
    return sum(2 if unicodedata.east_asian_width(c) in wide else 1 for c in text)


def shortened(name: str, width: int) -> str:
    """Return a name that fits `width`, leaving out its middle if need be."""
    short, keep = name, min(len(name), width)
    while width_of(short) > width:
        keep -= 1
        short = f"{name[: keep // 2]}…{name[len(name) - (keep + 1) // 2 :]}"
    return short


def _filled(pieces: list[str], width: int) -> list[str]:
    """Return lines of as many whole pieces as fit."""
    lines = [""]
    for piece in pieces:
        if lines[-1] and width_of(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]


def _wrapped(prose: str, width: int) -> list[str]:
    lines = []
    for line in printable(prose).splitlines():
        joined = line.replace(" = ", "\0=\0").replace(" %", "\0%")  # no break within these
        parts = _filled(re.findall(_PROSE_PIECE, joined), width)
        lines += [part.replace("\0", " ") for part in parts]
    return lines


def _heading_lines(heading: str) -> list[str]:
    words, bracket, unit = printable(heading).partition(" [")
    lines = _filled(re.split(_HEADING_BREAK, words), _HEADING_WIDTH)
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
    dash = printable("─") if width_of("─") == 1 else "-"
    rule = dash * (total + len(gap) * (len(columns) - 1))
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
