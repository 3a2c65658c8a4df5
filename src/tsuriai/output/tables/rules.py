"""Tables of the ductility index, and of rules side by side."""

import numpy as np

from ...motion.record import label
from ...studies.ductility import DuctilityStudy, Group, Point
from ...studies.rules import RuleComparison
from .table import MM, Page, Table, figure


def _points(title: str, points: tuple[Point, ...]) -> Table:
    table = Table(title).name("record", [label(point.record, point.component) for point in points])
    table.of(points, ("rule", "rule", ""), ("period [s]", "period", ".3f"))
    table.of(points, ("strength Qy/W", "strength", ".3f"), ("ductility", "ductility", ".2f"))
    table.of(
        points, ("index F", "index", ".2f"), ("formula", "formula", ".2f"), ("safe", "safe", "")
    )
    return table.add("collapsed", [point.collapsed or None for point in points])


def _groups(title: str, groups: tuple[Group, ...]) -> Table:
    return Table(title).of(
        groups,
        ("rule", "rule", ""),
        ("period [s]", "period", ".3f"),
        ("points", "points", ""),
        ("safe", "safe_share", ".0%"),
        ("mean F over formula", "mean_ratio", ".2f"),
        ("least F over formula", "least_ratio", ".2f"),
    )


def ductility_page(study: DuctilityStudy) -> Page:
    """Return the points, their groups, the worst, and the share that is safe."""
    page: Page = [_points("Every run", study.points)]
    judged = sum(point.safe is not None for point in study.points)
    if not judged:
        return [*page, "No run yields without collapsing, so there is no verdict."]
    page += [_groups("By rule", study.by_rule), _groups("By period", study.by_period)]
    page.append(_points("The worst points", study.worst))
    verdict = (
        f"The formula is safe at {study.safe_share:.0%} of the {judged} points with a verdict."
    )
    if collapses := sum(point.collapsed for point in study.points):
        verdict += f" {collapses} runs collapse, and have none."
    if np.isfinite(study.fit_exponent):
        verdict += (
            f" 1/F ≈ {study.fit_coefficient:.3g}·VE^{study.fit_exponent:.2f}, "
            "with the elastic VE in cm/s."
        )
    return [*page, verdict]


def comparison_page(result: RuleComparison) -> Page:
    """Return each rule's means, and their ratios to the reference rule's."""
    names = [effect.rule for effect in result.rules]
    means = Table("Means over the records").name("rule", names)
    ratios = Table(f"Over the {result.reference} rule's, ± scatter").name("rule", names)
    for key, unit, size in (
        ("peak_drift", " [mm]", MM),
        ("residual_drift", " [mm]", MM),
        ("plastic_energy", " [kN·m]", 1),
        ("cycles", "", 1),
        ("equivalent_damping", " [%]", 100),
    ):
        column, heading = [getattr(effect, key) for effect in result.rules], key.replace("_", " ")
        means.add(heading + unit, [size * item.mean for item in column], ",.2f")
        ratios.add(
            heading, [f"{figure(r.ratio, '.2f')} ± {figure(r.scatter, '.2f')}" for r in column]
        )
    return [means.add("collapses", [effect.collapses for effect in result.rules]), ratios]
