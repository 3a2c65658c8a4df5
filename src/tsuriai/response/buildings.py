"""Time histories of buildings."""

from collections.abc import Iterable, Sequence
from typing import cast

from ..base.batches import fields_of
from ..base.errors import InputError, number, warn
from ..base.phrases import Phrase
from ..base.threads import Progress
from ..motion.arguments import as_records, one_record
from ..motion.record import Record
from ..motion.sequences import event_starts
from ..structure.building import Building
from ..structure.kinds import as_moment_frame, warn_of_flat_springs
from .assembly import assemble
from .building_lists import ListBatch, ListRuns
from .building_runs import Runs
from .cut_short import warn_if_cut_short
from .events import with_event_results
from .integration import Analyses
from .jobs import checked_step
from .runs import Response, RunBatch
from .step_check import integrate_checked


def checked_beta(beta: float) -> float:
    """Return Newmark's β, which is 1/4 (average acceleration) or 1/6 (linear acceleration)."""
    for offered in (1 / 4, 1 / 6):
        if abs(number("beta", beta) - offered) < 1e-3:
            return offered
    raise InputError(f"beta must be 1/4 or 1/6, not {beta:g}.")


def _warn_of_long_step(step: float, period: float) -> None:
    if step > period / 10:
        warn(
            Phrase(
                "the step {step:g} s is over a tenth of the first period ({periods:.3g} s), too "
                "long for an accurate result.",
                step=step,
                periods=period,
            )
        )


def warn_of_sequences(records: Sequence[Record], runs: RunBatch) -> None:
    """Warn if plain runs hold sequences to the drift limits of one earthquake."""
    if any(map(event_starts, records)) and (runs.usage.drift > 0).any():
        doubt = Phrase(
            "these sequences are held to the limits of a single earthquake. verify raises sNe for "
            "their events, which lowers a frame's limit drift."
        )
        warn(doubt)


def run_building(
    building: Building,
    records: Iterable[Record],
    *,
    step: float | None,
    beta: float,
    histories: bool,
    threads: int | None,
    check_given_step: bool,
    progress: Progress | None = None,
) -> Runs:
    """Do what `run_many` does, and on request also check a given step against half of it."""
    records, beta = as_records(records), checked_beta(beta)
    periods = assemble(building).periods.copy()
    warn_of_flat_springs(building)
    analyses = Analyses.of([building], records, beta=beta, threads=threads, progress=progress)
    batch, kept = integrate_checked(
        analyses,
        checked_step(step, records),
        histories=histories,
        check_given=check_given_step,
    )
    _warn_of_long_step(batch.step.max(), periods[0])
    warn_if_cut_short(building, records, batch)
    return Runs(
        periods=periods,
        beta=beta,
        building=building,
        records=records,
        batch=with_event_results(analyses, batch),
        histories=kept,
    )


def run_buildings(
    buildings: Sequence[Building],
    records: Iterable[Record],
    *,
    step: float | None,
    beta: float = 0.25,
    histories: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> ListRuns:
    """Run each of a list of buildings under each record, as one batch."""
    if not buildings:
        raise InputError("the list of buildings is empty.")
    records, beta = as_records(records), checked_beta(beta)
    periods = [assemble(building).periods for building in buildings]
    warn_of_flat_springs(buildings[0])
    if len(counts := {len(building.storeys) for building in buildings}) > 1:
        raise InputError(
            f"these buildings have from {min(counts)} to {max(counts)} storeys, and a list needs "
            "equally many; run each size on its own."
        )
    analyses = Analyses.of(buildings, records, beta=beta, threads=threads, progress=progress)
    batch, kept = integrate_checked(analyses, checked_step(step, records), histories=histories)
    _warn_of_long_step(batch.step.max(), min(own[0] for own in periods))
    warn_if_cut_short(buildings[0], records, batch, lambda row: buildings[analyses.model[row]])
    warn_of_sequences(records, batch)
    return ListRuns(
        periods=periods[0].copy(),
        beta=beta,
        building=buildings[0],
        buildings=tuple(buildings),
        records=records,
        batch=ListBatch(
            **fields_of(with_event_results(analyses, batch)), building_index=analyses.model
        ),
        histories=kept,
    )


def run_many(
    building: Building | Iterable[Building],
    records: Iterable[Record],
    *,
    as_frame: bool = False,
    step: float | None = None,
    beta: float = 0.25,
    histories: bool = False,
    threads: int | None = None,
) -> Runs:
    """Run a building under each record, from rest to the record's end or to collapse.

    It solves M·ü + C·u̇ + Q(u) = −M·ẍg by Newmark's method. A batch is much faster than a loop
    over `run`, and a run's result does not depend on the others or on `threads`.

    Parameters
    ----------
    building : Building or list of Building
        The model, or models with equally many storeys, such as those of `scatter`.
    records : iterable of Record
        The ground motions.
    as_frame : bool, default False
        Whether to run storey springs as a steel moment frame (魚骨形), as `moment_frame` does.
    step : float, optional
        The time step in s, reduced if need be to divide a record's interval. It is not checked.
        By default each run starts from min(T1/100, Tn/10), and halves it for as long as that
        moves a peak drift by over 2 %, a peak acceleration by over 5 %, or the collapse.
    beta : float, default 1/4
        Newmark's β: 1/4 or 1/6.
    histories : bool, default False
        Whether to keep every step, in each run's `history`.
    threads : int, optional
        The number of threads; all cores by default.

    Returns
    -------
    Runs
        A `Response` for each record, in order. The runs of a list come by building and then by
        record, each with its `building_index`, and `of_building` gives one building's.
    """
    if isinstance(building, Iterable) and not isinstance(building, Building | str):
        buildings = [as_moment_frame(each, as_frame) for each in building]
        return run_buildings(
            buildings, records, step=step, beta=beta, histories=histories, threads=threads
        )
    runs = run_building(
        as_moment_frame(cast(Building, building), as_frame),
        records,
        step=step,
        beta=beta,
        histories=histories,
        threads=threads,
        check_given_step=False,
    )
    warn_of_sequences(runs.records, runs.batch)
    return runs


def run(
    building: Building,
    record: Record,
    *,
    as_frame: bool = False,
    step: float | None = None,
    beta: float = 0.25,
    histories: bool = False,
) -> Response:
    """Run a building under one record, from rest to the record's end or to collapse.

    Parameters
    ----------
    building : Building
        The model.
    record : Record
        The ground motion.
    as_frame : bool, default False
        Whether to run storey springs as a steel moment frame (魚骨形), as `moment_frame` does.
    step : float, optional
        The time step in s. By default it is chosen, checked and refined as in `run_many`.
    beta : float, default 1/4
        Newmark's β: 1/4 or 1/6.
    histories : bool, default False
        Whether to keep every step, in the result's `history`.

    Returns
    -------
    Response
        The peaks and energies of the run.
    """
    building = as_moment_frame(building, as_frame)
    runs = run_many(building, [one_record(record)], step=step, beta=beta, histories=histories)
    return runs[0]
