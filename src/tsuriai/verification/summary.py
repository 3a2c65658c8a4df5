"""A verification in a few figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.batches import take_rows
from ..base.results import FloatArray, Result, by_storey, value
from ..closed_form.balance import Balance
from ..motion.record import Record, label
from ..response.repeats import first_of_each
from .comparison import VerifiedBatch
from .coverage import clopper_pearson
from .covering import covering_factor
from .factors import Factors
from .members import MemberEnds


@dataclass(frozen=True, eq=False)
class MemberSummary(Result):
    """A frame's members across the runs, and how the method's storey limits judge the same runs."""

    breaks: int = value("", "The runs in which an end breaks.")
    unjudged: int = value("", "The runs in which an end without a fatigue curve yields.")
    worst_end: str = value("", "The end that breaks in most runs, or has the largest damage.")
    worst_end_breaks: int = value("", "The runs in which that end breaks.")
    worst_damage: float = value("", "That end's largest Miner's sum.")
    past_storey_limits: int = value("", "The runs that exceed the method's storey limits.")
    false_alarms: int = value("", "Those of them that stand, and in which every end holds.")
    misses: int = value("", "The runs in which an end breaks within the storey limits.")
    limit_ductility: FloatArray = value("", "That of each end, in the order of a run's `ends`.")


@dataclass(frozen=True, eq=False)
class Summary(Result):
    """A verification across its records.

    A ratio is a run's drift over the prediction. Collapsed runs are left out of the ratios and
    factors, and count against `within_share` and `covering_factor`. Equal records count once.
    """

    sentence: str = value("", "The verdict in words.")
    collapses: int = value("", "The number of runs that collapsed.")
    mean: float = value("", "The mean ratio over all storeys.")
    scatter: float = value("", "The standard deviation of those ratios.")
    worst_storey: int | None = value(
        "", "The storey of the largest mean ratio, or if none is above 1 of the largest ratio."
    )
    worst_ratio: float = value("", "That storey's largest ratio.")
    worst_record: str | None = value("", "The record that gave it.")
    cause: str | None = value("", "The largest factor among that storey's unsafe runs.")
    cause_factor: float = value("", "That factor's geometric mean over those runs.")
    mean_ratio: FloatArray = by_storey("", "The mean ratio.")
    ratio_scatter: FloatArray = by_storey("", "The ratio's standard deviation.")
    largest_ratio: FloatArray = by_storey("", "The largest ratio.")
    factors: Factors = by_storey("", "The three factors' geometric means.")
    level: float = value("", "The geometric mean of the records' levels.", since=2)
    within_share: float = value("", "The share of the runs within all limits.", since=2)
    within_interval: tuple[float, float] = value(
        "", "That share's two-sided 90 % Clopper–Pearson interval.", since=2
    )
    covering_factor: float = value(
        "",
        "The 84th percentile of the factors on Vs at which the method's largest usage reaches each "
        "run's, or without limits its drift angle; NaN if collapses put that out of reach.",
        since=2,
    )
    repeats: int | None = value("", "The records that equal an earlier one.", since=3)
    sequence_factor: float = value(
        "", "The factor on q and sNe for the events of sequences; 1 without any.", since=3
    )
    members: MemberSummary | None = value("", "For a frame of members.", since=3)


def geometric_mean(values: FloatArray) -> FloatArray:
    """Return the geometric mean down the rows."""
    return np.exp(np.log(values).mean(axis=0))


def distinct(runs: VerifiedBatch) -> VerifiedBatch:
    """Return the runs without those whose record equals an earlier one."""
    first = first_of_each(runs.ve)
    return runs if first.all() else take_rows(runs, first)


def causes_in(runs: VerifiedBatch, storey: int) -> dict[str, float]:
    """Return each factor's geometric mean over the runs that passed a storey's prediction."""
    unsafe = (runs.drift_ratio[:, storey] > 1) & ~runs.collapsed
    factors = runs.factors.by_name() if unsafe.any() else {}
    return {name: float(geometric_mean(own[unsafe, storey])) for name, own in factors.items()}


def _member_summary(balance: Balance, runs: VerifiedBatch) -> MemberSummary | None:
    if not (ends := MemberEnds.of(balance.subject, runs)):
        return None
    breaks, unjudged, worst = ends.broken.any(axis=1), ends.unjudged.any(axis=1), ends.worst()[0]
    past = ~runs.within_storey_limits
    return MemberSummary(
        breaks=int(breaks.sum()),
        unjudged=int(unjudged.sum()),
        worst_end=ends.place(worst).english,
        worst_end_breaks=int(ends.broken[:, worst].sum()),
        worst_damage=float(ends.damage[:, worst].max()),
        past_storey_limits=int(past.sum()),
        false_alarms=int((past & ~(breaks | unjudged | runs.collapsed)).sum()),
        misses=int((breaks & ~past).sum()),
        limit_ductility=ends.limit_ductility,
    )


def summarise(
    balance: Balance, runs: VerifiedBatch, records: Sequence[Record], repeats: int = 0
) -> Summary:
    """Return the figures of distinct runs, which have a record each; the sentence is left empty."""
    stood, count = np.flatnonzero(~runs.collapsed), len(runs.collapsed)
    nothing = np.full((1, runs.drift_ratio.shape[1]), np.nan)
    ratios = runs.drift_ratio[stood] if len(stood) else nothing
    factors = {
        name: column[stood] if len(stood) else nothing
        for name, column in runs.factors.by_name().items()
    }
    predicted = ratios[:, np.isfinite(runs.predicted_drift[0])]
    mean, largest = ratios.mean(axis=0), ratios.max(axis=0)
    storey = int(np.argmax(np.nan_to_num(mean if (mean > 1).any() else largest)))
    worst = records[stood[np.argmax(ratios[:, storey])]] if len(stood) else None

    cause, cause_factor = None, np.nan
    if causes := causes_in(runs, storey):
        cause, cause_factor = max(causes.items(), key=lambda pair: pair[1])

    within = int(runs.within_limits.sum())
    return Summary(
        sentence="",
        collapses=count - len(stood),
        mean=float(predicted.mean()),
        scatter=float(predicted.std(ddof=1)) if predicted.size > 1 else np.nan,
        worst_storey=storey + 1 if worst else None,
        worst_ratio=float(largest[storey]),
        worst_record=label(worst.name, worst.component) if worst else None,
        cause=cause,
        cause_factor=cause_factor,
        mean_ratio=mean,
        ratio_scatter=ratios.std(axis=0, ddof=1) if len(ratios) > 1 else nothing[0],
        largest_ratio=largest,
        factors=Factors(**{name: geometric_mean(column) for name, column in factors.items()}),
        level=float(geometric_mean(runs.level)),
        within_share=within / count,
        within_interval=clopper_pearson(within, count),
        covering_factor=covering_factor(balance, runs),
        repeats=repeats,
        sequence_factor=1.0,
        members=_member_summary(balance, runs),
    )
