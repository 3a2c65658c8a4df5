"""A verification in a few figures and one sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from ..base.results import FloatArray, Result, by_storey, value
from ..motion.record import Record, label
from .comparison import FACTORS, Factors, VerifiedBatch


@dataclass(frozen=True, eq=False)
class Summary(Result):
    """Drift over prediction across the records. Collapsed runs are counted, and left out.

    Scatter is the standard deviation, and `factors` are geometric means. The worst storey has the
    largest mean, or if no mean is above 1 the largest single ratio. `cause` is the largest factor
    among that storey's runs on the unsafe side.
    """

    sentence: str
    collapses: int
    mean: float
    scatter: float
    worst_storey: int | None
    worst_ratio: float
    worst_record: str | None
    cause: str | None
    cause_factor: float = value()
    mean_ratio: FloatArray = by_storey()
    ratio_scatter: FloatArray = by_storey()
    largest_ratio: FloatArray = by_storey()
    factors: Factors = by_storey()


_WORDS = {
    "en": {
        "input": "the motion brought more energy than the code assumes",
        "distribution": "that storey took more of the response than the method assigns it",
        "cycles": "the energy came in fewer, more one-sided cycles than the method assumes",
        "collapse": "The building collapses under {collapses} of the records, which the energy "
        "method's drifts do not show. ",
        "storey": "storey {}",
        "storeys": "storeys {}",
        "rest": "Under the others: ",
        "mean": "The energy method is on the unsafe side in {storeys}: the drift of storey "
        "{storey} is on average {mean:.2f} times the prediction, and {worst:.2f} times under "
        "{record}, mainly because {cause} ({name} factor {factor:.2f}).",
        "one": "The energy method is on the unsafe side in {storeys}: the drift of storey {storey} "
        "is {worst:.2f} times the prediction under {record}, mainly because {cause} ({name} "
        "factor {factor:.2f}).",
        "some": "The energy method is safe on average, but on the unsafe side in {storeys} "
        "under some records: the drift of storey {storey} is {worst:.2f} times the prediction "
        "under {record}, mainly because {cause} ({name} factor {factor:.2f}).",
        "none": "The energy method is on the safe side in every storey under every record: the "
        "closest is storey {storey}, at {worst:.2f} times the prediction under {record}.",
    },
    "ja": {
        "input": "入力エネルギーが告示の想定より大きいこと",
        "distribution": "応答が想定以上にこの層へ集中したこと",
        "cycles": "繰返し数が想定より少なく変形が片寄ったこと",
        "collapse": "{collapses} 波で建物が倒壊する。これはエネルギー法の変形には現れない。",
        "storey": "{} 層",
        "storeys": "{} 層",
        "rest": "その他の地震動では、",
        "mean": "エネルギー法は {storeys}で危険側である。{storey} 層の層間変形は平均で予測の "
        "{mean:.2f} 倍、{record} では {worst:.2f} 倍で、主因は{cause}（係数 {factor:.2f}）である。",
        "one": "エネルギー法は {storeys}で危険側である。{storey} 層の層間変形は {record} で予測の "
        "{worst:.2f} 倍で、主因は{cause}（係数 {factor:.2f}）である。",
        "some": "エネルギー法は平均では安全側だが、一部の地震動では {storeys}で危険側である。"
        "{storey} 層の層間変形は {record} で予測の {worst:.2f} 倍で、"
        "主因は{cause}（係数 {factor:.2f}）である。",
        "none": "エネルギー法は全層・全地震動で安全側である。予測に最も近いのは {storey} 層で、"
        "{record} で予測の {worst:.2f} 倍である。",
    },
}


def storey_ranges(where: Any) -> str:
    """Return the storeys for which `where` holds, such as "1–3, 7"."""
    numbers = (np.flatnonzero(where) + 1).tolist()
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def sentence(summary: Summary, lang: str) -> str:
    """Say where the energy method is on the unsafe side, by how much, and mainly why."""
    words = _WORDS[lang]
    opening = words["collapse"].format(collapses=summary.collapses) if summary.collapses else ""
    if summary.worst_storey is None:
        return opening.strip()
    on_average, ever = summary.mean_ratio > 1, summary.largest_ratio > 1
    unsafe = on_average if on_average.any() else ever
    case = "mean" if on_average.any() else "some" if ever.any() else "none"
    if case == "mean" and np.isnan(summary.ratio_scatter).all():
        case = "one"
    return (opening and opening + words["rest"]) + words[case].format(
        storeys=words["storeys" if unsafe.sum() > 1 else "storey"].format(storey_ranges(unsafe)),
        storey=summary.worst_storey,
        mean=summary.mean_ratio[summary.worst_storey - 1],
        worst=summary.worst_ratio,
        record=summary.worst_record,
        cause=words.get(summary.cause or ""),
        name=summary.cause,
        factor=summary.cause_factor,
    )


def geometric_mean(values: Any) -> Any:
    """Return the geometric mean down the rows."""
    return np.exp(np.log(values).mean(axis=0))


def summarise(runs: VerifiedBatch, records: Sequence[Record]) -> Summary:
    """Return the summary of a verification's runs."""
    stood = np.flatnonzero(~runs.collapsed)
    collapses = len(runs.collapsed) - len(stood)
    nothing = np.full((1, runs.drift_ratio.shape[1]), np.nan)
    ratios, *factors = (
        column[stood] if len(stood) else nothing
        for column in (
            runs.drift_ratio,
            runs.factors.input,
            runs.factors.distribution,
            runs.factors.cycles,
        )
    )
    mean, largest = ratios.mean(axis=0), ratios.max(axis=0)
    storey = int(np.argmax(mean if mean.max() > 1 else largest))
    unsafe = ratios[:, storey] > 1
    causes = [geometric_mean(f[unsafe, storey]) if unsafe.any() else np.nan for f in factors]
    worst = records[stood[np.argmax(ratios[:, storey])]] if len(stood) else None
    summary = Summary(
        sentence="",
        collapses=collapses,
        mean=float(ratios.mean()),
        scatter=float(ratios.std(ddof=1)) if ratios.size > 1 else np.nan,
        worst_storey=storey + 1 if worst else None,
        worst_ratio=float(largest[storey]),
        worst_record=label(worst.name, worst.component) if worst else None,
        cause=FACTORS[int(np.argmax(causes))] if unsafe.any() else None,
        cause_factor=float(np.max(causes)),
        mean_ratio=mean,
        ratio_scatter=ratios.std(axis=0, ddof=1) if len(ratios) > 1 else nothing[0],
        largest_ratio=largest,
        factors=Factors(*map(geometric_mean, factors)),
    )
    return replace(summary, sentence=sentence(summary, "en"))
