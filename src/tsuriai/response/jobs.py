"""Turning analyses into kernel jobs, and sharing those among threads."""

from collections.abc import Callable, Sequence

import numpy as np

from tsuriai_kernels.layout import Job
from tsuriai_kernels.simd.structs import WIDE, Structs

from ..base import limits
from ..base.errors import InputError, number, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, IntArray
from ..base.threads import Progress, in_threads, thread_count
from ..motion.record import Record, label

_TASK_WORK = 1e8  # storey steps in one kernel call: short enough for Ctrl-C to be prompt


def substeps_for(dt: FloatArray | float, wanted: FloatArray | float) -> FloatArray:
    """Return the least whole number of parts that brings dt down to `wanted`."""
    return np.maximum(np.ceil(np.divide(dt, wanted) * (1 - 1e-9)), 1)


def checked_step(step: float | None, records: Sequence[Record]) -> float | None:
    """Return a given step, saying so for each record whose interval it does not divide."""
    if step is None:
        return None
    step = number("step", step, above=0)
    for dt in sorted({record.dt for record in records}):
        used = dt / substeps_for(dt, step)
        if abs(used / step - 1) > 1e-6:
            warn(
                Phrase(
                    "a record's {dt:g} s is no multiple of the step {step:g} s; {used:.6g} s is "
                    "used.",
                    dt=dt,
                    step=step,
                    used=used,
                )
            )
    return step


def jobs_for(
    records: Sequence[Record], which: IntArray, wanted_step: FloatArray | float, kind: type[Job]
) -> Structs:
    """Return a job for each of `records[which]`.

    Until `end_to_end`, its `start` is the place of the first record that shares its samples.
    """
    firsts: dict[int, int] = {}
    facts = [(r.dt, r.samples, firsts.setdefault(id(r.unscaled), k)) for k, r in enumerate(records)]
    dt, samples, start = np.array(facts)[which].T
    substeps = substeps_for(dt, wanted_step)
    steps = (samples - 1) * substeps
    if steps.max() > limits.STEPS:
        worst = int(np.argmax(steps))
        record = records[which[worst]]
        raise InputError(
            f"a step of {dt[worst] / substeps[worst]:.3g} s makes {steps.max():.3g} steps, past "
            f"the limit of {limits.STEPS:,}; give a longer --step, or check the model's units.",
            label(record.name, record.component),
        )
    jobs = kind.array(len(dt))
    jobs["step"], jobs["start"] = dt / substeps, start
    jobs["substeps"], jobs["steps"] = substeps, steps
    return jobs


def end_to_end(records: Sequence[Record], jobs: Structs) -> FloatArray:
    """Return the unscaled samples of these jobs in one array, in which each `start` then counts."""
    used = np.flatnonzero(np.bincount(jobs["start"]))
    arrays = [records[place].unscaled for place in used.tolist()]
    jobs["start"] = np.cumsum([0, *map(len, arrays)])[np.searchsorted(used, jobs["start"])]
    return np.concatenate([*arrays, [0.0]])


def lay_out(
    records: Sequence[Record], which: IntArray, wanted_step: FloatArray | float, kind: type[Job]
) -> tuple[FloatArray, Structs]:
    """Return all unscaled samples in one array, and a job for each of `records[which]`."""
    jobs = jobs_for(records, which, wanted_step, kind)
    return end_to_end(records, jobs), jobs


def _order(jobs: Structs) -> IntArray:
    """Put first the full sets of lanes that share one ground motion, then the longest first."""
    order = np.lexsort((jobs["start"], -jobs["steps"]))
    start, steps = jobs["start"][order], jobs["steps"][order]
    if (start[0], steps[0]) == (start[-1], steps[-1]):
        return order
    first = np.flatnonzero(np.append(True, (start[1:] != start[:-1]) | (steps[1:] != steps[:-1])))
    sizes = np.diff(np.append(first, len(jobs)))
    in_full_set = np.arange(len(jobs)) < np.repeat(first + sizes // WIDE * WIDE, sizes)
    return np.concatenate([order[in_full_set], order[~in_full_set]])


def dispatch(
    kernel: Callable[[Structs, Structs, Structs], None],
    jobs: Structs,
    totals: Structs,
    results: Structs,
    threads: int | None,
    weight: int,
    progress: Progress | None = None,
    lanes: int = WIDE,
) -> None:
    """Fill `totals` and `results` by calling `kernel(jobs, totals, results)` on shares of them.

    A step of a job is as much work as `weight` steps of one storey. A share is a whole number
    of `lanes`, the jobs that the kernel runs side by side.
    """
    count, order = thread_count(threads), _order(jobs)
    work = np.cumsum(jobs["steps"][order]) * float(weight)
    shares = max(int(work[-1] / _TASK_WORK), 1 if count == 1 or work[-1] < 3e6 else 4 * count)
    shares = min(shares, max(len(jobs) // (2 * lanes), count))
    cuts = np.searchsorted(work, work[-1] * np.arange(1, shares) / shares)
    tasks = np.split(order, (cuts + lanes // 2) // lanes * lanes) if shares > 1 else [order]

    def run(rows: IntArray) -> int:
        own_totals, own_results = totals.take(rows, axis=0), results.take(rows, axis=0)
        kernel(jobs.take(rows), own_totals, own_results)
        totals[rows], results[rows] = own_totals, own_results
        return len(rows)

    done = 0
    for finished in in_threads(run, [rows for rows in tasks if len(rows)], count):
        done += finished
        if progress:
            progress(done, len(jobs))
    if not np.isfinite([totals[key] for key in ("peak_input", "input", "kinetic")]).all():
        raise InputError("the response overflows; check the record's scale and the model's units.")
