"""Campaigns on disk, so that no interruption loses more than the chunks under way."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import cast

from numpy.typing import ArrayLike

from ..base.batches import joined, lazy_batch
from ..base.errors import InputError
from ..base.threads import Progress
from ..files.writing import check_target
from ..motion.record import Record
from ..response.building_runs import Runs
from ..structure.building import Building
from ..structure.kinds import as_moment_frame
from ..studies.campaigns.chunks import Finished, on_this_machine
from ..studies.campaigns.cluster import on_cluster
from ..studies.campaigns.plan import Chunk, Plan
from ..studies.ida import Ida
from ..studies.ida_plan import plan_ida
from ..studies.study import Study
from ..studies.study_plan import plan_study
from . import hdf5
from .campaign_parts import Digests, Parts, alone_on, changed_since
from .hdf5_fields import loaded
from .saving import load


def _is_finished(out: Path, digests: Digests) -> bool:
    """Return whether `out` is this very campaign; refuse it if it is another."""
    earlier = None
    with suppress(InputError), hdf5.opened(out) as file:
        earlier = json.loads(file.attrs["campaign"])
    if earlier and earlier != digests:
        raise changed_since(earlier, digests, out)
    return earlier == digests


def _put_together(plan: Plan, parts: Parts, out: Path, force: bool) -> None:
    with hdf5.new_file(out, force, scratch_folder=parts.folder) as file:
        for first, columns in parts.blocks(plan.chunks()):
            hdf5.write_columns(file, columns, first, plan.size)
        result = plan.conclude(lazy_batch(plan.batch_type, lambda path: loaded(file["runs"][path])))
        hdf5.write_around_columns(file, result)
        file.attrs["campaign"] = json.dumps(parts.digests)


def _finished(plan: Plan, chunks: list[Chunk], scheduler: str | None, processes: bool) -> Finished:
    if scheduler and chunks:
        return on_cluster(plan, chunks, scheduler)
    return on_this_machine(plan, chunks, may_start_processes=processes)


def run_campaign(
    plan: Plan,
    out: Path,
    *,
    scheduler: str | None = None,
    may_start_processes: bool = False,
    force: bool = False,
    progress: Progress = lambda done, size: None,
) -> None:
    """Run the chunks of `plan` that are not yet on disk, and write `out`."""
    parts = Parts(out, plan.digests())
    with alone_on(out):
        if not force and _is_finished(out, parts.digests):
            if parts.earlier() == parts.digests:  # it was stopped while it cleared up
                parts.remove()
            return
        check_target(out, force)
        parts.open(force)
        missing = [chunk for chunk in plan.chunks() if not parts.holds(chunk)]
        done = plan.size - sum(chunk.size for chunk in missing)
        progress(done, plan.size)
        with closing(_finished(plan, missing, scheduler, may_start_processes)) as finished:
            for chunk, runs in finished:
                parts.keep(chunk, runs)
                done += chunk.size
                progress(done, plan.size)
        _put_together(plan, parts, out, force)
        parts.remove()


def _result(
    plan: Plan, out: str | os.PathLike[str] | None, scheduler: str | None, force: bool
) -> Runs:
    """Run a campaign by way of the file `out`, or in memory if there is none."""
    if out is not None:
        run_campaign(plan, Path(out), scheduler=scheduler, force=force)
        return cast(Runs, load(out))
    with closing(_finished(plan, plan.chunks(), scheduler, processes=False)) as finished:
        runs = dict(finished)
    return plan.conclude(joined([runs[chunk] for chunk in plan.chunks()]))


def ida(
    building: Building,
    records: Iterable[Record],
    intensities: ArrayLike,
    out: str | os.PathLike[str] | None = None,
    *,
    measure: str = "scale",
    drift_limit: float | None = None,
    step: float | None = None,
    match: bool = False,
    as_frame: bool = False,
    scheduler: str | None = None,
    force: bool = False,
) -> Ida:
    """Run an incremental dynamic analysis (漸増動的解析): each record at each intensity.

    A few of the most demanding runs are repeated at half the step, and a warning says if that
    changes them.

    Parameters
    ----------
    building : Building
        The model. Without P-delta or strength loss, nothing collapses.
    records : iterable of Record
        The ground motions.
    intensities : array
        The values of `measure` to which each record is scaled.
    out : str or path, optional
        An HDF5 file for the results, with which the same call goes on after an interruption.
        Without one they stay in memory.
    measure : {"scale", "pgv", "sa", "sa_avg", "ve"}, default "scale"
        A factor on the record; its pendulum PGV in m/s; its 5 % pseudo-acceleration at the first
        period T in m/s², or the geometric mean of that from 0.2·T to 3·T; or its 10 % VE at T
        in m/s.
    drift_limit : float, optional
        A drift angle in rad, for the drift fragility; by default each storey's `limit_drift`. An
        isolation storey always keeps its own limit.
    step : float, optional
        The time step in s; by default min(T1/100, Tn/10).
    match : bool, default False
        Whether to scale each record to the design earthquake first. With the measure "scale", an
        intensity is then a multiple of the design earthquake.
    as_frame : bool, default False
        Whether to run storey springs as a steel moment frame (魚骨形), as `moment_frame` does.
    scheduler : str, optional
        The address of a Dask scheduler; by default this machine's cores do the work.
    force : bool, default False
        Whether to replace `out`, or finished runs, of a campaign with other input.

    Returns
    -------
    Ida
        An `IdaRun` for each record at each intensity, and in `summary` the percentile curves and
        the fragilities.
    """
    plan = plan_ida(
        as_moment_frame(building, as_frame),
        records,
        intensities,
        measure=measure,
        drift_limit=drift_limit,
        step=step,
        match=match,
    )
    return cast(Ida, _result(plan, out, scheduler, force))


def study(
    source: str | os.PathLike[str] | Mapping[str, object],
    out: str | os.PathLike[str] | None = None,
    *,
    match: bool = False,
    as_frame: bool = False,
    scheduler: str | None = None,
    force: bool = False,
) -> Study:
    """Run a parameter study: verify every variation of a building under every record.

    Parameters
    ----------
    source : str, path or dict
        A study file, "example:study", or a dict of its keys. In a dict, `model` may be a Building
        and `record` a list of Record.
    out : str or path, optional
        An HDF5 file for the results, with which the same call goes on after an interruption.
        Without one they stay in memory.
    match : bool, default False
        Whether to scale every record to the base building's design earthquake, as `match = true`
        does for one [[record]] table.
    as_frame : bool, default False
        Whether to run storey springs as a steel moment frame (魚骨形), as `moment_frame` does.
    scheduler : str, optional
        The address of a Dask scheduler; by default this machine's cores do the work.
    force : bool, default False
        Whether to replace `out`, or finished runs, of a campaign with other input.

    Returns
    -------
    Study
        A `StudyRun` for each building under each record, and in `summary` the bias of the
        prediction and the constants n and sNe fitted to the runs.
    """
    plan = plan_study(source, match=match, as_frame=as_frame)
    return cast(Study, _result(plan, out, scheduler, force))
