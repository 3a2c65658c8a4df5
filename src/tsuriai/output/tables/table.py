"""A table of formatted cells, for a terminal or a page."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

import numpy as np

from ...base.phrases import Phrase
from ...base.results import Declaration, FloatArray
from ...structure.storey_names import storey_names

if TYPE_CHECKING:
    from ...structure.building import Building

MM = 1000.0
NOTHING = "-"

Message = Phrase | str  # a plain string is a Phrase without values


def shown(message: Message) -> str:
    """Return a title, a heading or an axis's label in the language being shown."""
    return str(Phrase(message) if isinstance(message, str) else message)


def figure(item: object, spec: str = "") -> str:
    """Return a value as text. By default a number has four significant digits."""
    if item is None or (isinstance(item, float) and math.isnan(item)):
        return NOTHING
    if isinstance(item, bool | np.bool_):
        return str(Phrase("yes" if item else "no"))
    if isinstance(item, float) and not spec:
        return f"{item:,.0f}" if 1000 <= abs(item) < 1e12 else f"{item:.4g}"
    text = format(item, spec)
    return text.removeprefix("-") if isinstance(item, float) and not text.strip("-0.%") else text


def angle(radians: float) -> str | None:
    """Return a drift angle as Japanese criteria write it: 1/200."""
    if not 1e-9 < radians < math.inf:
        return None
    return f"1/{1 / radians:.0f}" if radians < 0.1 else f"1/{1 / radians:.2g}"


def ok_or_ng(holds: object) -> Message:
    """Return a verdict as a reviewer writes it. None marks what was not checked."""
    return Phrase("not checked") if holds is None else "OK" if holds else "NG"


@dataclass
class Table:
    """Columns under headings such as "drift [mm]". `names` are the columns that are set left.

    The title and the headings are messages. A cell is data, unless it is given as a Phrase.
    """

    title: Message = ""
    columns: dict[Message, list[str]] = field(default_factory=dict)
    names: set[Message] = field(default_factory=set)

    def add(self, heading: Message, values: Iterable[object], spec: str = "") -> Self:
        """Add a column, unless nothing in it applies."""
        cells = [figure(item, spec) for item in values]
        if set(cells) != {NOTHING}:
            self.columns[heading] = cells
        return self

    def name(self, heading: Message, values: Iterable[object]) -> Self:
        """Add a column of names."""
        self.names.add(heading)
        return self.add(heading, values)

    def words(self, heading: Message, values: Iterable[str | None]) -> Self:
        """Add a column of the program's own words, such as rules' names, which are translated."""
        return self.add(heading, [word and Phrase(word) for word in values])

    def verdicts(self, holds: Iterable[object], heading: Message = "verdict") -> Self:
        """Add a column of OK and NG. None marks what was not checked."""
        return self.add(heading, [ok if ok is None else ok_or_ng(ok) for ok in holds])

    def of(self, rows: Iterable[object], *columns: tuple[str, str, str]) -> Self:
        """Add a column for each (heading, attribute, format) of `rows`."""
        rows = list(rows)
        for heading, attribute, spec in columns:
            self.add(heading, [getattr(row, attribute) for row in rows], spec)
        return self

    def declared(self, name: str, declaration: Declaration, values: FloatArray) -> Self:
        """Add a result's field as it is declared, if it has a table format. Lengths go in mm."""
        if declaration.table is None:
            return self
        unit, size = ("mm", MM) if declaration.unit == "m" else (declaration.unit, 1)
        words = declaration.heading or name.replace("_", " ")
        return self.add(f"{words} [{unit}]" if unit else words, size * values, declaration.table)

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """The cells, row by row."""
        return list(zip(*self.columns.values(), strict=True))


Page = list[Table | Phrase | str]


def storey_table(title: Message, building: "Building | int") -> Table:
    """Return a table that starts with the storeys' names, or given only their count, numbers."""
    return Table(title).add("storey", storey_labels(building))


def storey_labels(building: "Building | int") -> list[str]:
    """Return the storeys' names, lowest first, or given only their count, their numbers."""
    if isinstance(building, int):
        return [str(number) for number in range(1, building + 1)]
    return storey_names(building)
