"""A building's runs, with the model and the records that made them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, overload

import numpy as np
from typing_extensions import TypeVar

from ..base.batches import Column, column_at, declarations, from_columns
from ..base.errors import InputError, unknown
from ..base.results import (
    FloatArray,
    Result,
    hidden_field,
    html_table,
    value,
)
from ..base.tidy import Figures, figures_of
from ..motion.record import Record
from ..structure.building import Building
from ..structure.unchecked import unchecked_in_runs
from .runs import History, Response, RunBatch

Row = TypeVar("Row", bound=Response, default=Response, covariant=True)


@dataclass(frozen=True, eq=False)
class Runs(Result, Sequence[Row]):
    """A building's runs. Index it for one `Response`, or ask `column` for a value of them all."""

    _row_type: ClassVar[type[Response]] = Response
    _main_rows: ClassVar[str | None] = "run"

    periods: FloatArray = value("s", "The natural periods, longest first.")
    beta: float = value("", "Newmark's β.")
    building: Building = hidden_field("The model that was run.")
    records: tuple[Record, ...] = hidden_field("The ground motions.")
    batch: RunBatch = hidden_field()
    histories: tuple[History, ...] = hidden_field()

    @property
    def runs(self) -> tuple[Row, ...]:
        """Every run, in order."""
        return tuple(self)

    @property
    def unchecked(self) -> tuple[str, ...]:
        """What the model states no limit for, and `within_limits` therefore does not cover."""
        return tuple(item.english for item in unchecked_in_runs(self.building))

    def column(self, name: str) -> Column:
        """Return a copy of one field of every run.

        Parameters
        ----------
        name : str
            A field of `Response`, such as "peak_drift". A field within a field is written
            "energy/input".

        Returns
        -------
        array
            A row a run, and for storey values a column a storey.
        """
        if name in ("record", "component"):
            names = [r.name if name == "record" else r.component for r in self.records]
            return np.array(names, dtype=object)[self.batch.record_index]
        known = declarations(type(self.batch))
        if name not in known:
            raise _UnknownColumn(unknown("column", name, ["record", "component", *known]).cause)
        return np.array(column_at(self.batch, name))

    def __len__(self) -> int:
        return len(self.batch.record_index)

    def __iter__(self) -> Iterator[Row]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Any:
        if isinstance(index, slice):
            return [self[row] for row in range(len(self))[index]]

        def cell(path: str) -> object:
            item = column_at(self.batch, path)[index]
            return item.item() if isinstance(item, np.generic) else np.array(item)

        record, fell = self.records[self.batch.record_index[index]], self.batch.collapsed[index]
        run = from_columns(
            self._row_type,
            cell,
            record=record.name,
            component=record.component,
            collapse_time=cell("collapse_time") if fell else None,
            collapse_storey=cell("collapse_storey") if fell else None,
            history=self.histories[index] if self.histories else None,
        )
        has_fewer = np.isnan(run.events.start).any()  # than the batch's longest sequence
        return replace(run, events=run.events[np.isfinite(run.events.start)]) if has_fewer else run

    def _figures(self) -> Iterable[Figures]:
        for name in ("record", "component"):
            yield Figures(name, "", ("run",), self.column(name), part=None)
        yield from figures_of(self.batch, ("run",))

    def _repr_html_(self) -> str:
        columns = {
            "record": self.column("record"),
            "component": self.column("component"),
            "scale": self.batch.scale,
            "collapsed": self.batch.collapsed,
            "ve [m/s]": self.batch.ve,
        }
        for storey, drifts in enumerate(self.batch.peak_drift.T, 1):
            columns[f"peak_drift {storey} [m]"] = drifts
        return html_table(columns, len(self))


class _UnknownColumn(InputError, KeyError):
    """A wrong name in `Runs.column`, which callers may catch as either kind of error."""

    def __str__(self) -> str:
        return self.cause
