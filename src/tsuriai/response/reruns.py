"""Running one of a batch's runs again, for the history that the batch did not keep."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.threads import Progress, for_each
from .building_runs import Runs
from .floor_spectra import FloorSpectra, floor_spectra
from .integration import Analyses, integrate
from .runs import Response


def history_size(runs: Runs, index: int) -> float:
    """Return the number of storey steps in a run's history."""
    record = runs.records[runs.batch.record_index[index]]
    return record.dt * record.samples / runs.batch.step[index] * len(runs.building.storeys)


def with_history(runs: Runs, index: int) -> Response:
    """Return a run of `run_many` or `verify` with its history, at the very same step."""
    run = runs[index]
    if run.history:
        return run
    record = runs.records[runs.batch.record_index[index]]
    analyses = Analyses.of([runs.building], [record], beta=runs.beta)
    _, (history,) = integrate(analyses, np.array([run.step]), histories=True)
    return replace(run, history=history)


def floor_spectra_of(
    runs: Runs, periods: ArrayLike | None, progress: Progress
) -> list[FloorSpectra]:
    """Return each run's floor spectra, holding only one history at a time."""
    rows = range(len(runs))
    return for_each(lambda row: floor_spectra(with_history(runs, row), periods), rows, progress)
