"""Plots of hysteresis rules side by side."""

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.errors import InputError, unknown
from ...base.phrases import Phrase
from ...base.results import place_of_largest
from ...motion.record import label
from ...response.reruns import with_history
from ...structure.kinds import superstructure
from ...structure.storey_names import storey_called
from ...studies.rules import RuleComparison
from ..tables.rules import MEASURES, named
from .runs import loops
from .style import BLUE, finish, panels, styled


@styled
def rule_comparison(
    ax: Axes, result: RuleComparison, *, measure: str = "peak_drift", lang: str = "en"
) -> None:
    """Draw each rule's mean of a measure over the reference rule's, with its scatter.

    A run that collapses has no measure, so the collapses are counted beside each rule.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    result : RuleComparison
        What `compare_rules` returned.
    measure : str, default "peak_drift"
        That, "residual_drift", "plastic_energy", "cycles" or "equivalent_damping".
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    if not isinstance(result, RuleComparison):
        raise InputError("give what compare_rules returned.")
    measures = {each.name.replace(" ", "_"): each for each in MEASURES}
    if measure not in measures:
        raise unknown("measure", measure, measures)
    ratios = [measures[measure].of(effect) for effect in result.rules]
    names = [
        Phrase("{rule} (collapses: {count})", rule=named(effect.label), count=effect.collapses)
        if effect.collapses
        else named(effect.label)
        for effect in result.rules
    ]
    rows, scatter = np.arange(len(ratios)), [np.nan_to_num(item.scatter) for item in ratios]
    ax.errorbar([item.ratio for item in ratios], rows, xerr=scatter, fmt="o", color=BLUE)
    ax.axvline(1, color="black", linewidth=0.8)
    ax.set_yticks(rows, list(map(str, names)))
    ax.tick_params(axis="y", labelfontfamily=matplotlib.rcParams["font.family"])
    ax.update_datalim([(0, 0)])
    ax.autoscale_view()
    ax.set(xlim=(0, None), ylim=(len(rows) - 0.5, -0.5))  # the reference on top
    over = Phrase("Over the {rule} rule's, ± scatter", rule=named(result.reference))
    finish(ax, over, "", Phrase(measures[measure].name))


@styled
def rules_figure(result: RuleComparison) -> Figure:
    """Return each rule's loops, for the record and storey of the reference's largest drift."""
    figure, axes = panels(len(result.rules), 3, 3.2, 2.8)
    reference = result.rules[0].runs
    drifts = reference.batch.peak_drift * superstructure(reference.building)
    index, storey = place_of_largest(drifts)
    for ax, effect in zip(axes, result.rules, strict=True):
        ax.sharex(axes[0])
        ax.sharey(axes[0])
        loops(ax, with_history(effect.runs, index), storey=storey + 1)
        ax.set_title(str(named(effect.label)))
        if ax is not axes[0] and (legend := ax.get_legend()):
            legend.remove()
    record = reference.records[index]
    figure.suptitle(
        f"{label(record.name, record.component)}, {storey_called(reference.building, storey + 1)}"
    )
    return figure
