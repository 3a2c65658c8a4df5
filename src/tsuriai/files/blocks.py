"""An agency's file: a header, then a block of numbers that run on from line to line."""

import re
from functools import cached_property

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray
from .body import refuse_a_cut_number, split_lines
from .cells import bad_cell
from .dialect import Dialect
from .text import text_of

_HEAD_BYTES = 3000
_HEAD_LINES = 120
_USUAL_BYTES = 30_000  # of a short record
_WORD = re.compile(rb"\S+")


class _Parser:
    """Parses numbers in compiled code, once enough has been read to be worth loading that for."""

    worth_compiling = 2_000_000  # bytes, which Python parses in a twentieth of a second
    offered = 0
    is_loaded = False

    def expect(self, files: int) -> None:
        """Take note that so many files will follow, so that Python need not start on them."""
        self.offered += files * _USUAL_BYTES

    def parse(self, raw: bytes, start: int) -> FloatArray | None:
        """Return the numbers from the byte `start` on, or None to leave them to Python."""
        self.offered += len(raw)
        if self.offered < self.worth_compiling:
            return None
        from tsuriai_kernels.text.decimals import parse_decimals

        values = np.empty((len(raw) - start) // 2 + 1)
        unsure, counts = np.empty(1024, np.int64), np.empty(2, np.int64)
        parse_decimals(np.frombuffer(raw, np.uint8), start, values, unsure, counts)
        count, unsure_count = counts.tolist()
        self.is_loaded = True
        if count < 0:
            return None
        values.resize(count, refcheck=False)
        if unsure_count:
            words = (_WORD.match(raw, offset) for offset in unsure[:unsure_count])
            values[np.isnan(values)] = [float(word[0]) for word in words if word]
            return values if np.isfinite(values).all() else None
        return values


PARSER = _Parser()


class Page:
    """A file's text. Where it is plain ASCII, only as many lines are split off as are asked for."""

    def __init__(self, raw: bytes) -> None:
        self._raw = raw
        start = raw[: raw.rfind(b"\n", 0, _HEAD_BYTES) + 1]
        self.is_plain = (
            len(raw) > _HEAD_BYTES
            and raw.endswith(b"\n")
            and raw.isascii()
            and start.count(b"\r") in (0, start.count(b"\r\n"))
            and not (b'"' in start or b"\0" in start or start.startswith((b"`", b"%PDF")))
            and bool(start.strip())
        )
        self._start = start

    @cached_property
    def text(self) -> str:
        """The whole text, with line feeds for line ends."""
        return text_of(self._raw)

    @cached_property
    def lines(self) -> list[str]:
        """All the lines."""
        return split_lines(self.text)

    @cached_property
    def head(self) -> list[str]:
        """The first lines: enough to hold any agency's header."""
        if self.is_plain:
            return self._start.decode().replace("\r", "").split("\n", _HEAD_LINES)[:-1]
        return self.lines[:_HEAD_LINES]

    @cached_property
    def opening(self) -> str:
        """The head in capitals and without empty lines, by which a format is known."""
        return "\n".join([line for line in self.head if line.strip(" \t,;")]).lstrip().upper()

    def values_under(self, header_lines: int) -> FloatArray:
        """Return all the numbers that follow so many lines of the head."""
        values = None
        if self.is_plain:
            rest = self._start.split(b"\n", header_lines)[-1]
            values = PARSER.parse(self._raw, len(self._start) - len(rest))
        if values is None:
            values = run_on_values(self.lines[header_lines:], header_lines + 1)
        return values


def run_on_values(lines: list[str], first_line: int, width: int | None = None) -> FloatArray:
    """Return the numbers of an agency's data block in reading order.

    They are separated by spaces, or stand in fields of `width` characters.
    """
    refuse_a_cut_number(lines, first_line + len(lines) - 1, fixed_format=True)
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
                raise bad_cell(cell, number, column)
    raise InputError("the values cannot be read; get the file again.", f"from line {first_line}")
