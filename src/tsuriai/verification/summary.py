"""A verification in a few figures."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.results import FloatArray, Result, by_storey, value
from ..closed_form.balance import Balance
from ..motion.record import Record, label
from ..structure.building import heights
from .comparison import VerifiedBatch
from .coverage import COVERED_SHARE, clopper_pearson, percentile_with_collapses
from .factors import Factors


@dataclass(frozen=True, eq=False)
class Summary(Result):
    """A verification across its records.

    A ratio is a run's drift over the prediction. Collapsed runs are left out of the ratios and
    factors, and count against `within_share` and `covering_factor`.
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
        "The least factor on Vs at which the largest predicted drift angle reaches the 84th "
        "percentile of the runs' largest; NaN if collapses put that out of reach.",
        since=2,
    )


def geometric_mean(values: FloatArray) -> FloatArray:
    """Return the geometric mean down the rows."""
    return np.exp(np.log(values).mean(axis=0))


def covering_factor(balance: Balance, runs: VerifiedBatch) -> float:
    """Return the factor on the design earthquake at which the prediction covers 84 % of the runs.

    For an isolated building, only the isolation storey has a prediction, and so counts.
    """
    height = heights(balance.building)
    angles = (runs.peak_drift / height)[:, np.isfinite(runs.predicted_drift[0])].max(axis=1)
    target = percentile_with_collapses(np.where(runs.collapsed, np.inf, angles), COVERED_SHARE)
    return np.nan if np.isinf(target) else balance.factor_for_angle(target)


def summarise(balance: Balance, runs: VerifiedBatch, records: Sequence[Record]) -> Summary:
    """Return the figures of a verification's runs; the sentence is left empty."""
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
    if (unsafe := ratios[:, storey] > 1).any():
        causes = {name: float(geometric_mean(f[unsafe, storey])) for name, f in factors.items()}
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
    )
