"""A table's lines, and where among them its data begin and end."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base import limits
from ..base.errors import InputError
from ..base.limits import check_samples
from ..base.units import plain
from .dialect import Dialect, is_blank, sniff

_FAULTY = re.compile(r"(?i)[-+]?(nan|inf|infinity|n/?a|null|\*+)|#(n/a|\S+[!?]|#+)|[-+]?\.?\d\S*\d")
_DAMAGED = re.compile(r'(?i)""|(?!dt|max|min|pga|peak|time)[a-z]+ [-+]?\d*\.\d+')
_SUMMARY = re.compile(
    r"(?i)[\s,;|\"]*(Σ\w*|[合小総累]?\s*計|(合計|総)(重量|質量|高さ)|総和|平均値?|最[大小](値|加速度)?"
    r"|(grand )?total|sum|mean|average|max(imum)?\.?|min(imum)?\.?|end|eof)"
    r"\s*([(\[][^)\]]*[)\]])?\"?(\s|[,;|:]|$)"
)
_FOOTNOTE = re.compile(
    r"(?i)[\s,;|\"]*([(\[]?(注|備考|出典|作成|単位)|(notes?|source|units?)\b|\*?\d\)\s)"
)
_BRACKETS = str.maketrans("【】〔〕〈〉《》", "[][][][]")
_POWER_OF_TEN = re.compile("10(?=[⁻⁺¹²³⁴-⁹])")  # in plain digits, 10³ would be 103
_OPEN_CELL = re.compile(r'(?:^|[,;\t|])"(?![,;\t|]|$)(?:[^"]|"")*$')
_CLOSED_CELL = re.compile(r'(?:[^"]|"")*"(?:[,;\t|]|$)')
_MOST_LINES_IN_A_CELL = 20


@dataclass(frozen=True)
class Body:
    """A table's rows of data as text, with the lines above them."""

    dialect: Dialect
    above: list[str]
    rows: list[str]
    line_numbers: list[int]  # of the rows, from 1
    aside: dict[int, str]  # the lines from the first row on that are no rows, by their numbers
    ends_its_last_row: bool  # with a line end, which a file that was cut off seldom does
    headed: int | None  # the index of the line above that is known to hold headings

    @property
    def blank_lines(self) -> list[int]:
        """The numbers of the lines between the rows."""
        return [line for line in self.aside if self.line_numbers[0] < line < self.line_numbers[-1]]

    def from_row(self, start: int) -> Self:
        """Return the body with its first `start` rows moved to the lines above."""
        return replace(
            self,
            above=self.above + self.rows[:start],
            rows=self.rows[start:],
            line_numbers=self.line_numbers[start:],
        )


def _join_quoted_cells(lines: list[str]) -> None:
    """Put a quoted cell of several lines on its first. Empty lines keep the numbering."""
    for index in range(len(lines)):
        start = index + 1
        while lines[index].count('"') % 2 and _OPEN_CELL.search(lines[index]):
            ahead = range(start, min(start + _MOST_LINES_IN_A_CELL, len(lines)))
            end = next((later for later in ahead if '"' in lines[later].replace('""', "")), None)
            if end is None or not _CLOSED_CELL.match(lines[end]):
                break
            lines[index] = " ".join([lines[index], *lines[start : end + 1]])
            lines[start : end + 1] = [""] * (end + 1 - start)
            start = end + 1


def _in_ascii(line: str) -> str:
    return plain(_POWER_OF_TEN.sub("10^", line)).translate(_BRACKETS)


def split_lines(text: str) -> list[str]:
    """Return a table's lines, in plain ASCII where that exists."""
    count = text.count("\n")
    if count > limits.SAMPLES:
        words = len(re.findall(r"(?m)^(?![ \t]*[-+.\d])", text[:100_000].rpartition("\n")[0]))
        check_samples(count - words - text.count("\n\n"))
    lines = text.split("\n")
    if not text.isascii():
        lines = [line if line.isascii() else _in_ascii(line) for line in lines]
    if '"' in text:
        _join_quoted_cells(lines)
    return lines


def refuse_a_cut_number(lines: list[str], last_line: int, *, fixed_format: bool) -> None:
    """Refuse a last number that breaks the format, as when 1.5E-03 was cut to 1.5E-0 or 1.5."""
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


def is_total(line: str) -> bool:
    """Return whether a line sums up a table, as 合計 or max does."""
    return bool(_SUMMARY.match(line))


def is_summary(line: str) -> bool:
    """Return whether a line sums up or closes a table, as a total (合計) or a footnote does."""
    return is_total(line) or bool(_FOOTNOTE.match(line))


def _has_a_remark_at_its_end(lines: list[str], index: int, dialect: Dialect, width: int) -> bool:
    """Return whether a line that opens with `width` numbers is a row, and no title of figures.

    It is one if it stands under as many headings, or if its first number starts an even clock.
    """
    above = dialect.split(lines[index - 1])[:width] if index else []
    if len(above) == width and all(cell and dialect.number(cell) is None for cell in above):
        return True
    firsts = [dialect.number((dialect.split(line) or [""])[0]) for line in lines[index : index + 3]]
    if len(firsts) < 3 or None in firsts:
        return False
    first, second, third = (number or 0 for number in firsts)
    return first < second and abs(first + third - 2 * second) < 0.01 * (second - first)


def first_data_row(lines: list[str], dialect: Dialect, under: int | None = None) -> int:
    """Return the index of a table's first row of data.

    It is the first line that has no words, or that has its numbers where most rows have them.
    Titles cannot stand `under` the index of a known row of headings, so there any number will do.
    """

    def numeric(line: str) -> list[bool]:
        return [dialect.number(cell) is not None for cell in dialect.split(line)]

    patterns = Counter(tuple(numeric(line)) for line in lines[:: max(len(lines) // 100, 1)])
    usual = next((pattern for pattern, _ in patterns.most_common() if any(pattern)), (True,))
    lead = usual.index(True)
    for index in range(0 if under is None else under + 1, len(lines)):
        line, cells = lines[index], dialect.split(lines[index])
        if is_blank(line):
            continue
        if under is not None and any(re.match(r"[-+.,]?\d", cell) for cell in cells):
            return index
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
        opens_as_usual = tuple(numeric(line))[: len(usual)] == usual and len(usual) > 1
        if opens_as_usual and _has_a_remark_at_its_end(lines, index, dialect, len(usual)):
            return index
        if len(cells) == len(usual) > 1 and len(words) == 1 and re.search(r"\d$", words[0]):
            return index
    if under is not None:
        raise InputError("there are no rows under the headings.")
    raise InputError("no line of numbers was found; give a table of values.")


def _is_remark(line: str, dialect: Dialect) -> bool:
    """Return whether a line is a total, a footnote, or one cell of text that names no storey."""
    filled = [cell for cell in dialect.split(line) if cell]
    return is_summary(line) or (len(filled) == 1 and not re.match(r"第?[-+.]?\d", filled[0]))


def find_body(lines: list[str], headed: int | None = None) -> Body:
    """Return the rows of data among a table's lines, without comments and closing totals.

    A table whose line of headings is known, by its index `headed`, may have words in its cells.
    It may also have remarks, totals and its headings again between its rows.
    """
    refuse_a_cut_number(lines, len(lines), fixed_format=False)
    dialect = sniff(lines)
    first = first_data_row(lines, dialect, headed)
    kept = [
        number
        for number, line in enumerate(lines[first:], first + 1)
        if line[:2].strip("-.").isdigit() or not is_blank(line)
    ]
    if headed is not None:
        kept = [n for n in kept if not _is_remark(lines[n - 1], dialect)]
        kept = [n for n in kept if lines[n - 1] not in lines[:first]] or [first + 1]
    while len(kept) > 1 and is_summary(lines[kept[-1] - 1]):
        kept.pop()
    is_aside = np.ones(len(lines) + 1, dtype=bool)
    is_aside[: first + 1] = is_aside[kept] = False
    return Body(
        dialect=dialect,
        above=lines[:first],
        rows=[lines[number - 1] for number in kept],
        line_numbers=kept,
        aside={number: lines[number - 1] for number in np.flatnonzero(is_aside).tolist()},
        ends_its_last_row=kept[-1] < len(lines),
        headed=headed,
    )
