"""Tables of hysteresis rules side by side."""

from collections.abc import Callable
from typing import NamedTuple

from ...base.phrases import Phrase, joined
from ...studies.rules import Ratio, RuleComparison, RuleEffect
from .table import MM, Page, Table, figure


class _Measure(NamedTuple):
    name: str
    unit: str
    size: float  # of the result's unit in the table's
    of: Callable[[RuleEffect], Ratio]

    def text(self, mean: float) -> str:
        return figure(self.size * mean, ",.2f")


MEASURES = (
    _Measure("peak drift", " [mm]", MM, lambda effect: effect.peak_drift),
    _Measure("residual drift", " [mm]", MM, lambda effect: effect.residual_drift),
    _Measure("plastic energy", " [kN·m]", 1, lambda effect: effect.plastic_energy),
    _Measure("cycles", "", 1, lambda effect: effect.cycles),
    _Measure("equivalent damping", " [%]", 100, lambda effect: effect.equivalent_damping),
)


def named(label: str) -> Phrase:
    """Return a rule's label, with its name in the language being shown."""
    name, colon, keys = label.partition(":")
    return joined([Phrase(name), keys], colon) if keys else Phrase(name)


def _partial_table(result: RuleComparison, count: int) -> Table | None:
    """Return both sides of each ratio whose records are not those of the reference's own mean."""
    rows = [
        (effect.label, measure, measure.of(effect))
        for effect in result.rules
        for measure in MEASURES
        if 0 < measure.of(effect).records < measure.of(result.rules[0]).records
    ]
    if not rows:
        return None
    reference = named(result.reference)
    return (
        Table(
            Phrase(
                "Ratios that cover fewer records than the {rule} rule's own mean", rule=reference
            )
        )
        .name("rule", [named(rule) for rule, _, _ in rows])
        .name("measure", [Phrase(measure.name + measure.unit) for _, measure, _ in rows])
        .add(
            "records",
            [Phrase("{some} of {all}", some=item.records, all=count) for _, _, item in rows],
        )
        .add("mean", [measure.text(item.mean) for _, measure, item in rows])
        .add(
            Phrase("{rule} on the same", rule=reference),
            [measure.text(item.reference_mean) for _, measure, item in rows],
        )
        .add("ratio", [item.ratio for _, _, item in rows], ".2f")
    )


def comparison_page(result: RuleComparison) -> Page:
    """Return each rule's means, and their ratios to the reference rule's."""
    names, count = [named(effect.label) for effect in result.rules], len(result.rules[0].runs)

    def covering(text: str, item: Ratio) -> str:
        return text if item.records in (0, count) else f"{text} ({item.records})"

    def ratio_cell(item: Ratio) -> str:
        scatter = f" ± {figure(item.scatter, '.2f')}" if item.scatter >= 0 else ""
        return covering(figure(item.ratio, ".2f") + scatter, item)

    title = "Means over the {count:,} records" if count > 1 else "Means over the one record"
    reference = named(result.reference)
    means = Table(Phrase(title, count=count)).name("rule", names)
    ratios = Table(Phrase("Over the {rule} rule's, ± scatter", rule=reference)).name("rule", names)
    is_partial = False
    for measure in MEASURES:
        column = [measure.of(effect) for effect in result.rules]
        is_partial |= any(item.records < count for item in column)
        means.add(measure.name + measure.unit, [covering(measure.text(i.mean), i) for i in column])
        ratios.add(measure.name, map(ratio_cell, column))
    page: Page = [means.add("collapses", [effect.collapses for effect in result.rules]), ratios]
    page += [
        Phrase("{rule} stands for {choice}.", rule=name, choice=effect.choice)
        for name, effect in zip(names, result.rules, strict=True)
        if effect.choice != effect.label
    ]
    if is_partial:
        page.append(
            Phrase(
                "A figure covers the records under which both its rule and {rule} have "
                "that measure. Where these are not all, their number is in brackets. A run that "
                "collapses has no measure, one that does not yield has no cycles, and one that "
                "ends in a slip gap has no residual drift.",
                rule=reference,
            )
        )
    partial_table = _partial_table(result, count)
    return [*page, partial_table] if partial_table else page
