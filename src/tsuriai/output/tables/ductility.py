"""Tables of a ductility study."""

from collections.abc import Sequence

import numpy as np

from ...base.phrases import Phrase, joined
from ...motion.record import label
from ...studies.ductility import DuctilityStudy, Group, group_of
from ...studies.ductility_points import Point
from .screen import shortened
from .table import Page, Table

# These keep the page within one screen under every rule at once.
_MOST_PERIODS = 10
_MOST_POINTS = 8
_NAME_WIDTH = 24


def _points_table(title: str, points: Sequence[Point], *, whole_names: bool = False) -> Table:
    names = [label(point.record, point.component) for point in points]
    return (
        Table(title)
        .name("record", names if whole_names else [shortened(name, _NAME_WIDTH) for name in names])
        .words("rule", [point.rule for point in points])
        .add("period [s]", [point.period for point in points], ".3f")
        .add("Qy/W", [point.strength for point in points], ".3f")
        .add("ductility", [point.ductility for point in points], ".2f")
        .add("index F", [point.index for point in points], ".2f")
        .add("formula", [point.formula for point in points], ".2f")
        .add("safe", [Phrase("collapse") if point.collapsed else point.safe for point in points])
    )


def _groups_table(table: Table, groups: Sequence[Group]) -> Table:
    return (
        table.add("points", [group.points for group in groups])
        .add("safe", [group.safe_share for group in groups], ".0%")
        .add("mean F/formula", [group.mean_ratio for group in groups], ".2f")
        .add("least F/formula", [group.least_ratio for group in groups], ".2f")
    )


def _period_table(study: DuctilityStudy, *, details: bool) -> Table:
    """Return a row for each period, or if they are many for each range of them."""
    periods = np.array([group.period for group in study.by_period])
    if details or len(periods) <= _MOST_PERIODS:
        return _groups_table(Table("By period").add("period [s]", periods, ".3f"), study.by_period)
    ranges = [(part[0], part[-1]) for part in np.array_split(periods, _MOST_PERIODS)]
    judged = [point for point in study.points if point.safe is not None]
    groups = [
        group_of([point for point in judged if low <= point.period <= high]) for low, high in ranges
    ]
    labels = [
        Phrase("{low:.3f} to {high:.3f}" if high > low else "{low:.3f}", low=low, high=high)
        for low, high in ranges
    ]
    return _groups_table(Table("By period").add("period [s]", labels), groups)


def _verdict(study: DuctilityStudy) -> Phrase:
    judged = sum(point.safe is not None for point in study.points)
    safe = sum(bool(point.safe) for point in study.points)
    collapses = sum(point.collapsed for point in study.points)
    verdict = [Phrase("No run yields without collapsing, so there is no verdict.")]
    if judged:
        words = (
            "The formula is safe at {safe:,} of the {all:,} points with a verdict ({share:.0%})."
        )
        verdict = [Phrase(words, safe=safe, all=judged, share=study.safe_share)]
    if judged < len(study.points):
        words = "Without a verdict: {elastic:,} below yield, {collapses:,} collapsed."
        elastic = len(study.points) - judged - collapses
        verdict.append(Phrase(words, elastic=elastic, collapses=collapses))
    if np.isfinite(study.fit_exponent):
        words = "1/F ≈ {c:.3g}·VE^{b:.2f}, with the elastic VE in cm/s."
        verdict.append(Phrase(words, c=study.fit_coefficient, b=study.fit_exponent))
    return joined(verdict)


def ductility_page(study: DuctilityStudy, *, details: bool = False) -> Page:
    """Return the verdict, the groups and the worst points, and every point if asked or if few."""
    page: Page = [_verdict(study)]
    if study.worst:
        by_rule = Table("By rule").words("rule", [group.rule for group in study.by_rule])
        page += [_groups_table(by_rule, study.by_rule), _period_table(study, details=details)]
    if len(study.points) <= _MOST_POINTS:
        return [*page, _points_table("Every run", study.points, whole_names=details)]
    if study.worst:
        page.append(_points_table("The worst points", study.worst, whole_names=details))
    if details:
        return [*page, _points_table("Every run", study.points, whole_names=True)]
    return [*page, Phrase("--details lists all {count:,} runs.", count=len(study.points))]
