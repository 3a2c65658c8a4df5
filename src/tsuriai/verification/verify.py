"""The main job: a closed form's prediction, checked by time histories."""

from __future__ import annotations

import html
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from ..base.errors import InputError, at
from ..base.phrases import for_the_caller
from ..base.results import FloatArray, hidden_field, value
from ..base.threads import Progress
from ..closed_form.balance import Balance
from ..closed_form.energy_method import check
from ..closed_form.energy_result import EnergyMethod
from ..motion.measures import band_ratios, mean_cycle_factor
from ..motion.options import RecordOptions
from ..motion.reading import Reader, Source
from ..motion.record import Record
from ..motion.sequences import event_starts
from ..response.building_runs import Runs
from ..response.buildings import run_building
from ..response.runs import Response
from ..structure.building import Building, with_damping
from ..structure.kinds import as_moment_frame
from .comparison import VerifiedBatch, VerifiedRun, compare
from .level import levels, matched
from .long_motion import lengthened, sequence_factor
from .prediction import balance_for
from .sources import records_or_sources
from .summary import Summary, distinct, summarise
from .verdict import Verdict


@dataclass(frozen=True, eq=False)
class Verification(Runs[VerifiedRun]):
    """The closed form's check, a run beside it for each record, and their summary.

    Index it for one run, or ask `column` for a value of them all.
    """

    _row_type: ClassVar[type[Response]] = VerifiedRun

    batch: VerifiedBatch = hidden_field()
    energy_method: EnergyMethod = value("", "The closed form's own check and prediction.")
    summary: Summary = value("", "The verdict, and the figures across the records.")

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self.summary.sentence)}</p>{self.summary._repr_html_()}"


def verdict_of(result: Verification) -> Verdict:
    """Return the sentences of a verification."""
    return Verdict(result.building, result.energy_method, result.batch, result.summary)


def verify_balance(
    balance: Balance,
    records: tuple[Record, ...],
    *,
    ve_over_sv: FloatArray | None = None,
    of_records: bool = False,
    step: float | None,
    beta: float,
    histories: bool,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Verification:
    """Verify a closed form that is already worked out, under records that are already scaled.

    Sequences lengthen its motion, unless its cycle factor is `of_records`, which counts them.
    """
    single, factor = balance, 1.0 if of_records else sequence_factor(balance, records)
    if factor != 1:
        balance = balance_for(lengthened(balance.subject, factor))
    prediction, building = check(balance), balance.subject
    if ve_over_sv is None:
        ve_over_sv = band_ratios(records, threads=threads, progress=progress)
    record_levels = levels(single, records, threads=threads, progress=progress)
    runs = run_building(
        building,
        records,
        step=step,
        beta=beta,
        histories=histories,
        threads=threads,
        check_given_step=True,
        progress=progress,
    )
    batch = compare(balance, runs.batch, ve_over_sv=ve_over_sv, levels=record_levels)
    counted = distinct(batch)
    own = [records[index] for index in counted.record_index]
    summary = summarise(balance, counted, own, repeats=len(records) - len(own))
    summary = replace(summary, sequence_factor=factor)
    paragraphs = Verdict(building, prediction, batch, summary).paragraphs()
    return Verification(
        periods=runs.periods,
        beta=runs.beta,
        building=building,
        records=records,
        batch=batch,
        histories=runs.histories,
        energy_method=prediction,
        summary=replace(summary, sentence=for_the_caller(" ".join(paragraphs))),
    )


def verify(
    building: Building,
    records: Iterable[Record | Source] | Record | Source | None = None,
    *,
    match: bool = False,
    as_frame: bool = False,
    damping: float | None = None,
    step: float | None = None,
    beta: float = 0.25,
    cycle_factor: float | Literal["records"] | None = None,
    histories: bool = False,
    threads: int | None = None,
) -> Verification:
    """Check a building by the energy method, and test that check against time histories.

    Each run's drift over the prediction is split into three factors:
    δrun/δpredicted = input × distribution × cycles. A building on an isolation storey is
    predicted by Notification 2009 instead.

    Parameters
    ----------
    building : Building
        The model, with its `energy_method` settings.
    records : Record or source, or several, optional
        The ground motions, or sources such as "assumed:1-20". By default the six strong samples
        at 50 kine.
    match : bool, default False
        Whether to scale each record to level 1, the strength of the design earthquake. Without
        it, the verdict also reflects how strong the records happen to be.
    as_frame : bool, default False
        Whether to run storey springs as a steel moment frame (魚骨形). The prediction stays that of
        the springs.
    damping : float, optional
        Replaces the model's damping ratio: 0.05 for 5 %.
    step : float, optional
        The time step in s. By default it is chosen and refined as in `run_many`. A given step is
        kept, and a warning says if halving it changes the result.
    beta : float, default 1/4
        Newmark's β: 1/4 or 1/6.
    cycle_factor : float or "records", optional
        Replaces the model's sNe and q; "records" takes the mean of the records' own. The limit
        drifts follow it.
    histories : bool, default False
        Whether to keep every step, in each run's `history`.
    threads : int, optional
        The number of threads; all cores by default.

    Returns
    -------
    Verification
        The prediction as `energy_method`, a run for each record, and the verdict in `summary`.
    """
    if not isinstance(match, bool):
        raise InputError(f"match must be True or False, not {match!r}.")
    with at("damping"):
        building = with_damping(building, damping)
    building = as_moment_frame(building, as_frame)
    given = Reader().samples(RecordOptions()) if records is None else records
    stated = None if cycle_factor == "records" else cycle_factor
    records = records_or_sources(given, building, balance_for(building, stated))
    ratios = band_ratios(records, threads=threads)
    factor = mean_cycle_factor(ratios) if cycle_factor == "records" else cycle_factor
    balance = balance_for(building, factor)
    return verify_balance(
        balance,
        matched(balance, records, threads=threads) if match else records,
        ve_over_sv=None if match and any(map(event_starts, records)) else ratios,
        of_records=cycle_factor == "records",
        step=step,
        beta=beta,
        histories=histories,
        threads=threads,
    )
