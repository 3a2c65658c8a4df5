"""Files of drifts, alone or with forces."""

import re
from pathlib import Path

from ..base.errors import InputError, at, warn
from ..base.results import FloatArray
from ..base.units import known_unit, unit_size
from .columns import read_columns, split_lines
from .dialect import split_heading
from .text import read_text


def _unit(heading: str, kind: str) -> str:
    """Return the unit of "drift [mm]" or of "drift_mm"."""
    last_word = re.split(r"[\s_/]", heading)[-1]
    return split_heading(heading)[1] or (last_word if unit_size(last_word, kind) else "")


def read_path(path: Path) -> FloatArray:
    """Return the first column as drifts in m."""
    with at(path):
        table = read_columns(split_lines(read_text(path)))
        unit = _unit(table.headings[0], "length")
        if not unit:
            warn(f"{path} states no unit, so its drifts are m, as bare numbers are everywhere.")
        with at("column 1"):
            return table.column(0) * known_unit(unit or "m", "length")


def read_test(path: Path) -> tuple[FloatArray, FloatArray]:
    """Return the drift and force of a test: the columns whose units are a length and a force."""
    with at(path):
        table = read_columns(split_lines(read_text(path)))
        found = []
        for kind, example in (("length", "drift [mm]"), ("force", "force [kN]")):
            sizes = [unit_size(_unit(heading, kind), kind) for heading in table.headings]
            columns = [table.column(index) * size for index, size in enumerate(sizes) if size]
            if len(columns) != 1:
                raise InputError(
                    f"expected one column with a unit of {kind} in its heading, such as "
                    f"{example}, but found {len(columns)}."
                )
            found.append(columns[0])
        if len(found[0]) != len(found[1]):
            raise InputError("the drift and force columns differ in length.")
        return found[0], found[1]
