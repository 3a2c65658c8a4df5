"""The runs of several buildings under the same records."""

from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np

from ..base.batches import column_at, from_columns
from ..base.results import IntArray, Result, hidden_field, value
from ..structure.building import Building
from .building_runs import Runs
from .runs import Response, RunBatch

Whole = TypeVar("Whole")


@dataclass(frozen=True, eq=False)
class _Place(Result, Generic[Whole]):
    building_index: Whole = value("", "The building's place in the list, from 0.", since=3)


@dataclass(frozen=True, eq=False)
class ListedRun(_Place[int], Response):
    """A run of one building of a list."""


@dataclass(frozen=True, eq=False)
class ListBatch(_Place[IntArray], RunBatch):
    """Many runs of a list of buildings: each field has a row a run."""


@dataclass(frozen=True, eq=False)
class ListRuns(Runs[ListedRun]):
    """Each building's runs, by building and then by record.

    `building` and `periods` are those of the first, and `of_building` gives any one's `Runs`.
    """

    _row_type: ClassVar[type[Response]] = ListedRun

    batch: ListBatch = hidden_field()
    buildings: tuple[Building, ...] = hidden_field("The models that were run.")

    def of_building(self, index: int, records: slice = slice(None)) -> Runs:
        """Return one building's runs, which can be plotted and reported.

        Parameters
        ----------
        index : int
            The building's place in the list, from 0.
        records : slice, optional
            The records to keep; all by default.
        """
        rows = np.arange(len(self)).reshape(len(self.buildings), -1)[index, records]
        return Runs(
            periods=self.buildings[index].periods,
            beta=self.beta,
            building=self.buildings[index],
            records=self.records[records],
            batch=from_columns(
                RunBatch,
                lambda path: column_at(self.batch, path)[rows],
                record_index=np.arange(len(rows)),
            ),
            histories=tuple(self.histories[row] for row in rows) if self.histories else (),
        )
