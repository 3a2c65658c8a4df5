"""A table of formatted cells, for a terminal or a page."""

import math
import shutil
import sys
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

MM = 1000.0
NOTHING = "-"


def figure(item: Any, spec: str = "") -> str:
    """Return a value as text. By default a number has four significant digits."""
    if item is None or (isinstance(item, float) and math.isnan(item)):
        return NOTHING
    if isinstance(item, bool | np.bool_):
        return "yes" if item else "no"
    if isinstance(item, float) and not spec:
        return f"{item:,.0f}" if 1000 <= abs(item) < 1e12 else f"{item:.4g}"
    text = format(item, spec)
    return text.removeprefix("-") if isinstance(item, float) and not text.strip("-0.%") else text


@dataclass
class Table:
    """Columns under headings such as "drift [mm]". `names` are the columns of users' own text."""

    title: str = ""
    columns: dict[str, list[str]] = field(default_factory=dict)
    names: set[str] = field(default_factory=set)

    def add(self, heading: str, values: Iterable[Any], spec: str = "") -> Self:
        """Add a column, unless nothing in it applies."""
        cells = [figure(item, spec) for item in values]
        if set(cells) != {NOTHING}:
            self.columns[heading] = cells
        return self

    def name(self, heading: str, values: Iterable[Any]) -> Self:
        """Add a column of names."""
        self.names.add(heading)
        return self.add(heading, values)

    def of(self, rows: Iterable[Any], *columns: tuple[str, str, str]) -> Self:
        """Add a column for each (heading, attribute, format) of `rows`."""
        rows = list(rows)
        for heading, attribute, spec in columns:
            self.add(heading, [getattr(row, attribute) for row in rows], spec)
        return self

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """The cells, row by row."""
        return list(zip(*self.columns.values(), strict=True))


Page = list[Table | str]


def storey_table(title: str, count: int) -> Table:
    """Return a table that starts with the storeys' numbers."""
    return Table(title).add("storey", range(1, count + 1))


def _printable(text: str) -> str:
    """Keep a name from steering the terminal."""
    return "".join(c if c.isprintable() or c in "\n\u3000" else "?" for c in text)


def show(page: Page) -> None:
    """Print a page. No number is ever shortened to fit the window."""
    from rich import box, console, table, text

    screen = console.Console(width=10_000, highlight=False)
    width = min(shutil.get_terminal_size().columns, 100) if sys.stdout.isatty() else 10_000
    for index, block in enumerate(page):
        prose = _printable(block if isinstance(block, str) else block.title)
        lines = [textwrap.fill(line, width) for line in prose.splitlines()]
        print(*([""] if index else []), *lines, sep="\n", end="\n" if index or lines else "")
        if isinstance(block, Table):
            grid = table.Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=0)
            for heading in block.columns:
                words, bracket, unit = heading.partition(" [")
                head = textwrap.fill(words, 12, break_long_words=False) + bracket.replace(" ", "\n")
                side: Any = "left" if heading in block.names else "right"
                grid.add_column(text.Text(" " + (head + unit).replace("\n", "\n ")), justify=side)
            for row in block.rows:
                grid.add_row(*(text.Text(" " + _printable(cell)) for cell in row))
            screen.print(grid)
