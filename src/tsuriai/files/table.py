"""The one table that every reader starts from: titles, then headings, then rows."""

import re
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..base.limits import check_samples
from ..base.results import FloatArray
from .body import Body, find_body
from .cells import bad_cell, numbers_in
from .dialect import Dialect, is_blank
from .headings import are_units, is_group_row, split_heading, stacked
from .vocabulary import is_note

_STATISTIC = re.compile(r"(?i)\W*(max|min|peak|pga|最[大小]|dt\b|npts|データ数|時間刻み).*\d\W*")


@dataclass(frozen=True)
class Table:
    """A table's columns, and the words around them. `leftovers` answers for what is not read."""

    body: Body
    titles: list[str]
    groups: list[str]  # what a row above the headings calls each column, or ""
    headings: list[str]
    values: FloatArray  # with NaN where a column has ended; none if the cells may hold words
    cells: list[list[str]] = field(default_factory=list)  # by row, if they may hold words
    side_notes: dict[int, str] = field(default_factory=dict)  # the rows that have one, by line

    @property
    def line_numbers(self) -> list[int]:
        """The line of each row, from 1."""
        return self.body.line_numbers

    @cached_property
    def notes(self) -> list[str]:
        """The titles, and the comments and footnotes under them."""
        return self.titles + [line for line in self.body.aside.values() if line][-100:]

    def column(self, index: int) -> FloatArray:
        """Return a column's numbers as far as they go."""
        values = self.values[:, index]
        return values[~np.isnan(values)]


def _heading_cells(line: str, dialect: Dialect, width: int, slots: int) -> list[str] | None:
    """Return a line's cells if it has one for each column, and is no "key: value"."""
    line = line.lstrip("#%!/ ")
    if re.search(r"[=:]\s*\S", re.sub(r"[(\[][^()\[\]]*[)\]]", "", line)):
        return None
    options = [dialect.split(line), re.split(r"\s{2,}|\t", line.strip()), line.split(",")]
    while len(options[0]) > slots and is_note(options[0][-1]):
        options[0].pop()
    if slots == 1 and len(options[0]) == len(dialect.split(line)):
        options = [[line.strip(' \t,;"')]]
    elif dialect.delimiter and line.count(dialect.delimiter) + 1 >= width > len(options[0]):
        padded = options[0] + [""] * (width - len(options[0]))
        if are_units(padded):
            return padded
    cells = next((cells[:width] for cells in options if width <= len(cells) <= slots), None)
    return [cell.strip() for cell in cells] if cells else None


def _names_and_units(body: Body, width: int, slots: int) -> tuple[list[str], list[list[str]]]:
    """Return the lines above the headings, and the rows of these but for one of groups."""
    dialect, titles = body.dialect, [line for line in body.above if re.search(r"[\w%]", line)]
    if body.headed is not None:
        below = [line for line in body.above[body.headed :] if line in titles]
        return titles[: -len(below)], [dialect.split(s) for s in below if not is_blank(s)]
    # A count or a row of peaks may stand between the headings and the data.
    while titles and (_STATISTIC.fullmatch(titles[-1]) or not re.search(r"[^\W\deE]", titles[-1])):
        titles.pop()
    rows: list[list[str]] = []
    while titles and (not rows or (len(rows) == 1 and are_units(rows[0]))):
        cells = _heading_cells(titles[-1], dialect, width, slots)
        if not cells:
            break
        rows.insert(0, cells)
        titles.pop()
    return titles, rows


def _head(body: Body, width: int, slots: int) -> tuple[list[str], list[str], list[str]]:
    """Return the titles, and each column's group and heading."""
    dialect = body.dialect
    over, rows = _names_and_units(body, width, slots)
    count = len(over) + len(rows)
    if over and rows and slots > 1 and dialect.delimiter and len(rows) - are_units(rows[-1]) < 2:
        upper = dialect.split(over[-1].lstrip("#%!/ "))
        repeats = len(set(rows[0])) < len(rows[0]) and len(upper) == 1 and upper[0] not in rows[0]
        is_prose = any(upper[:1]) and ", " in over[-1] and ", " not in body.rows[0]
        if len(upper) <= slots and not is_prose and (is_group_row(upper) or repeats):
            rows.insert(0, upper)
            over = over if body.headed is None else over[:-1]
    lines = [line for line in body.above if re.search(r"[\w%]", line)]
    under = lines[count:] if body.headed is None else list(filter(is_blank, lines[len(over) :]))
    labels = [cell for row in rows for cell in row if re.match(r"(?i)\W?(units?|単位)\s*:", cell)]
    return over + under + labels, *stacked(rows or [[""]], width)


def table_of(body: Body, *, wrapped: bool = False) -> Table:
    """Return the table of a body. If `wrapped`, its last row may be short.

    Unless its line of headings is known, its columns are those that hold numbers.
    """
    if body.headed is not None:
        rows = [body.dialect.split(line) for line in body.rows]
        names = [body.dialect.split(s) for s in body.above[body.headed :] if not is_blank(s)]
        width = max(map(len, rows + names))
        cells = [row + [""] * (width - len(row)) for row in rows]
        return Table(body, *_head(body, width, 2 * width), np.empty((len(rows), 0)), cells)
    if wrapped:
        check_samples((len(body.rows) - 1) * len(body.dialect.split(body.rows[0])))
    values, in_percent, side_notes = numbers_in(body, wrapped=wrapped)
    used = np.flatnonzero(np.isfinite(values).any(axis=0))
    if not len(used):
        raise bad_cell(body.rows[0].strip(), body.line_numbers[0], 1)
    # The rows have delimiters for more than `width` cells if the last columns are empty or text.
    width, delimiter = int(used[-1]) + 1, body.dialect.delimiter
    slots = max(values.shape[1], body.rows[0].count(delimiter) + 1 if delimiter else 0)
    titles, groups, headings = _head(body, width, slots)
    for index in set(in_percent) & set(used):
        headings[index] = f"{split_heading(headings[index]).name} [%]"
    return Table(
        body=body,
        titles=titles,
        groups=[groups[index] for index in used],
        headings=[headings[index] for index in used],
        values=values[:, used],
        side_notes={body.line_numbers[row]: body.rows[row] for row in side_notes},
    )


def read_table(lines: list[str], headed: int | None = None) -> Table:
    """Return the table in `lines`. `headed` is the index of its headings, if that is known."""
    return table_of(find_body(lines, headed))
