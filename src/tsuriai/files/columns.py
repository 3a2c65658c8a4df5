"""Tables of numbers: titles, then headings, then columns."""

import re
from dataclasses import dataclass

import numpy as np

from ..base.limits import check_samples
from ..base.results import FloatArray
from .body import Body, find_body
from .cells import bad_cell, numbers_in
from .dialect import Dialect
from .headings import are_units, is_group_row, split_heading, stacked
from .vocabulary import is_note

_STATISTIC = re.compile(r"(?i)\W*(max|min|peak|pga|最[大小]|dt\b|npts|データ数|時間刻み).*\d\W*")


@dataclass(frozen=True)
class Columns:
    """A table's numbers. A column that ends before the others is filled up with NaN."""

    titles: list[str]
    groups: list[str]  # what a row above the headings calls each column, or ""
    headings: list[str]
    values: FloatArray
    line_numbers: list[int]
    blank_lines: list[int]  # among the rows

    def column(self, index: int) -> FloatArray:
        """Return a column as far as it goes."""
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


def _heading_rows(body: Body, width: int, slots: int) -> tuple[list[str], list[list[str]]]:
    """Return the titles, and the rows of headings: groups, names and units, or some of these."""
    dialect = body.dialect
    titles = [line for line in body.above if re.search(r"\w", line)]
    passed = []  # a count or a row of peaks may stand between the headings and the data
    while titles and (_STATISTIC.fullmatch(titles[-1]) or not re.search(r"[^\W\deE]", titles[-1])):
        passed.append(titles.pop())
    rows: list[list[str]] = []
    while titles and (not rows or (len(rows) == 1 and are_units(rows[0]))):
        cells = _heading_cells(titles[-1], dialect, width, slots)
        if not cells:
            break
        rows.insert(0, cells)
        titles.pop()
    if titles and slots > 1 and dialect.delimiter:
        upper = dialect.split(titles[-1].lstrip("#%!/ "))
        repeats = bool(rows) and len(set(rows[0])) < len(rows[0])
        if rows and len(upper) <= slots and (is_group_row(upper) or (repeats and len(upper) == 1)):
            rows.insert(0, upper)
    return titles + passed, rows or [[""] * width]


def columns_of(body: Body, *, wrapped: bool = False) -> Columns:
    """Return a table's numbers and headings. If `wrapped`, its last row may be short."""
    if wrapped:
        check_samples((len(body.rows) - 1) * len(body.dialect.split(body.rows[0])))
    values, in_percent = numbers_in(body, wrapped=wrapped)
    used = np.flatnonzero(np.isfinite(values).any(axis=0))
    if not len(used):
        raise bad_cell(body.rows[0].strip(), body.line_numbers[0], 1)
    # The rows have delimiters for more than `width` cells if the last columns are empty or text.
    width, delimiter = int(used[-1]) + 1, body.dialect.delimiter
    slots = max(values.shape[1], body.rows[0].count(delimiter) + 1 if delimiter else 0)
    titles, rows = _heading_rows(body, width, slots)
    groups, headings = stacked(rows, width)
    for index in set(in_percent) & set(used):
        headings[index] = f"{split_heading(headings[index]).name} [%]"
    return Columns(
        titles=titles,
        groups=[groups[index] for index in used],
        headings=[headings[index] for index in used],
        values=values[:, used],
        line_numbers=body.line_numbers,
        blank_lines=body.blank_lines,
    )


def read_columns(lines: list[str]) -> Columns:
    """Return the table in `lines`."""
    return columns_of(find_body(lines))
