"""Turning a table's rows into numbers: at once if they are regular, and else cell by cell."""

import re
from itertools import pairwise, zip_longest
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from .body import Body
from .dialect import Dialect
from .workbooks import UNSAVED, UNSAVED_CAUSE

_NUMBER_LIKE = re.compile(r"[-+(]?[\d.,]*\d[\d.,]*([eEdD][-+]?\d+)?[)-]? ?[^\d]{0,6}2?")
LARGEST_NUMBER = 1e100  # sums and products of such numbers still fit in a float
_SHORTEST_COLUMN = 10  # rows; what ends sooner is more likely a header's number


class Numbers(NamedTuple):
    """A table's numbers, the columns whose cells end in %, and the rows with a note beside them."""

    values: FloatArray
    in_percent: list[int]
    side_notes: list[int]


def bad_cell(cell: str, line: int, column: int) -> InputError:
    """Return the error for a cell that should hold a number."""
    if cell == UNSAVED:
        return InputError(UNSAVED_CAUSE, f"line {line}", f"column {column}")
    found = f"{cell[:40]!r} is not a finite number" if cell else "the cell is empty"
    return InputError(
        f"{found}; correct it, or put # before a line that is no data.",
        f"line {line}",
        f"column {column}",
    )


def too_large(number: float, line: int, column: object) -> InputError:
    """Return the error for a number past `LARGEST_NUMBER`."""
    return InputError(
        f"{number:g} is too large to be a measurement; correct it.",
        f"line {line}",
        f"column {column}",
    )


def _quickly(lines: list[str], dialect: Dialect) -> FloatArray | None:
    """Parse a regular table in C, or return None if it needs a closer look."""
    text = "\n".join(lines)
    if dialect.decimal_comma and "." in text:
        return None
    spelled = text.replace("D", "E").replace("d", "E")
    if dialect.decimal_comma and dialect.delimiter != ",":
        spelled = spelled.replace(",", ".")
    if dialect.delimiter and lines[0].endswith(dialect.delimiter):
        spelled = re.sub(rf"(?m){re.escape(dialect.delimiter)}+$", "", spelled)
    try:
        rows = lines if spelled == text else spelled.split("\n")
        values = np.loadtxt(
            rows, delimiter=dialect.delimiter, comments=None, quotechar='"', ndmin=2
        )
    except ValueError:
        return None
    return values if len(values) == len(lines) and np.isfinite(values).all() else None


def _fixed_width(lines: list[str], dialect: Dialect) -> list[list[str]] | None:
    """Cut lines whose numbers touch at the places where the numbers of other lines end."""
    length = len(lines[0].rstrip())
    if any(len(line.rstrip()) != length for line in lines[:-1]):
        return None
    ends = {match.end() for line in lines[:2000] for match in re.finditer(r"\S+", line)}
    equal = (range(width, length + 1, width) for width in range(4, 26) if length % width == 0)
    for cuts in (sorted(ends), *equal):
        spans = list(pairwise([0, *cuts]))
        cells = [lines[0][a:b].strip() for a, b in spans]
        alike = len({"." in cell for cell in cells}) == 1
        if alike and all(dialect.number(cell) is not None for cell in cells):
            rows = [
                [line[a:b].strip() for a, b in spans if a < len(line.rstrip())] for line in lines
            ]
            points = {sum("." in cell for cell in row) for row in rows[:-1]}
            if len(points) <= 1 and all(cell.count(".") <= 1 for row in rows for cell in row):
                return rows
    return None


def _aligned(lines: list[str]) -> list[list[str]] | None:
    """Put the cells of lines with gaps in the columns of the first line, by where they end."""
    columns = {word.end(): index for index, word in enumerate(re.finditer(r"\S+", lines[0]))}
    rows = []
    for line in lines:
        row = [""] * len(columns)
        for word in re.finditer(r"\S+", line):
            if word.end() not in columns or word[0].count(".") > 1:
                return None
            row[columns[word.end()]] = word[0]
        rows.append(row)
    return rows


def _cells(lines: list[str], dialect: Dialect, wrapped: bool) -> list[list[str]]:
    rows = [dialect.split(line) for line in lines]
    if dialect.delimiter is None:
        ragged = len({len(row) for row in rows[:-1]}) > 1
        if ragged or any(cell.count(".") > 1 for row in rows for cell in row):
            return _fixed_width(lines, dialect) or (not wrapped and _aligned(lines)) or rows
    return rows


def _check_ending(
    body: Body, cells: tuple[str, ...], column: int, values: FloatArray, is_aligned: bool
) -> None:
    """Refuse a column that is not numbers throughout, unless it just ends before the others."""
    first = int(np.argmin(np.isfinite(values[:, column])))
    line, delimiter = body.line_numbers[first], body.dialect.delimiter
    if any(cells[first:]):
        raise bad_cell(cells[first], line, column + 1)
    is_whole_row = delimiter and body.rows[-1].count(delimiter) >= column and body.ends_its_last_row
    has_a_neighbour = np.isfinite(values[-1]).sum() > 1  # and not just a time
    is_one_line_short = first == len(cells) - 1
    if is_one_line_short and not (is_whole_row and has_a_neighbour):
        cause = "the last line is short: the file is cut off"
        if not (len(cells) > 3 and (np.diff(values[:-1, 0]) > 0).all()):  # no time column
            cause += ", or its values run on from line to line, which --wrapped says"
        raise InputError(f"{cause}.", f"line {line}")
    is_placed = is_aligned or (delimiter and delimiter in body.rows[-1])
    if is_placed and first > min(len(cells) / 2, _SHORTEST_COLUMN):
        return
    if first < min(len(cells) / 2, _SHORTEST_COLUMN):
        raise InputError(
            "this line has more cells than those after it; put # before it if it is no data.",
            f"line {body.line_numbers[max(first - 1, 0)]}",
        )
    raise InputError(
        "a column ends here, and only spaces part the cells, so it is not clear which; save the "
        "table as CSV.",
        f"line {line}",
    )


def _is_side_note(values: FloatArray, column: int) -> bool:
    """Return whether a column holds a few figures, such as the peak, set apart from the table."""
    counts = np.isfinite(values[:, : column + 1]).sum(axis=0)
    if column < 2 or not 0 < counts[-1] <= min(_SHORTEST_COLUMN, len(values) / 10):
        return False
    return bool(counts[-2] == 0 and counts.max() == len(values))


def _carefully(body: Body, wrapped: bool) -> Numbers:
    rows = _cells(body.rows, body.dialect, wrapped)
    columns = list(zip_longest(*rows, fillvalue=""))
    values = np.full((len(rows), len(columns)), np.nan)
    in_percent, side_notes = [], []
    for index, cells in enumerate(columns):
        if any(cells) and all(cell.endswith("%") for cell in cells if cell):
            cells = tuple(cell.rstrip("% ") for cell in cells)
            in_percent.append(index)
        own = body.dialect.for_column(cells)
        values[:, index] = [np.nan if (n := own.number(cell)) is None else n for cell in cells]
    for index, cells in enumerate(columns):
        if not wrapped and _is_side_note(values, index):
            side_notes += np.flatnonzero(np.isfinite(values[:, index])).tolist()
            values[:, index] = np.nan
            continue
        good = np.isfinite(values[:, index])
        # A column of numbers that cannot be read must not pass for one of text.
        meant = good.any() or UNSAVED in cells or any(map(_NUMBER_LIKE.fullmatch, cells))
        last_is_short = good[:-1].all() and index >= len(rows[-1])
        if good.all() or not meant or (wrapped and last_is_short):
            continue
        if wrapped:
            first = int(np.argmin(good))
            raise bad_cell(cells[first], body.line_numbers[first], index + 1)
        _check_ending(body, cells, index, values, is_aligned=len(rows[-1]) == len(columns))
    return Numbers(values, in_percent, side_notes)


def numbers_in(body: Body, *, wrapped: bool) -> Numbers:
    """Return a table's numbers.

    Columns of text or of nothing come back as NaN, and so does the rest of a column that ends.
    """
    values = _quickly(body.rows, body.dialect)
    numbers = _carefully(body, wrapped) if values is None else Numbers(values, [], [])
    if (oversized := np.abs(numbers.values) > LARGEST_NUMBER).any():
        row, column = np.argwhere(oversized)[0]
        raise too_large(numbers.values[row, column], body.line_numbers[row], column + 1)
    return numbers
