"""Samples that run on from line to line, as Fortran prints them, and how to tell them from columns.

A ground motion changes less from one sample to the next than over several samples, or than from
one component to another. So the order in which a table's numbers are smoothest is their own.
"""

import re
from dataclasses import replace

import numpy as np

from ...base.errors import InputError
from ...base.results import FloatArray
from ...base.units import NUMBER
from ...files.body import Body
from ...files.headings import Heading
from ...files.table import Table
from .bare_numbers import MOST_HEADER_LINES
from .channel import is_horizontal
from .clock import is_named_time, looks_like_time

_CARD_COLUMNS = 72  # of a punched card's 80; the rest name the card
_FEWEST_ROWS = 20  # by which to judge smoothness
_CLEARLY_SMOOTHER = 0.6
_WIDEST = 50  # columns; no program prints so many samples to a line


def _steps_evenly(values: FloatArray) -> bool:
    steps = np.diff(values)
    return len(steps) > 1 and steps[0] != 0 and bool(np.allclose(steps, steps[0]))


def _is_count(values: FloatArray) -> bool:
    """Return whether a column is a time, or numbers the lines."""
    return _steps_evenly(values) or (len(values) > 11 and looks_like_time(values))


def _mean_steps(values: FloatArray) -> tuple[float, float, float] | None:
    """Return the mean step along a line, from a line's end to the next line, and down a column."""
    rows = values[np.isfinite(values).all(axis=1)]
    if len(rows) < _FEWEST_ROWS or rows.shape[1] < 2:
        return None
    with np.errstate(all="ignore"):
        along = np.abs(np.diff(rows, axis=1)).mean()
        round_the_end = np.abs(rows[1:, 0] - rows[:-1, -1]).mean()
        down = np.abs(np.diff(rows, axis=0)).mean()
    return float(along), float(round_the_end), float(down)


def _are_columns(values: FloatArray) -> bool:
    steps = _mean_steps(values)
    return steps is not None and steps[2] < _CLEARLY_SMOOTHER**2 * max(steps[:2])


def may_run_on(table: Table) -> bool:
    """Return whether --wrapped is worth suggesting for a table."""
    counts = (_is_count(table.column(index)) for index in range(len(table.headings)))
    return not any(counts) and not _are_columns(table.values)


def refuse_records_along_rows(table: Table, wrapped: bool) -> None:
    """Refuse a table that is far wider than long: a column of it would pass for a short record."""
    rows, width = table.values.shape
    if width >= _WIDEST and width > 2 * rows and not (wrapped and rows == 1):
        fix = "give --wrapped" if rows == 1 else "transpose it, so that each record is a column"
        raise InputError(
            f"the table has {width:,} columns in {rows} row{'s' * (rows > 1)}, so its records seem "
            f"to lie along the rows; {fix}."
        )


def refuse_as_columns(table: Table) -> None:
    """Refuse to take columns from values that run on: each would be every nth sample."""
    if any(table.headings) or len(table.headings) < 3:
        return
    samples = [i for i in range(len(table.headings)) if not _is_count(table.column(i))]
    steps = _mean_steps(table.values[:, samples]) if len(samples) > 2 else None
    if steps and max(steps[:2]) < _CLEARLY_SMOOTHER * steps[2]:
        first = "" if samples[0] == 0 else "remove the first column, which only counts, and "
        raise InputError(
            f"the values run on from line to line, so a column is no component; {first}give "
            "--wrapped. If they are columns after all, add --overrule."
        )


def refuse_as_run_on(table: Table, headings: list[Heading]) -> None:
    """Refuse --wrapped for a table that has columns: of times, counts or components."""
    if len(headings) < 2:
        return
    for index, heading in enumerate(headings):
        if is_named_time(heading) or _is_count(table.column(index)):
            raise InputError(
                f"column {index + 1} is a time or a count, which --wrapped would take for samples; "
                "leave --wrapped out, or remove the column if the other values do run on."
            )
    if sum(is_horizontal(name) is not None for name, _ in set(headings)) > 1:
        raise InputError("the columns are headed as components; leave --wrapped out.")
    if _are_columns(table.values):
        raise InputError(
            "the values are smooth down each column, not along the lines, so they do not run on; "
            "leave --wrapped out, and choose a column with --component. If they do run on, add "
            "--overrule."
        )


def with_a_pair_to_a_row(body: Body) -> Body:
    """Give each time and its sample a row, if several such pairs stand on a line."""
    dialect = body.dialect
    first = [cell for row in body.rows[:3] for cell in dialect.split(row)]
    if len(body.rows) < 3 or len(first) < 12 or len(first) % 6:
        return body
    if not all(re.fullmatch(NUMBER, cell) for cell in first):
        return body
    times = np.array(first[::2], dtype=np.float64)
    if not (np.isfinite(times).all() and _steps_evenly(times) and times[1] > times[0]):
        return body
    if _steps_evenly(np.array(first[1::2], dtype=np.float64).clip(-1e30, 1e30)):
        return body  # a ramp of samples
    rows, line_numbers = [], []
    for row, line_number in zip(body.rows, body.line_numbers, strict=True):
        cells = dialect.split(row)
        for start in range(0, len(cells), 2):
            rows.append((dialect.delimiter or " ").join(cells[start : start + 2]))
            line_numbers.append(line_number)
    return replace(body, rows=rows, line_numbers=line_numbers)


def without_card_numbers(body: Body) -> Body:
    """Take off the rising number, and any name, with which each line of a Fortran deck ends."""
    if all(_CARD_COLUMNS < len(row.rstrip()) <= 80 for row in body.rows[-3:]):
        label = rf"(?<=^.{{{_CARD_COLUMNS}}})[^.]*?(\d+)\s*$"
        cards = _cards(body, label)
        if cards:
            return cards
    return _cards(body, r"(?:[\s,;]+[a-zA-Z][\w-]*)?[\s,;]+[a-zA-Z_-]*(\d+)[\s,;]*$") or body


def _cards(body: Body, label: str) -> Body | None:
    """Return the body without the labels, if the numbers that they end in rise evenly."""
    if not re.search(label, body.rows[-1][:200]):
        return None
    labels = [re.search(label, row[:200]) for row in body.rows]
    # A header's line may have no label.
    numbered = [(index, int(found[1])) for index, found in enumerate(labels) if found]
    steps = np.diff([float(number) for _, number in numbered])
    usual = np.median(steps) if len(steps) > 1 else 0
    if usual <= 0 or np.mean(steps == usual) < 0.75 or len(numbered) < 0.75 * len(labels):
        return None
    for place in np.flatnonzero(steps != usual):
        (_, before), (index, after) = numbered[place : place + 2]
        starts_again = after <= 1 and (index < MOST_HEADER_LINES or set(str(before)) == {"9"})
        counts_samples = index == len(labels) - 1 and 0 < steps[place] < usual
        if not (starts_again or counts_samples):
            raise InputError(
                f"the lines are numbered at their ends, and {after} follows {before}; restore "
                "the missing or misplaced lines.",
                f"line {body.line_numbers[index]}",
            )
    rows = [
        row[: found.start()] if found else row for row, found in zip(body.rows, labels, strict=True)
    ]
    return replace(body, rows=rows)
