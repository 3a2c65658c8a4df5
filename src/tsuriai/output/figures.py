"""The figure that each command draws with --plot."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..motion.record import Record, label
from ..motion.simulation import Wave
from ..motion.spectra import Spectrum, spectrum
from ..response.buildings import run
from ..response.runs import Response, Runs
from ..structure.pushover import StoreyFit
from ..structure.spring import skeleton_force
from ..verification.campaigns.ida import Ida
from ..verification.campaigns.study import StudySummary
from ..verification.cyclic_fit import CyclicFit
from ..verification.retrofit import Retrofit
from ..verification.rules import RuleComparison
from ..verification.verify import Verification
from . import plots
from .style import BLUE, GREY, RED, finish, line, panels, styled
from .tables.campaigns import intensity_heading
from .tables.table import MM
from .words import say

_MOST_RECORDS = 12


@styled
def single(draw: Callable[..., None], result: Any, **options: Any) -> Figure:
    """Return a figure of one plot."""
    figure, (ax,) = panels(1, 1, 6.4, 4.2)
    draw(ax, result, **options)
    return figure


def _with_history(runs: Runs, index: int) -> Response:
    """Return a run with its history, running it again if that was not kept."""
    if runs[index].history:
        return runs[index]
    return run(
        runs.building, runs.records[index], step=runs[index].step, beta=runs.beta, histories=True
    )


def _largest(runs: Runs) -> tuple[int, int]:
    """Return the run and the storey, from 0, of the largest drift."""
    drifts = runs.column("peak_drift")
    return divmod(int(drifts.argmax()), drifts.shape[1])


@styled
def verification(result: Verification, lang: str = "en") -> Figure:
    """Return the drifts beside the prediction, and the factors between them."""
    figure, axes = panels(2, 2, height=3.8)
    plots.drift_profile(axes[0], result, lang=lang)
    plots.factors(axes[1], result, lang=lang)
    return figure


@styled
def histories(runs: Runs, lang: str = "en", *, profile: bool = False) -> Figure:
    """Return the energies and loops of the run with the largest drift."""
    figure, axes = panels(2 + profile, 3)
    index, storey = _largest(runs)
    worst = _with_history(runs, index)
    if profile:
        plots.drift_profile(axes[0], runs, lang=lang)
    plots.energy_history(axes[-2], worst, lang=lang)
    plots.loops(axes[-1], worst, storey=storey + 1, lang=lang)
    return figure


@styled
def records(motions: Sequence[Record], lang: str = "en") -> Figure:
    """Return the first records' accelerations."""
    figure, axes = panels(min(len(motions), _MOST_RECORDS), 2, height=1.9)
    for ax, motion in zip(axes, motions, strict=False):
        plots.record(ax, motion, lang=lang)
    return figure


@styled
def wave(result: Wave) -> Figure:
    """Return a simulated wave, and its spectrum on the target."""
    figure, (left, right) = panels(2, 2)
    plots.record(left, result.record)
    right.loglog(result.periods, result.target, "k", linewidth=2, label="target")
    right.loglog(
        result.periods, spectrum(result.record, result.periods).sa, color=RED, label="wave"
    )
    finish(right, "period [s]", "Sa [m/s²]")
    return figure


@styled
def spectra(results: Sequence[Any], **options: Any) -> Figure:
    """Return the four main quantities of elastic or inelastic spectra."""
    quantities = "sa", "psv", "sd", "ve"
    if not isinstance(results[0], Spectrum):
        constant_strength = np.ptp(results[0].strength) == 0
        quantities = "ductility" if constant_strength else "strength", "sd", "ve", "cycles"
    figure, axes = panels(4, 2)
    for ax, quantity in zip(axes, quantities, strict=True):
        plots.spectra(ax, results, quantity=quantity, **options)
        if ax is not axes[0] and ax.get_legend():
            ax.get_legend().remove()
    return figure


@styled
def rules(result: RuleComparison) -> Figure:
    """Return each rule's loops, for the record and storey of the reference's largest drift."""
    figure, axes = panels(len(result.rules), 3, 3.2, 2.8)
    index, storey = _largest(result.rules[0].runs)
    for ax, effect in zip(axes, result.rules, strict=True):
        ax.sharex(axes[0])
        ax.sharey(axes[0])
        plots.loops(ax, _with_history(effect.runs, index), storey=storey + 1)
        ax.set_title(effect.rule)
    record = result.rules[0].runs.records[index]
    figure.suptitle(f"{label(record.name, record.component)}, storey {storey + 1}")
    return figure


@styled
def pushover(fits: Sequence[StoreyFit]) -> Figure:
    """Return each storey's curves with the springs fitted to them."""
    figure, axes = panels(len(fits), 3, 3.4, 2.8)
    for number, (ax, fit) in enumerate(zip(axes, fits, strict=True), 1):
        drift, damper = fit.curve["drift"], fit.curve.get("damper_shear", 0)
        fine = np.linspace(0, fit.limit_drift, 400)
        parts = (("frame", fit.frame, fit.curve["shear"] - damper), ("damper", fit.damper, damper))
        for index, (name, spring, shear) in enumerate(parts):
            if spring:
                ax.plot(MM * drift, shear, color=GREY, linewidth=3, alpha=0.6)
                ax.plot(MM * fine, skeleton_force(spring, fine), **line(index), label=f"{name} fit")
        ax.axvline(MM * fit.limit_drift, color="black", linestyle=":", label=fit.limited_by)
        finish(ax, "drift [mm]", "shear [kN]", title=f"storey {number}")
    return figure


@styled
def cyclic(fit: CyclicFit) -> Figure:
    """Return the test with its envelope and skeletons, and with the best rule's loops."""
    figure, (left, right, damping) = panels(3, 3)
    for ax in (left, right):
        ax.plot(MM * fit.drift, fit.force, color=GREY, linewidth=0.5, label="test")
    left.plot(MM * fit.envelope[0], fit.envelope[1], "k", linewidth=0.8, label="envelope")
    drift = np.linspace(-fit.limit_drift, fit.limit_drift, 801)
    for index, spring in enumerate(filter(None, (fit.bilinear, fit.trilinear))):
        force = np.sign(drift) * skeleton_force(spring, np.abs(drift))
        left.plot(MM * drift, force, **line(index), label=spring.rule)
    right.plot(MM * fit.drift, fit.best_force, color=BLUE, linewidth=0.6, label=fit.best.rule)
    for ax in (left, right):
        finish(ax, "drift [mm]", "force [kN]")
    damping.plot(MM * fit.amplitude, fit.heq, "o", color=BLUE)
    finish(damping, "amplitude [mm]", "heq")
    return figure


@styled
def retrofit(result: Retrofit) -> Figure:
    """Return the designs' dampers and drifts."""
    figure, (forces, drifts) = panels(2, 2)
    storeys = np.arange(1, len(result.sized.peak_drift) + 1)
    for index, (name, design) in enumerate(
        (("sized", result.sized), ("corrected", result.corrected))
    ):
        if design:
            forces.plot(design.damper_force, storeys, **line(index, marked=True), label=name)
            drifts.plot(MM * design.peak_drift, storeys, **line(index, marked=True), label=name)
    drifts.plot(MM * result.linearisation.target_drift, storeys, "k:|", label="target")
    for ax, heading in ((forces, "damper strength [kN]"), (drifts, "peak drift [mm]")):
        ax.yaxis.get_major_locator().set_params(integer=True)
        finish(ax, heading, "storey")
    return figure


@styled
def ida(result: Ida, lang: str = "en") -> Figure:
    """Return the curves and the fragilities."""
    from scipy.special import ndtr

    figure, (left, right) = panels(2, 2, height=3.8)
    plots.ida_curves(left, result, lang=lang)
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
def study(summary: StudySummary, lang: str = "en") -> Figure:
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
