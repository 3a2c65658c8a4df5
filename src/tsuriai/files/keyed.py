"""A table's columns by the keys that their headings stand for, as storeys and pushovers have."""

import difflib
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from ..base.errors import InputError, at
from ..base.phrases import Phrase
from ..base.units import NUMBER, is_bare, unit_size
from . import vocabulary
from .body import first_data_row, is_total, split_lines
from .cells import LARGEST_NUMBER, too_large
from .dialect import Dialect, is_blank, sniff
from .figures import without_multiplier
from .headings import LARGEST_ANGLE, as_force, check_radians, split_heading
from .leftovers import account_for, warn_of
from .table import read_table
from .text import read_text
from .titles import unit_from_titles
from .workbooks import UNSAVED, UNSAVED_CAUSE

IsKnown = Callable[[str], bool]

_EMPTY = ("", "-", "--", "―", "—", "ー")
_DITTO = ("〃", "同上", "↑", "′′")


@dataclass(frozen=True)
class Row:
    """A line's filled cells by key. Numbers are respelled with a point and no thousands mark."""

    line: int
    cells: dict[str, str]


@dataclass(frozen=True)
class _Column:
    index: int
    heading: str
    key: str
    unit: str
    is_angle: bool
    is_loose: bool  # its name, such as 高さ or W, counts only if no other column has this key

    @property
    def rank(self) -> tuple[bool, bool]:
        """Among columns with one key, that of the lowest rank is read."""
        return self.is_loose, self.is_angle


def _column(index: int, heading: str, group: str, is_known: IsKnown) -> _Column:
    name, unit = split_heading(heading)
    if vocabulary.key_of(unit)[0] in vocabulary.PARTS:  # as in 降伏耐力(ダンパー)
        name, unit = heading, ""
    key, is_angle = vocabulary.key_of(without_multiplier(name or heading), group, unit)
    if not is_known(key) and is_known(f"frame_{key}"):
        key = f"frame_{key}"
    if vocabulary.kind_of(key) in ("force", "stiffness"):
        unit = "tf" if unit_size(unit, "mass") == 1 else as_force(unit)
    is_angle = is_angle or bool(unit_size(unit, "angle"))
    return _Column(index, heading, key, unit, is_angle, vocabulary.is_loose(name))


def _line_of_headings(lines: list[str], is_known: IsKnown, wanted: str) -> int:
    """Return the index of the first line that has two known headings, and is no title."""
    dialect = sniff(lines)
    for index, line in enumerate(lines):
        cells = [] if is_blank(line) else dialect.split(line)
        columns = (_column(0, cell, "", is_known) for cell in cells if cell)
        # A symbol's unit may stand in the next row.
        known = sum(is_known(column.key) or column.is_loose for column in columns)
        if known > 1 and all(dialect.number(cell) is None for cell in cells):
            stack = lines[index : first_data_row(lines, dialect, under=index)]
            if sum(bool(re.search(r"\w", s)) and not is_blank(s) for s in stack) <= 3:
                return index
    raise InputError(f"no row of headings was found; it must name {wanted}.")


def _is_mistaken(column: _Column, keys: list[str], cells: list[str], is_known: IsKnown) -> bool:
    """Return whether a column that is not known seems meant to be read all the same."""
    stem = vocabulary.stem_of(column.key)
    if stem in vocabulary.KEYS and not re.match(r"damper|viscous|frame\d", column.key):
        return False
    names = [*vocabulary.KEYS, *(f"{p}_{k}" for p in vocabulary.PARTS for k in vocabulary.KEYS)]
    absent = [name for name in names if is_known(name) and name not in keys]
    absent += [name.removeprefix("frame_") for name in absent]
    if difflib.get_close_matches(column.key, absent, cutoff=0.8):
        return True
    if re.search("(復元力特性|_rule)$", column.key) and "frame_rule" in keys:
        return True  # a second spring, under a name that is not known
    of_a_part = column.key.startswith(vocabulary.PARTS) and stem != "drift"
    of_a_part |= bool(re.search("折れ?点", column.key))  # a third corner, which no skeleton has
    # The shear of a storey that has no number.
    of_a_part |= bool(re.match(r"(?=.*(shear|断力))(.*_)?(rf|r階|ph|b\d|塔屋)", column.key))
    return of_a_part and any(re.match(r"[-+.]?\d", cell) for cell in cells)


def _sorted_out(
    columns: list[_Column], table: dict[int, list[str]], is_known: IsKnown
) -> tuple[list[_Column], list[int]]:
    """Return the columns to read, and the indices of those that are not understood.

    A misspelt one is among the first, for the caller to refuse.
    """
    keys = [column.key for column in columns]
    best = {key: min(c.rank for c in columns if c.key == key) for key in keys}
    needed, unused = [], []
    for column in columns:
        cells = {line: row[column.index] for line, row in table.items() if row[column.index]}
        if not column.heading:
            for line, cell in cells.items():
                if column.index and re.match(r"[-+.]?\d", cell):
                    cause = "a cell has no heading above it; name its column."
                    raise InputError(cause, f"line {line}")
        elif vocabulary.is_note(column.heading):
            continue
        elif column.rank > best[column.key]:
            unused += [] if column.is_angle else [column.index]
        elif is_known(column.key) or _is_mistaken(column, keys, list(cells.values()), is_known):
            needed.append(column)
        elif cells and column.key != "step":
            unused.append(column.index)
    return needed, unused


def _doubts(columns: list[_Column], groups: list[str]) -> list[Phrase]:
    """Warn of a vague heading, and refuse one under a word that may give it another meaning."""
    doubts = []
    for column in columns:
        group, stem = groups[column.index], vocabulary.stem_of(column.key)
        if group != groups[0] and not vocabulary.is_plain_group(group, column.heading):
            raise InputError(
                f"{group!r} stands over this heading, and may change its meaning; remove it if the "
                "column holds each storey's own value.",
                f"column {column.heading}",
            )
        is_vague = vocabulary.may_be_a_floors(column.heading) and not column.is_angle
        if is_vague and stem in ("drift", "shear"):
            template = (
                "{heading} is read as the storey's own, and not as a floor's displacement or load."
            )
            doubts.append(Phrase(template, heading=column.heading))
    return doubts


def _cells_of(column: _Column, table: dict[int, list[str]], dialect: Dialect) -> dict[int, str]:
    """Return a column's filled cells by line, as the program spells them."""
    cells: dict[int, str] = {}
    cell = ""
    is_ratio = vocabulary.stem_of(column.key) in ("post_yield", "post_relief", "eccentricity")
    for line, row in table.items():
        cell = cell if row[column.index] in _DITTO else row[column.index]
        if cell == UNSAVED:
            raise InputError(UNSAVED_CAUSE, f"line {line}", f"column {column.heading}")
        in_percent = is_ratio and (cell.endswith("%") or column.unit == "%")
        number = dialect.number(cell.rstrip("% ") if in_percent else cell)
        if number is not None and column.key != "name":
            if abs(number) > LARGEST_NUMBER:
                raise too_large(number, line, column.heading)
            cells[line] = repr(number / 100 if in_percent else number)
        elif cell not in _EMPTY:
            cells[line] = vocabulary.rule_name(cell) if column.key.endswith("rule") else cell
    return cells


def _unit_of(column: _Column, cells: dict[int, str], titles: list[str], has_mass: bool) -> str:
    """Return the unit of a column's bare numbers: its heading's, or else the table's."""
    kind = vocabulary.kind_of(column.key)
    bare = [float(cell) for cell in cells.values() if is_bare(cell) and re.match(NUMBER, cell)]
    check_radians(max(map(abs, bare), default=0), column.unit)
    if column.unit or not kind or not bare:
        return "" if column.unit == "%" and not kind else column.unit
    if not column.is_angle:
        return unit_from_titles(titles, kind, column.key, t_is_mass=has_mass)
    if max(map(abs, bare)) > LARGEST_ANGLE or any("%" in title for title in titles):
        raise InputError("the unit of this angle is not clear; write [rad] or [%] in its heading.")
    return "rad"


def read_rows(path: Path, is_known: IsKnown, wanted: str) -> tuple[dict[str, str], list[Row]]:
    """Return each key's unit, and the rows under the first line that has two known headings.

    Headings become keys as `vocabulary` says, and a spring's key with no part is the frame's.
    Notes, totals and columns that `is_known` rejects are left out, but a column that seems
    misspelt keeps its key. `wanted` names the chief columns, for the error if there are none.
    """
    lines = split_lines(read_text(path))
    table = read_table(lines, _line_of_headings(lines, is_known, wanted))
    named = enumerate(zip(table.headings, table.groups, strict=True))
    columns = [_column(index, heading, group, is_known) for index, (heading, group) in named]
    if is_known("name") and sum(column.key == "storey" for column in columns) > 1:
        columns = [replace(c, key="name") if c.heading in ("階名", "層名") else c for c in columns]
    cells = dict(zip(table.line_numbers, table.cells, strict=True))
    for column in (column for column in columns if column.key == "storey"):
        cells = {line: row for line, row in cells.items() if not is_total(row[column.index])}
    if not cells:
        raise InputError("there are no rows under the headings.")
    needed, unused = _sorted_out(columns, cells, is_known)
    doubts = account_for(table, [column.index for column in needed], unused)
    warn_of(path, doubts + _doubts(needed, table.groups))
    has_mass = any(column.key == "mass" for column in columns)
    units: dict[str, str] = {}
    rows = {line: Row(line, {}) for line in cells}
    for column in needed:
        if column.key in units:
            cause = f"the heading {column.heading!r} stands twice, as {column.key}; remove one."
            raise InputError(cause)
        filled = _cells_of(column, cells, table.body.dialect)
        with at(f"column {column.heading}"):
            units[column.key] = _unit_of(column, filled, table.notes, has_mass)
        for line_number, cell in filled.items():
            rows[line_number].cells[column.key] = cell
    return units, list(rows.values())


def _digit(numeral: re.Match[str]) -> str:
    return str(int(unicodedata.numeric(numeral[2])))


def storey_number(row: Row) -> int:
    """Return the storey of a row, written 3, 3F, 三階, 第3層 or Storey 3."""
    cell = row.cells.get("storey", "")
    pattern = r"(?i)(?:第|storey|story|F)?\s*(\d{1,9})(?:\.0)?\s*(?:F|階|層目?|st|nd|rd|th)?"
    match = re.fullmatch(pattern, re.sub("^(第?)([一二三四五六七八九])(?=[階層])", _digit, cell))
    if not match:
        raise InputError(
            f"expected a storey's number (1 is the lowest), but found {cell!r}.", f"line {row.line}"
        )
    return int(match[1])
