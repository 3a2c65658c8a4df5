"""Time histories of shear buildings."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from tsuriai_kernels import layout
from tsuriai_kernels.layout import Structs, allocate

from ..base.errors import InputError, number, warn
from ..motion.record import Record, as_records, one_record
from ..structure.building import Building
from . import accounts
from .assembly import Assembly, assemble, check_step
from .jobs import checked_step, dispatch, lay_out
from .runs import Columns, History, Response, Runs

_HISTORY_BYTES = 8e9


def checked_beta(beta: float) -> float:
    """Return Newmark's β, which is 1/4 (average acceleration) or 1/6 (linear acceleration)."""
    for offered in (1 / 4, 1 / 6):
        if abs(number("beta", beta) - offered) < 1e-3:
            return offered
    raise InputError(f"beta must be 1/4 or 1/6, not {beta:g}.")


def _columns(
    assemblies: Sequence[Assembly],
    storeys: Structs,
    jobs: Structs,
    totals: Structs,
    results: Structs,
) -> Columns:
    model, fell = jobs["model"], totals["collapsed"] > 0
    own = storeys.take(model, axis=0)
    stiffness = np.array([assembly.skeletons["stiffness"] for assembly in assemblies])[model]
    columns: Columns = {
        "scale": np.array(jobs["scale"]),
        "step": np.array(jobs["step"]),
        "collapsed": fell,
        "collapse_time": np.where(fell, totals["steps"] * jobs["step"], np.nan),
        "collapse_storey": np.array(totals["collapsed"]),
    }
    for key in ("peak_drift", "residual_drift", "peak_shear", "peak_acceleration"):
        columns[key] = np.array(results[key])
    columns["residual_drift"][fell] = np.nan
    work, plastic = 0.5 * own["p_delta"] * results["final_drift"] ** 2, 0.0
    points = np.array([assembly.yield_points for assembly in assemblies])[model]
    for index, part in enumerate(("frame", "damper")):
        force, drift, absent = points[:, index, 0], points[:, index, 1], stiffness[..., index] == 0
        dissipated = accounts.plastic_energy(
            results[f"{part}_work"], results[f"{part}_recoverable"]
        )
        work, plastic = work + results[f"{part}_work"], plastic + dissipated
        columns[f"{part}_work"] = np.where(absent, np.nan, results[f"{part}_work"])
        columns[f"{part}_plastic_energy"] = np.where(absent, np.nan, dissipated)
        columns[f"{part}_eta"] = accounts.eta(dissipated, force, drift)
        if part == "frame":
            columns["cycles"] = accounts.cycles(dissipated, columns["peak_drift"], force, drift)
    sums = (np.sum(item, axis=1) for item in (work, plastic, own["mass"]))
    return columns | accounts.energy_columns(totals, *sums)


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
    buildings: Sequence[Building],
    records: Sequence[Record],
    *,
    model: Any = 0,
    record: Any = None,
    scale: Any = 1.0,
    step: Any = None,
    beta: float = 0.25,
    histories: bool = False,
    threads: int | None = None,
) -> tuple[Columns, tuple[History, ...]]:
    """Run `buildings[model]` under `records[record]` times `scale`, for arrays of those three.

    The buildings have equally many storeys. By default the first runs under every record.
    """
    from tsuriai_kernels.buildings.run import integrate_buildings

    assemblies: list[Assembly] = [assemble(building) for building in buildings]
    record = np.arange(len(records)) if record is None else record
    model = np.broadcast_to(model, record.shape)
    if step is None:
        step = np.array([assembly.default_step for assembly in assemblies])[model]
    ground, jobs = lay_out(records, record, step)
    jobs["model"], jobs["scale"] = model, jobs["scale"] * scale
    longest = np.zeros(len(assemblies))
    np.maximum.at(longest, model, jobs["step"])
    for assembly, used in zip(assemblies, longest, strict=True):
        check_step(assembly, used, beta)
    storeys = np.stack([assembly.storeys for assembly in assemblies])
    skeletons = np.stack([assembly.skeletons for assembly in assemblies])
    kept = _history_arrays(jobs, storeys.shape[1], histories)
    totals = allocate(len(jobs), layout.TOTALS)
    results = allocate((len(jobs), storeys.shape[1]), layout.STOREY_RESULT)

    def kernel(jobs: Structs, totals: Structs, results: Structs) -> None:
        integrate_buildings(ground, jobs, storeys, skeletons, beta, totals, results, *kept)

    dispatch(kernel, jobs, totals, results, threads, storeys.shape[1])
    columns = _columns(assemblies, storeys, jobs, totals, results) | {"record_index": record}
    pairs = zip(jobs, totals["steps"], strict=True) if histories else ()
    return columns, tuple(_history(job, steps, *kept) for job, steps in pairs)


def run_many(
    building: Building,
    records: Iterable[Record],
    *,
    step: float | None = None,
    beta: float = 0.25,
    histories: bool = False,
    threads: int | None = None,
) -> Runs:
    """Run a building under each record, from rest to the record's end or to collapse.

    `step` (s) is reduced to divide a record's interval; by default it is min(T1/100, Tn/10).
    `beta` is Newmark's, 1/4 or 1/6. A run's result does not depend on the others or on `threads`.
    """
    records, beta = as_records(records), checked_beta(beta)
    step = checked_step(step, records)
    columns, kept = integrate(
        [building], records, step=step, beta=beta, histories=histories, threads=threads
    )
    periods = assemble(building).periods.copy()
    if columns["step"].max() > periods[0] / 10:
        warn(
            f"the step {columns['step'].max():g} s is over a tenth of the first period "
            f"({periods[0]:.3g} s), too long for an accurate result."
        )
    return Runs(periods, beta, building, records, columns, kept)


def run(
    building: Building,
    record: Record,
    *,
    step: float | None = None,
    beta: float = 0.25,
    histories: bool = False,
) -> Response:
    """Run a building under one record, with the settings of `run_many`."""
    runs = run_many(building, [one_record(record)], step=step, beta=beta, histories=histories)
    return runs[0]
