"""Small tables whose columns are known by name, and whose cells may be text or empty."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..base.errors import InputError
from ..base.units import plain
from .dialect import is_blank, sniff, split_heading
from .text import read_text

_NOTES = ("note", "notes", "comment", "comments", "remark", "remarks", "備考")


@dataclass(frozen=True)
class Row:
    """A line's filled cells by key. Numbers are respelled with a point and no thousands mark."""

    line: int
    cells: dict[str, str]


def _key(name: str) -> str:
    key = re.sub(r"[\s._-]+", "_", name.strip().lower())
    return "storey" if key in ("story", "floor", "階", "層") else key


def read_rows(
    path: Path, is_known: Callable[[str], bool], wanted: str
) -> tuple[dict[str, str], list[Row]]:
    """Return each key's unit, and the rows under the first line that has two known headings.

    Columns of notes are left out.
    """
    lines = [plain(line) for line in read_text(path).split("\n")]
    dialect = sniff(lines)
    numbered = [(n, dialect.split(line)) for n, line in enumerate(lines, 1) if not is_blank(line)]
    for start, (line, cells) in enumerate(numbered):  # noqa: B007
        headings = [split_heading(cell) for cell in cells]
        keys = [_key(name) for name, _ in headings]
        if sum(map(is_known, keys)) >= 2:
            break
    else:
        raise InputError(f"no row of headings was found; it must name {wanted}.")
    twice = [key for key in keys if key and keys.count(key) > 1]
    if twice:
        raise InputError(f"the heading {twice[0]!r} stands twice; remove one.", f"line {line}")
    units = {key: unit for key, (_, unit) in zip(keys, headings, strict=True) if key}
    rows: list[Row] = []
    for line, cells in numbered[start + 1 :]:
        if any(cell for i, cell in enumerate(cells) if i >= len(keys) or not keys[i]):
            raise InputError("a cell has no heading above it; name its column.", f"line {line}")
        filled = {
            key: cell for key, cell in zip(keys, cells, strict=False) if cell not in ("", "-")
        }
        filled = {key: cell for key, cell in filled.items() if key not in _NOTES}
        if not rows and not any(re.match(r"[-+.,]?\d", cell) for cell in cells):
            units |= {key: cell.strip("()[]") for key, cell in filled.items()}  # a row of units
            continue
        numbers = {key: dialect.number(cell) for key, cell in filled.items()}
        rows.append(Row(line, filled | {k: repr(n) for k, n in numbers.items() if n is not None}))
    if not rows:
        raise InputError("there are no rows under the headings.")
    return {key: unit.strip("-") for key, unit in units.items() if key not in _NOTES}, rows


def storey_number(row: Row) -> int:
    """Return the storey of a row, written 3, 3F or 3階."""
    cell = row.cells.get("storey", "")
    match = re.fullmatch(r"(\d+)(?:\.0)?\s*[Ff階層]?", cell)
    if not match:
        raise InputError(
            f"expected a storey's number (1 is the lowest), but found {cell!r}.", f"line {row.line}"
        )
    return int(match[1])
