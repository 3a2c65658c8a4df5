"""Plots of studies and campaigns."""

import math
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...closed_form.ductility_index import ductility_index
from ...studies.ductility import CM_IN_A_M, DuctilityStudy
from ...studies.ductility_points import Point
from ...studies.ida import Ida, IdaSummary, IsolationCurves, curves, reached_shares
from ...studies.study import StudySummary
from ..tables.campaigns import group_names, intensity_heading
from ..tables.rules import named
from ..tables.table import MM
from .style import BLUE, GREY, MOST_LINES, RED, finish, legend_below, line, panels, styled

_PUBLISHED_FIT = 32.8, -1.1  # c and b of 1/F = c·VE^b, with VE in cm/s
_MOST_MARKS = 50


def _points_by_rule(
    ax: Axes, study: DuctilityStudy, points: list[Point], place: Callable[[Point], tuple]
) -> None:
    for index, group in enumerate(study.by_rule):
        own = np.reshape([place(point) for point in points if point.rule == group.rule], (-1, 2))
        look = line(index, marked=True)
        look.update(linestyle="", fillstyle="none", markeredgewidth=0.7)
        ax.plot(own[:, 0], own[:, 1], **look, label=named(group.rule or ""))


@styled
def ductility_points(ax: Axes, study: DuctilityStudy, *, lang: str = "en") -> None:
    """Draw each run's index F against its ductility μ. The formula is safe for points above it.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    study : DuctilityStudy
        What `ductility_study` returned.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    stood = [point for point in study.points if not point.collapsed]
    _points_by_rule(ax, study, stood, lambda point: (point.ductility, point.index))
    ductility = np.linspace(1, max([6, *(point.ductility for point in stood)]), 200)
    ax.plot(ductility, ductility_index(ductility), "k", label=Phrase("formula"))
    ax.set(xlim=(0, None), ylim=(0, None))
    finish(ax, "ductility μ", "ductility index F")


@styled
def ductility_energy(ax: Axes, study: DuctilityStudy, *, lang: str = "en") -> None:
    """Draw 1/F against the elastic VE for each run with a verdict, and two fits to it.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    study : DuctilityStudy
        What `ductility_study` returned.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    judged = [point for point in study.points if point.safe is not None]
    _points_by_rule(ax, study, judged, lambda run: (CM_IN_A_M * run.elastic_ve, 1 / run.index))
    velocities = [CM_IN_A_M * point.elastic_ve for point in judged] or [50, 300]
    span = np.geomspace(0.9 * min(velocities), 1.1 * max(velocities), 50)
    for name, (coefficient, exponent), dashes in (
        ("fit", (study.fit_coefficient, study.fit_exponent), "-"),
        ("published fit", _PUBLISHED_FIT, "--"),
    ):
        if np.isfinite(exponent):
            text = f"{Phrase(name)}: {coefficient:.3g}·VE^{exponent:.3g}".replace("^-", "^−")
            ax.plot(span, coefficient * span**exponent, "k", linestyle=dashes, label=text)
    ax.set(xscale="log", yscale="log")
    finish(ax, "elastic VE [cm/s]", "required strength 1/F")


@styled
def ductility_figure(study: DuctilityStudy) -> Figure:
    """Return F against μ, and 1/F against VE."""
    figure, (left, right) = panels(2, 2, width=4.8, height=4.8)
    ductility_points(left, study)
    ductility_energy(right, study)
    legend_below(left, 3)
    legend_below(right)
    return figure


def _failure_label(summary: IdaSummary) -> Phrase:
    return Phrase("Notification 2009 fails" if summary.isolation else "the energy method fails")


@styled
def ida_curves(ax: Axes, result: Ida, *, lang: str = "en") -> None:
    """Draw each record's largest drift angle as far as its collapse, and the percentiles.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    result : Ida
        What `ida` returned.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    summary = result.summary
    ax.plot(curves(result)[:MOST_LINES].T, summary.intensities, color=GREY, linewidth=0.5)
    for index, percent in enumerate((50, 16, 84)):
        curve = summary.percentiles[percent]
        ax.plot(curve, summary.intensities, **line(index), linewidth=2, label=f"{percent} %")
    if np.isfinite(summary.energy_method_intensity):
        name = _failure_label(summary)
        ax.axhline(summary.energy_method_intensity, color="black", linestyle=":", label=name)
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.locator_params(axis="x", nbins=6)
    finish(ax, "largest drift angle [rad]", intensity_heading(summary.measure))


def _isolation_curves(ax: Axes, summary: IdaSummary, isolation: IsolationCurves) -> None:
    drifts = {
        "time history": isolation.drift,
        "Notification 2009": isolation.code_drift,
        "energy balance": isolation.energy_drift,
    }
    for index, (name, drift) in enumerate(drifts.items()):
        if np.isfinite(drift).any():
            ax.plot(MM * drift, summary.intensities, **line(index), label=Phrase(name))
    if np.isfinite(isolation.limit_drift):
        ax.axvline(MM * isolation.limit_drift, color="black", linestyle=":", label="δs")
    ax.set(xlim=(0, None), ylim=(0, None))
    finish(ax, "median drift of the isolators [mm]", intensity_heading(summary.measure))


def _fragilities(ax: Axes, result: Ida) -> None:
    """Draw the share of the records past each limit as marks, and any fit to it as a line."""
    from scipy.special import ndtr

    summary, shares = result.summary, reached_shares(result)
    marked = slice(None, None, math.ceil(len(summary.intensities) / _MOST_MARKS))
    intensities = np.linspace(0, summary.intensities[-1], 200)[1:]
    for index, fit in enumerate(summary.fragilities):
        marks = line(index, marked=True)
        marks.update(linestyle="", fillstyle="none", clip_on=False)
        share = shares[fit.limit][marked]
        ax.plot(summary.intensities[marked], share, **marks, label=Phrase(fit.limit))
        if np.isfinite(fit.median):
            chance = ndtr(np.log(intensities / fit.median) / fit.dispersion)
            ax.plot(intensities, chance, **line(index))
    if np.isfinite(summary.energy_method_intensity):
        name = _failure_label(summary)
        ax.axvline(summary.energy_method_intensity, color="black", linestyle=":", label=name)
    ax.update_datalim([(0, 0), (summary.intensities[-1], 1)])
    ax.autoscale_view()
    ax.set(xlim=(0, None), ylim=(0, 1))
    finish(ax, intensity_heading(summary.measure), "probability")


@styled
def ida_figure(result: Ida) -> Figure:
    """Return the curves, an isolator's drift beside its two formulas, and the fragilities."""
    summary = result.summary
    figure, axes = panels(3 if summary.isolation else 2, 3, height=4.3)
    ida_curves(axes[0], result)
    if summary.isolation:
        _isolation_curves(axes[1], summary, summary.isolation)
    _fragilities(axes[-1], result)
    for ax in axes:
        legend_below(ax)
    return figure


@styled
def study_figure(summary: StudySummary) -> Figure:
    """Return the bias and scatter of each group of runs."""
    groups = summary.groups
    figure, (ax,) = panels(1, 1, 6.4, 1.6 + 0.25 * len(groups))
    rows = np.arange(len(groups))
    bias, scatter = np.array([(group.bias, group.scatter) for group in groups]).T
    spread = np.abs(bias * np.exp([-scatter, scatter]) - bias)
    ax.errorbar(bias, rows, xerr=spread, fmt="o", color=BLUE, label=Phrase("bias ± scatter"))
    worst = [group.worst_bias for group in groups]
    ax.plot(worst, rows, "s", color=RED, label=Phrase("worst storey's bias"))
    ax.axvline(1, color="black", linewidth=0.8)
    ax.set_yticks(rows, [" ".join(group_names(group)) for group in groups])
    ax.set(xlim=(0, None), ylim=(len(groups) - 0.3, -0.7))  # the first on top
    finish(ax, "Drift over prediction", "")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return figure
