"""Many analyses of shear buildings at given steps: into the kernel, and out as a batch."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from tsuriai_kernels import layout
from tsuriai_kernels.layout import Structs, allocate

from ..base.errors import InputError
from ..base.results import FloatArray, IntArray
from ..motion.record import Record
from ..structure.building import Building
from . import accounts
from .assembly import Assembly, assemble, check_step
from .jobs import Progress, dispatch, lay_out
from .runs import History, RunBatch

_HISTORY_BYTES = 8e9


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


def _batch(
    assemblies: Sequence[Assembly],
    storeys: Structs,
    jobs: Structs,
    totals: Structs,
    results: Structs,
    record_index: IntArray,
) -> RunBatch:
    model, fell = jobs["model"], totals["collapsed"] > 0
    own = storeys.take(model, axis=0)
    points = np.array([assembly.yield_points for assembly in assemblies])[model]
    frame_force, frame_drift = points[:, layout.FRAME, 0], points[:, layout.FRAME, 1]
    damper_force, damper_drift = points[:, layout.DAMPER, 0], points[:, layout.DAMPER, 1]
    stiffness = np.array([assembly.skeletons["stiffness"] for assembly in assemblies])[model]
    no_damper = stiffness[..., layout.DAMPER] == 0

    frame_work, damper_work = results["frame_work"], results["damper_work"]
    frame_plastic = accounts.plastic_energy(frame_work, results["frame_recoverable"])
    damper_plastic = accounts.plastic_energy(damper_work, results["damper_recoverable"])
    p_delta_work = 0.5 * own["p_delta"] * results["final_drift"] ** 2
    energy = accounts.energy_account(
        totals,
        work=(p_delta_work + frame_work + damper_work).sum(axis=1),
        plastic=(frame_plastic + damper_plastic).sum(axis=1),
    )
    return RunBatch(
        record_index=np.array(record_index),
        scale=np.array(jobs["scale"]),
        step=np.array(jobs["step"]),
        step_error=np.full(len(jobs), np.nan),
        collapsed=fell,
        collapse_time=np.where(fell, totals["steps"] * jobs["step"], np.nan),
        collapse_storey=np.array(totals["collapsed"]),
        ve=accounts.equivalent_velocity(energy.input, own["mass"].sum(axis=1)),
        energy=energy,
        peak_drift=np.array(results["peak_drift"]),
        residual_drift=np.where(fell[:, None], np.nan, results["residual_drift"]),
        peak_shear=np.array(results["peak_shear"]),
        peak_acceleration=np.array(results["peak_acceleration"]),
        frame_work=np.array(frame_work),
        damper_work=np.where(no_damper, np.nan, damper_work),
        frame_plastic_energy=frame_plastic,
        damper_plastic_energy=np.where(no_damper, np.nan, damper_plastic),
        frame_eta=accounts.eta(frame_plastic, frame_force, frame_drift),
        damper_eta=accounts.eta(damper_plastic, damper_force, damper_drift),
        cycles=accounts.cycles(frame_plastic, results["peak_drift"], frame_force, frame_drift),
    )


def _history_arrays(jobs: Structs, storeys: int, wanted: bool) -> tuple[Structs, Structs]:
    rows = (jobs["steps"] + 1) * wanted
    size = float(rows.sum()) * (storeys + 1) * layout.STOREY_HISTORY.itemsize
    if size > _HISTORY_BYTES:
        raise InputError(
            f"the histories would take {size / 1e9:.0f} GB, past the limit of "
            f"{_HISTORY_BYTES / 1e9:.0f} GB; ask for fewer runs with histories."
        )
    jobs["history"] = np.cumsum(rows) - rows
    total = int(rows.sum())
    return allocate((total, storeys), layout.STOREY_HISTORY), allocate(total, layout.ENERGY_HISTORY)


def _history(job: Any, steps: int, *arrays: Structs) -> History:
    rows = slice(job["history"], job["history"] + steps + 1)
    fields = {name: np.array(array[name][rows]) for array in arrays for name in array.dtype.names}
    return History(time=np.arange(steps + 1) * job["step"], **fields)


def integrate(
    analyses: Analyses, step: FloatArray | float | None, *, histories: bool = False
) -> tuple[RunBatch, tuple[History, ...]]:
    """Run the analyses once, at `step` (s) or else at each building's default, with no check."""
    from tsuriai_kernels.buildings.run import integrate_buildings

    models, model = np.unique(analyses.model, return_inverse=True)
    used, record = np.unique(analyses.record, return_inverse=True)
    assemblies = [assemble(analyses.buildings[index]) for index in models]
    if step is None:
        step = np.array([assembly.default_step for assembly in assemblies])[model]
    ground, jobs = lay_out([analyses.records[index] for index in used], record, step)
    jobs["model"], jobs["scale"] = model, jobs["scale"] * analyses.scale
    longest = np.zeros(len(assemblies))
    np.maximum.at(longest, model, jobs["step"])
    for assembly, own_step in zip(assemblies, longest, strict=True):
        check_step(assembly, own_step, analyses.beta)

    storeys = np.stack([assembly.storeys for assembly in assemblies])
    skeletons = np.stack([assembly.skeletons for assembly in assemblies])
    kept = _history_arrays(jobs, storeys.shape[1], histories)
    totals = allocate(len(jobs), layout.TOTALS)
    results = allocate((len(jobs), storeys.shape[1]), layout.STOREY_RESULT)

    def kernel(jobs: Structs, totals: Structs, results: Structs) -> None:
        integrate_buildings(ground, jobs, storeys, skeletons, analyses.beta, totals, results, *kept)

    dispatch(kernel, jobs, totals, results, analyses.threads, storeys.shape[1], analyses.progress)
    batch = _batch(assemblies, storeys, jobs, totals, results, analyses.record)
    pairs = zip(jobs, totals["steps"], strict=True) if histories else ()
    return batch, tuple(_history(job, steps, *kept) for job, steps in pairs)
