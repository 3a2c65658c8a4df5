"""Plots of studies and campaigns."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...closed_form import ductility_index as formula
from ...motion.record import label
from ...studies.ductility import DuctilityStudy
from ...studies.ida import Ida, curves
from ...studies.rules import RuleComparison
from ...studies.study import StudySummary
from ..tables.campaigns import intensity_heading
from ..words import say
from .runs import largest_drift, loops, with_history
from .style import BLUE, GREY, MOST_LINES, RED, finish, line, panels, styled


@styled
def ductility_points(ax: Axes, study: DuctilityStudy, *, lang: str = "en") -> None:
    """Draw each run's F against its ductility. The formula is safe for the points above it."""
    stood = [point for point in study.points if not point.collapsed]
    for index, group in enumerate(study.by_rule):
        own = [point for point in stood if point.rule == group.rule]
        look = line(index, marked=True)
        look.update(linestyle="", fillstyle="none")
        ax.plot([p.ductility for p in own], [p.index for p in own], **look, label=group.rule)
    ductility = np.linspace(1, max([6, *(point.ductility for point in stood)]), 200)
    ax.plot(ductility, formula.ductility_index(ductility), "k", label=say("formula", lang))
    finish(ax, "ductility μ", "ductility index F", lang)


@styled
def ida_curves(ax: Axes, result: Ida, *, lang: str = "en") -> None:
    """Draw each record's curve as far as its collapse, and the percentiles."""
    summary = result.summary
    angles = curves(result.batch, result.batch.intensity[: len(summary.intensities)])
    ax.plot(angles[:MOST_LINES].T, summary.intensities, color=GREY, linewidth=0.5)
    for index, percent in enumerate((50, 16, 84)):
        curve = getattr(summary, f"angle_{percent}")
        ax.plot(curve, summary.intensities, **line(index), linewidth=2, label=f"{percent} %")
    if np.isfinite(summary.energy_method_intensity):
        name = say("the energy method fails", lang)
        ax.axhline(summary.energy_method_intensity, color="black", linestyle=":", label=name)
    ax.set(xlim=(0, None), ylim=(0, None))
    finish(ax, "largest drift angle [rad]", intensity_heading(summary.measure), lang)


@styled
def rules_figure(result: RuleComparison) -> Figure:
    """Return each rule's loops, for the record and storey of the reference's largest drift."""
    figure, axes = panels(len(result.rules), 3, 3.2, 2.8)
    index, storey = largest_drift(result.rules[0].runs)
    for ax, effect in zip(axes, result.rules, strict=True):
        ax.sharex(axes[0])
        ax.sharey(axes[0])
        loops(ax, with_history(effect.runs, index), storey=storey + 1)
        ax.set_title(effect.rule)
    record = result.rules[0].runs.records[index]
    figure.suptitle(f"{label(record.name, record.component)}, storey {storey + 1}")
    return figure


@styled
def ida_figure(result: Ida, lang: str = "en") -> Figure:
    """Return the curves and the fragilities."""
    from scipy.special import ndtr

    figure, (left, right) = panels(2, 2, height=3.8)
    ida_curves(left, result, lang=lang)
    summary = result.summary
    levels = np.linspace(0, summary.intensities[-1], 200)[1:]
    for index, fit in enumerate(summary.fragilities):
        if np.isfinite(fit.median):
            chance = ndtr(np.log(levels / fit.median) / fit.dispersion)
            right.plot(levels, chance, **line(index), label=say(fit.limit, lang))
    if np.isfinite(summary.energy_method_intensity):
        name = say("the energy method fails", lang)
        right.axvline(summary.energy_method_intensity, color="black", linestyle=":", label=name)
    right.set_ylim(0, 1)
    finish(right, intensity_heading(summary.measure), "probability", lang)
    return figure


@styled
def study_figure(summary: StudySummary, lang: str = "en") -> Figure:
    """Return the bias and scatter of each group of runs."""
    groups = summary.groups
    figure, (ax,) = panels(1, 1, 6.4, 1.4 + 0.25 * len(groups))
    rows = np.arange(len(groups))
    bias, scatter = np.array([(group.bias, group.scatter) for group in groups]).T
    spread = np.abs(bias * np.exp([-scatter, scatter]) - bias)
    ax.errorbar(bias, rows, xerr=spread, fmt="o", color=BLUE, label=say("bias", lang))
    worst = [group.worst_bias for group in groups]
    ax.plot(worst, rows, "s", color=RED, label=say("worst storey's bias", lang))
    ax.axvline(1, color="black", linewidth=0.8)
    ax.set_yticks(rows, [f"{group.parameter} {group.value}" for group in groups])
    ax.set_ylim(len(groups) + 1, -0.7)  # the first on top, and room for the legend below
    finish(ax, "Drift over prediction", "", lang)
    return figure
