"""Numbers that stand among a table's samples and are none: those of a header without words."""

import re
from dataclasses import dataclass

import numpy as np

from ...base.errors import InputError
from ...base.results import FloatArray
from ...base.units import NUMBER
from ...files.body import Body
from ...files.table import Table

MOST_HEADER_LINES = 8
_LEAST_COUNT = 10
_LONGEST_INTERVAL = 0.1  # s


@dataclass(frozen=True)
class BareHeader:
    """The numbers that stand above the samples with no word to say what they are."""

    count: int | None = None
    others: tuple[float, ...] = ()
    # Those on lines of their own under the count, by line. They might be samples.
    unsure: tuple[tuple[int, float], ...] = ()


def _numbers(line: str, decimal_comma: bool) -> list[float]:
    text = line[:500].replace(",", ".") if decimal_comma else line[:500]
    words = re.split(r"[\s,;|\"]+", text.replace("D", "E"))
    return [float(word) for word in words if re.fullmatch(NUMBER, word)]


def _is_interval(number: float) -> bool:
    return 1e-4 <= number <= _LONGEST_INTERVAL and abs(1 / number - round(1 / number)) < 1e-6


def _counts(body: Body, start: int, wrapped: bool) -> range:
    """Return the numbers that would count the samples from the row `start` on."""
    rows = len(body.rows) - start
    if not wrapped:
        return range(rows, rows + 1)
    # The numbers of a full line may touch, and zeros may fill the last line.
    width = max(max(len(body.dialect.split(row)), row.count(".")) for row in body.rows[start:][:9])
    last = _numbers(body.rows[-1], body.dialect.decimal_comma)
    filling = len(last) - len(np.trim_zeros(last, "b"))
    most = (rows - 1) * width + max(len(last), body.rows[-1].count("."))
    return range(most - filling, most + 1)


def _is_first_sample(leading: list[list[float]], row: int) -> bool:
    """Return whether a row's first number is a time, one step before that of the next row."""
    rows = leading[row : row + 3]
    if len(rows) < 3 or not len(rows[0]) == len(rows[1]) == len(rows[2]) > 1:
        return False
    first, second, third = (numbers[0] for numbers in rows)
    return first < second and abs(first + third - 2 * second) < 0.01 * (second - first)


def _in_a_format_of_its_own(rows: list[str]) -> bool:
    """Return whether the first row is printed otherwise than the next ones, which all agree."""
    first, *others = (re.sub(r"\d", "0", re.sub(r"^\s*[-+]?\d*", "", row)) for row in rows[:30])
    shapes = {shape.rstrip().replace("+", "-") for shape in others}
    return len(others) > 20 and len(shapes) == 1 and first.rstrip().replace("+", "-") not in shapes


def without_header(body: Body, wrapped: bool) -> tuple[Body, BareHeader]:
    """Take a count off the top of a table, with the numbers around it, or else a lone interval."""
    comma = body.dialect.decimal_comma
    leading = [_numbers(row, comma) for row in body.rows[: MOST_HEADER_LINES + 3]]
    bare_titles = [line for line in body.above if not re.search(r"[^\W\deE]", line)]
    above = [number for line in bare_titles for number in _numbers(line, comma)]
    for start in range(min(MOST_HEADER_LINES, len(body.rows) - _LEAST_COUNT) + 1):
        if start and _is_first_sample(leading, start - 1):
            break
        counts = _counts(body, start, wrapped)
        for row, numbers in [(-1, above), *enumerate(leading[:start])]:
            count = next((int(n) for n in numbers if n.is_integer() and int(n) in counts), None)
            if count:
                others = [n for line in (above, *leading[:start]) for n in line if n != count]
                unsure = [
                    (body.line_numbers[below], leading[below][0])
                    for below in range(row + 1, start)
                    if leading[below] and len(leading[below]) == len(leading[start])
                ]
                return body.from_row(start), BareHeader(count, tuple(others), tuple(unsure))
    may_be_interval = len(leading) > 1 and len(leading[0]) == 1 and _is_interval(leading[0][0])
    if may_be_interval and (len(leading[1]) > 1 or _in_a_format_of_its_own(body.rows)):
        return body.from_row(1), BareHeader(others=(leading[0][0],))
    return body, BareHeader()


def interval_in(header: BareHeader, table: Table) -> float | None:
    """Return the header's interval, and refuse a number that may be a sample after all."""
    peaks = np.abs([np.nanmax(table.values, axis=0), np.nanmin(table.values, axis=0)]).ravel()

    def is_peak(number: float) -> bool:
        return bool((np.abs(peaks - abs(number)) <= 0.005 * abs(number)).any())

    intervals = {n for n in header.others if _is_interval(n) and not is_peak(n)}
    dt = intervals.pop() if len(intervals) == 1 else None
    seen = set()
    for line, number in header.unsure:
        is_duration = dt and header.count and abs(number / dt - header.count) < 1.5
        if number in seen or not (number == dt or is_peak(number) or is_duration):
            raise InputError(
                f"by the count of {header.count} above it, {number:g} is no sample, but it is "
                "neither an interval nor the peak; put # before each line that is no sample.",
                f"line {line}",
            )
        seen.add(number)
    return dt


def refuse_a_leading_spike(values: FloatArray, line_numbers: list[int]) -> None:
    """Refuse a number at the start that towers over the next samples, as a peak or a year does."""
    sizes = np.abs(values)
    for row in range(min(4, len(values) - 2 * _LEAST_COUNT)):
        size, peak = sizes[row], sizes[row + 1 :].max()
        is_large = size > 0.5 * peak or (size >= 2 * _LEAST_COUNT and size.is_integer())
        if peak and is_large and size > 10 * sizes[row + 1 : row + 1 + _LEAST_COUNT].max():
            raise InputError(
                f"{values[row]:g} seems to be a header's peak or number of samples, and "
                f"{len(values) - row - 1} values follow it. Put # before each line that is no "
                "sample, or keep it with --overrule.",
                f"line {line_numbers[row]}",
            )
