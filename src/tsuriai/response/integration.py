"""Many analyses of buildings at given steps: into the kernel, and out as a batch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from tsuriai_kernels.layout import BuildingJob, StoreyResult, Totals

from ..base.results import FloatArray, IntArray
from ..base.threads import Progress
from ..motion.record import Record
from ..structure.building import Building
from .assembly import as_models, assemble, refuse_ambiguous_steps, refuse_unstable_steps
from .histories import NO_HISTORIES, history_of, new_histories
from .jobs import dispatch, jobs_for
from .kernels import Kernels
from .measuring import run_batch
from .runs import History, RunBatch


@dataclass(frozen=True)
class Analyses:
    """Run k is `buildings[model[k]]` under `records[record[k]]` times `scale[k]`.

    The buildings have equally many storeys. `beta` is Newmark's. `progress` hears of each share of
    the runs that ends, and starts again with each pass, such as the check of the step.
    """

    buildings: Sequence[Building]
    records: Sequence[Record]
    model: IntArray
    record: IntArray
    scale: FloatArray
    beta: float = 0.25
    threads: int | None = None
    progress: Progress | None = None

    @classmethod
    def of(
        cls,
        buildings: Sequence[Building],
        records: Sequence[Record],
        *,
        beta: float = 0.25,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> Self:
        """Return every building under every record, building by building."""
        model, record = np.divmod(np.arange(len(buildings) * len(records)), len(records))
        return cls(buildings, records, model, record, np.ones(len(model)), beta, threads, progress)

    def take(self, rows: IntArray) -> Self:
        """Return some of the runs."""
        return replace(
            self, model=self.model[rows], record=self.record[rows], scale=self.scale[rows]
        )


def integrate(
    analyses: Analyses,
    step: FloatArray | float | None,
    *,
    histories: bool = False,
    spans: tuple[IntArray, IntArray] | None = None,
) -> tuple[RunBatch, tuple[History, ...]]:
    """Run the analyses once, at `step` (s) or else at each building's default, with no check.

    `spans` are samples of each run's record: where its peak drifts start again, and where it ends.
    """
    used_models, model = np.unique(analyses.model, return_inverse=True)
    used_records, record = np.unique(analyses.record, return_inverse=True)
    assemblies = [assemble(analyses.buildings[index]) for index in used_models]
    records = [analyses.records[index] for index in used_records]
    if step is None:
        step = np.array([assembly.default_step for assembly in assemblies])[model]
    jobs = jobs_for(records, record, step, BuildingJob)
    jobs["model"], jobs["row"] = model, np.arange(len(jobs))
    if spans:
        jobs["watch_from"], jobs["steps"] = (samples * jobs["substeps"] for samples in spans)
    jobs["ground_scale"] = np.array([each.scale for each in records])[record] * analyses.scale
    models, longest = as_models(assemblies), np.zeros(len(assemblies))
    np.maximum.at(longest, model, jobs["step"])
    refuse_unstable_steps(assemblies, longest, analyses.beta)
    refuse_ambiguous_steps(models, longest, analyses.beta)

    storeys, bending = models.storeys.shape[1], any(assembly.bends for assembly in assemblies)
    kept, times = NO_HISTORIES, np.zeros(0)
    if histories:
        kept, times = new_histories(jobs, storeys, bending=bending)
    totals, results = Totals.array(len(jobs)), StoreyResult.array((len(jobs), storeys))
    kernels = Kernels.of(assemblies, models, records, len(jobs), analyses.beta, kept)
    threads, progress = analyses.threads, analyses.progress
    dispatch(kernels.run, jobs, totals, results, threads, kernels.weight, progress, kernels.lanes)
    found = totals, results, kernels.spring_energy
    batch = run_batch(assemblies, models, jobs, *found, analyses.record, kernels.ends)
    extents = zip(jobs["history_row"], totals["steps"], strict=True) if histories else ()
    return batch, tuple(history_of(kept, times, first_row, steps) for first_row, steps in extents)
