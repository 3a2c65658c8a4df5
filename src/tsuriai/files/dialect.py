"""How a text table spells its cells and numbers."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..base.errors import InputError
from ..base.units import NUMBER

_PLAIN = re.compile(NUMBER)
_NUMERIC = re.compile(r"[-+]?[.,]?\d[\d.,' ]*(?:[eEdD][-+]?\d+)?")
_GROUPED = r"[-+]?[1-9]\d{{0,2}}(?:[{mark}' ]\d{{3}})+(?:[{point}]\d*)?"
_SIGN_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+][\d.])")
_BRACKETED = re.compile(r"(?:\"[^\"]*\"|[^\s(\[])+(?:\s*[(\[][^)\]]*[)\]])*|[(\[][^)\]]*[)\]]")
_COMMA_NUMBER = r"[-+]?\d+(?:,\d+)?(?:[eEdD][-+]?\d+)?"


@dataclass(frozen=True)
class Dialect:
    """The mark between cells (None for spaces), and whether a comma is the decimal mark."""

    delimiter: str | None
    decimal_comma: bool = False

    def split(self, line: str) -> list[str]:
        """Return a line's cells, without empty ones at its end."""
        if self.delimiter is None:
            if re.search(r"[(\[\"]|[a-zA-Z]{2}", line):
                return [cell.strip('"') for cell in _BRACKETED.findall(line)]
            return _SIGN_TOUCHING.sub(" ", line).split()
        if '"' in line and len(line) < csv.field_size_limit():
            cells = next(csv.reader([line], delimiter=self.delimiter, skipinitialspace=True))
        else:
            cells = line.split(self.delimiter)
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def for_column(self, cells: Sequence[str]) -> "Dialect":
        """Return the dialect of one column: a spreadsheet leaves text cells with their points."""
        grouped = re.compile(_GROUPED.format(mark=".", point=","))
        if self.decimal_comma and any("." in c and not grouped.fullmatch(c) for c in cells):
            return Dialect(self.delimiter, decimal_comma=any("," in cell for cell in cells))
        return self

    def number(self, cell: str) -> float | None:
        """Return the number in a cell, or None."""
        if not self.decimal_comma and _PLAIN.fullmatch(cell):
            return float(cell)
        cell = cell.removeprefix("'")
        mark, point = (".", ",") if self.decimal_comma else (",", ".")
        if re.fullmatch(_GROUPED.format(mark=mark, point=point), cell):
            cell = re.sub(f"[{mark}' ]", "", cell)
        elif mark in cell:
            return None
        cell = cell.replace(point, ".").replace("D", "E").replace("d", "E")
        return float(cell) if _PLAIN.fullmatch(cell) else None


def _delimiter(lines: Sequence[str]) -> str | None:
    unquoted = [re.sub('"[^"]*"', "0", line) for line in lines]

    def usual(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in unquoted) > len(unquoted)

    for mark in ";|":
        if usual(re.escape(mark)):
            return mark
    if usual(r",\s+\S|\s,|\.\d*,[-+]?\d*\."):
        return "\t" if usual(r"\d\t") and not usual(r",\s") else ","
    if usual("\t"):
        # Tabs mixed with spaces, or used to line columns up, are only blank space.
        uneven = len({line.count("\t") for line in lines}) > 1
        ragged = uneven and len({line.strip().count("\t") for line in lines}) > 2
        padded = ragged or usual(r"\d +[-+]?[.\d]+[.,]\d")
        return None if padded and not usual(r"[^\W\deEdD]") else "\t"
    if usual(",") and not usual(rf"^\s*{_COMMA_NUMBER}(\s+{_COMMA_NUMBER})+\s*$"):
        return ","
    return None


def _has_decimal_comma(cells: list[str]) -> bool:
    cells = [cell for cell in cells if _NUMERIC.fullmatch(cell)]
    commas = [cell for cell in cells if "," in cell]
    if not commas:
        return False
    if any(not re.fullmatch(_GROUPED.format(mark=",", point="."), cell) for cell in commas):
        return 10 * len(commas) > sum("." in cell for cell in cells)
    if any("." in cell for cell in cells):
        return False
    raise InputError(
        f"the comma in {commas[0]!r} may be a decimal or a thousands mark; save the numbers "
        "with a decimal point and no thousands mark."
    )


def sniff(lines: Sequence[str]) -> Dialect:
    """Return the dialect of a table, judged from lines spread over it."""
    spread = [*lines[:: max(len(lines) // 300, 1)], *lines[-20:]]
    sample = [line for line in spread if re.match(r"[\s,;|\"']*[-+]?[.,]?\d", line)]
    with_digits = [line for line in spread if re.search(r"\d", line) and not is_blank(line)]
    if 3 * len(sample) < len(with_digits):  # the rows begin with a word, such as 第1層
        sample = with_digits
    sample = sample or [line for line in spread if not is_blank(line)]
    # One column of decimal commas looks like two of integers, but for its leading zeros.
    one_column = all(re.fullmatch(_COMMA_NUMBER, line.strip()) for line in sample)
    if one_column and any(re.search(r",0\d|^\s*-0,", line) for line in sample):
        return Dialect(None, decimal_comma=True)
    dialect = Dialect(_delimiter(sample))
    cells = [cell for line in sample for cell in dialect.split(line)]
    return Dialect(dialect.delimiter, _has_decimal_comma(cells))


def is_blank(line: str) -> bool:
    """Return whether a line holds no cell: it is empty, only delimiters, or a comment."""
    text = line.strip(" \t,;|\f")
    if text.lstrip('"').startswith(("#", "%", "!", "//", "※")):
        return not re.match(r"#[A-Z/0]+[!?]|#N/A|###", text)  # a spreadsheet's error is a cell
    return not text or (text != '""' and not text.strip('",;\t '))
