"""Tables of numbers: titles, then headings, then columns."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise, zip_longest

import numpy as np

from ..base import limits
from ..base.errors import InputError
from ..base.limits import check_samples
from ..base.results import FloatArray
from ..base.units import UNITS, plain, unit_size
from .dialect import Dialect, is_blank, sniff

_FAULTY = re.compile(r"(?i)[-+]?(nan|inf|infinity|n/?a|null|\*+)|#(n/a|\S+[!?]|#+)|[-+]?\.?\d\S*\d")
_DAMAGED = re.compile(r'(?i)""|(?!dt|max|min|pga|peak|time)[a-z]+ [-+]?\d*\.\d+')
_NUMBER_LIKE = re.compile(r"[-+(]?[\d.,]*\d[\d.,]*([eEdD][-+]?\d+)?[)-]? ?[^\d]{0,6}2?")


@dataclass(frozen=True)
class Columns:
    """A table's numbers. A column that ends before the others is filled up with NaN."""

    titles: list[str]
    headings: list[str]
    values: FloatArray
    line_numbers: list[int]
    blank_lines: list[int]  # among the rows

    def column(self, index: int) -> FloatArray:
        """Return a column as far as it goes."""
        values = self.values[:, index]
        return values[~np.isnan(values)]


def split_lines(text: str) -> list[str]:
    """Return a table's lines, in plain ASCII where that exists."""
    count = text.count("\n")
    if count > limits.SAMPLES:
        words = len(re.findall(r"(?m)^(?![ \t]*[-+.\d])", text[:100_000].rpartition("\n")[0]))
        check_samples(count - words - text.count("\n\n"))
    return text.split("\n") if text.isascii() else [plain(line) for line in text.split("\n")]


def _refuse_a_cut_number(lines: list[str], last_line: int, *, fixed_format: bool) -> None:
    """A cut number still parses, but 1.5E-03 has become 1.5E-0 or 1.5: it breaks the format."""
    if len(lines) < 2 or not lines[-1][-1:].strip():
        return
    endings = (re.search(r"(\.\d*)?([eEdD][-+]?\d*)?$", s.rstrip()[-40:]) for s in lines[-200:])
    *earlier, last = (re.sub(r"\d", "0", end[0]).replace("+", "-") for end in endings if end)
    usual = earlier[-1]
    # Free-format numbers may agree in length for a while by chance, but seldom have an E.
    enough = 4 if fixed_format or "E-" in usual else 199
    regular = len(usual) > 3 and earlier[-enough:] == [usual] * enough
    if regular and usual != last and usual.startswith(last):
        raise InputError(
            "the file is cut off inside its last number; get the whole file, or end the line "
            "if it is whole.",
            f"line {last_line}",
        )


def _bad_cell(cell: str, line: int, column: int) -> InputError:
    found = f"{cell[:40]!r} is not a finite number" if cell else "the cell is empty"
    return InputError(
        f"{found}; correct it, or put # before a line that is no data.",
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


def _cells(lines: list[str], dialect: Dialect) -> list[list[str]]:
    rows = [dialect.split(line) for line in lines]
    if dialect.delimiter is None:
        ragged = len({len(row) for row in rows[:-1]}) > 1
        if ragged or any(cell.count(".") > 1 for row in rows for cell in row):
            return _fixed_width(lines, dialect) or rows
    return rows


def _carefully(
    lines: list[str], line_numbers: list[int], dialect: Dialect, wrapped: bool
) -> FloatArray:
    """Parse cell by cell. Columns of text or of nothing come back as NaN."""
    rows = _cells(lines, dialect)
    values = np.full((len(rows), max(map(len, rows))), np.nan)
    meant = []  # a column of numbers that cannot be read must not pass for one of text
    for index, cells in enumerate(zip_longest(*rows, fillvalue="")):
        own = dialect.for_column(cells)
        values[:, index] = [np.nan if (n := own.number(cell)) is None else n for cell in cells]
        meant.append(any(map(_NUMBER_LIKE.fullmatch, cells)))
    good = np.isfinite(values)
    for column in np.flatnonzero((good.any(axis=0) | meant) & ~good.all(axis=0)):
        first = int(np.argmin(good[:, column]))
        rest = [row[column] if column < len(row) else "" for row in rows[first:]]
        if wrapped and not rest[0] and first == len(rows) - 1 and column >= len(rows[-1]):
            continue
        # A component may be shorter than the others, but one short line is a cut-off file.
        kept_cells = dialect.delimiter and dialect.delimiter in lines[-1]
        if not wrapped and kept_cells and len(rest) > 1 and first > len(rows) / 2 and not any(rest):
            continue
        if first < len(rows) / 2 and good[:, column].sum() < len(rows) / 2 and not any(rest):
            raise InputError(
                "this line has more cells than those after it; put # before it if it is no data.",
                f"line {line_numbers[max(first - 1, 0)]}",
            )
        error = _bad_cell(rest[0], line_numbers[first], int(column) + 1)
        if first == len(rows) - 1 and not rest[0]:
            cause = "the last line is short: the file is cut off, or its values run on from line "
            raise InputError(cause + "to line, which --wrapped says.", *error.place)
        raise error
    return values


def _first_row(lines: list[str], dialect: Dialect) -> int:
    """Return the index of the first line of numbers."""

    def numeric(line: str) -> list[bool]:
        return [dialect.number(cell) is not None for cell in dialect.split(line)]

    patterns = Counter(tuple(numeric(line)) for line in lines[:: max(len(lines) // 100, 1)])
    usual = next((pattern for pattern, _ in patterns.most_common() if any(pattern)), (True,))
    lead = usual.index(True)
    for index, line in enumerate(lines):
        cells = dialect.split(line)
        if is_blank(line):
            continue
        # In a single column, only its place under a unit tells a damaged sample from a title.
        headed = index > 0 and len(usual) == 1 and lines[index - 1].rstrip().endswith((")", "]"))
        if headed and _DAMAGED.fullmatch(line.strip()):
            return index
        words = [cell for cell in cells if cell and dialect.number(cell) is None]
        words = [cell for cell in words if not _FAULTY.fullmatch(cell)]
        # A damaged first row must be reported, not taken for a title.
        if not words and any(cells) and (len(cells) >= len(usual) or any(numeric(line))):
            return index
        if len(cells) == len(usual) and dialect.number(cells[lead]) is not None:
            return index
        if len(cells) == len(usual) > 1 and len(words) == 1 and re.search(r"\d$", words[0]):
            return index
    raise InputError("no line of numbers was found; give a table of values.")


def _headings(
    above: list[str], dialect: Dialect, width: int, slots: int
) -> tuple[list[str], list[str]]:
    """Return the titles, and the headings: a row of names, and perhaps one of units under it.

    The rows have `width` cells, and delimiters for `slots` if the last columns are empty.
    """
    rows: list[list[str]] = []
    titles = [line for line in above if re.search(r"\w", line)]
    while titles and len(rows) < 2:
        line = titles[-1].lstrip("#%!/ ")
        options = [dialect.split(line), re.split(r"\s{2,}|\t", line.strip()), line.split(",")]
        if slots == 1:
            options = [[line.strip(' \t,;"')]]
        cells = next((cells[:width] for cells in options if width <= len(cells) <= slots), None)
        if not cells or re.search(r"[=:]\s*\S", line) or (rows and not _are_units(rows[0])):
            break
        rows.insert(0, [cell.strip() for cell in cells])
        titles.pop()
    if len(rows) == 2:
        pairs = zip(*rows, strict=True)
        return titles, [f"{name} [{unit.strip('()[]')}]" if unit else name for name, unit in pairs]
    return titles, rows[0] if rows else [""] * width


def _are_units(cells: list[str]) -> bool:
    units = [cell.strip("()[]") for cell in cells if cell.strip("()[]-")]
    return all(any(unit_size(unit, kind) for kind in UNITS) for unit in units)


def read_columns(lines: list[str], *, wrapped: bool = False) -> Columns:
    """Return the table in `lines`. If `wrapped`, its last row may be short."""
    _refuse_a_cut_number(lines, len(lines), fixed_format=False)
    dialect = sniff(lines)
    first = _first_row(lines, dialect)
    kept: list[int] = []
    blank: list[int] = []
    for number, line in enumerate(lines[first:], first + 1):
        (kept if line[:2].strip("-.").isdigit() or not is_blank(line) else blank).append(number)
    body = [lines[number - 1] for number in kept]
    if wrapped:
        check_samples((len(body) - 1) * len(dialect.split(body[0])))
    values = _quickly(body, dialect)
    if values is None:
        values = _carefully(body, kept, dialect, wrapped)
    width = values.shape[1]
    slots = max(width, body[0].count(dialect.delimiter) + 1 if dialect.delimiter else 0)
    titles, headings = _headings(lines[:first], dialect, width, slots)
    used = np.flatnonzero(np.isfinite(values).any(axis=0))
    if not len(used):
        raise _bad_cell(body[0].strip(), kept[0], 1)
    among = [number for number in blank if number < kept[-1]]
    return Columns(titles, [headings[i] for i in used], values[:, used], kept, among)


def run_on_values(lines: list[str], first_line: int, width: int | None = None) -> FloatArray:
    """Return the numbers of an agency's data block in reading order.

    They are separated by spaces, or stand in fields of `width` characters.
    """
    _refuse_a_cut_number(lines, first_line + len(lines) - 1, fixed_format=True)
    if width:
        rows = [[s[i : i + width] for i in range(0, len(s.rstrip()), width)] for s in lines]
    else:
        text = "\n".join(lines).replace("D", "E").replace(",", " ")
        rows = [text.split()]
    for _ in range(2):
        try:
            values = np.array([cell for row in rows for cell in row], dtype=np.float64)
            if np.isfinite(values).all():
                return values
        except ValueError:
            pass
        rows = [Dialect(None).split(line.replace("D", "E")) for line in lines]
    for number, row in enumerate(rows, first_line):
        for column, cell in enumerate(row, 1):
            if Dialect(None).number(cell) in (None, np.inf, -np.inf):
                raise _bad_cell(cell, number, column)
    raise InputError("the values cannot be read; get the file again.", f"from line {first_line}")
