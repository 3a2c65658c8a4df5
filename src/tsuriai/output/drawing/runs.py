"""Plots of time histories."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.errors import InputError
from ...motion.record import label
from ...response.buildings import run
from ...response.loops import Loop
from ...response.runs import History, Response, Runs
from ...structure.building import spring_values
from ...verification.verify import Verification
from ..tables.table import MM
from ..words import say
from .style import BLUE, GREY, MOST_LINES, RED, finish, line, panels, storey_axis, styled


def _history(run: Response) -> History:
    if run.history is None:
        raise InputError("this run has no history; run it with histories=True.")
    return run.history


@styled
def drift_profile(ax: Axes, runs: Runs, *, lang: str = "en") -> None:
    """Draw each run's peak drifts, their mean, the limit, and a verification's prediction."""
    drifts, fell = MM * runs.batch.peak_drift, runs.batch.collapsed
    storeys = storey_axis(ax, drifts.shape[1])
    for name, rows, mark in (
        ("each record", drifts[~fell], "."),
        ("at collapse", drifts[fell], "x"),
    ):
        if len(rows):
            drawn = ax.plot(rows[:MOST_LINES].T, storeys, color=GREY, linewidth=0.7, marker=mark)
            drawn[0].set_label(say(name, lang))
    if not fell.all():
        ax.plot(drifts[~fell].mean(axis=0), storeys, "o-", color=BLUE, label=say("mean", lang))
    if isinstance(runs, Verification):
        predicted = MM * runs.energy_method.peak_drift
        ax.plot(predicted, storeys, "s--", color=RED, label=say("energy method", lang))
    limits = MM * spring_values(runs.building, "frame", "limit_drift")
    if np.isfinite(limits).any():
        ax.plot(limits, storeys, ":", color="black", marker="|", ms=9, label=say("limit", lang))
    ax.set_xlim(left=0)
    finish(ax, "peak drift [mm]", "storey", lang)


@styled
def energy_history(ax: Axes, run: Response, *, lang: str = "en") -> None:
    """Draw the input energy against time, and where it went."""
    history = _history(run)
    series = {"input energy": history.input, "damping energy": history.damping}
    for name, force in (
        ("frames' work", history.frame_force),
        ("dampers' work", history.damper_force),
    ):
        if force.any():
            steps = (0.5 * (force[1:] + force[:-1]) * np.diff(history.drift, axis=0)).sum(axis=1)
            series[name] = np.append(0, np.cumsum(steps))
    for index, (name, values) in enumerate(series.items()):
        ax.plot(history.time, values, **line(index), label=say(name, lang))
    finish(ax, "time [s]", "energy [kN·m]", lang, label(run.record, run.component))


@styled
def loops(ax: Axes, result: Response | Loop, *, storey: int = 1, lang: str = "en") -> None:
    """Draw force against drift, for a loop or for a storey (from 1) of a run with its history."""
    if isinstance(result, Loop):
        ax.plot(MM * result.drift, result.force, color=BLUE)
        finish(ax, "drift [mm]", "force [kN]", lang)
        return
    history = _history(result)
    if not 1 <= storey <= len(result.peak_drift):
        raise InputError(f"storey must be from 1 to {len(result.peak_drift)}, not {storey}.")
    for index, (part, forces) in enumerate(
        (("frame", history.frame_force), ("damper", history.damper_force))
    ):
        if forces[:, storey - 1].any():
            drift, force = MM * history.drift[:, storey - 1], forces[:, storey - 1]
            ax.plot(drift, force, **line(index), linewidth=0.7, label=say(part, lang))
    finish(ax, "drift [mm]", "force [kN]", lang, f"{say('storey', lang)} {storey}")


def with_history(runs: Runs, index: int) -> Response:
    """Return a run with its history, running it again if that was not kept."""
    if runs[index].history:
        return runs[index]
    return run(
        runs.building, runs.records[index], step=runs[index].step, beta=runs.beta, histories=True
    )


def largest_drift(runs: Runs) -> tuple[int, int]:
    """Return the run and the storey, from 0, of the largest drift."""
    drifts = runs.batch.peak_drift
    return divmod(int(drifts.argmax()), drifts.shape[1])


@styled
def histories_figure(runs: Runs, lang: str = "en", *, profile: bool = False) -> Figure:
    """Return the energies and loops of the run with the largest drift."""
    figure, axes = panels(2 + profile, 3)
    index, storey = largest_drift(runs)
    worst = with_history(runs, index)
    if profile:
        drift_profile(axes[0], runs, lang=lang)
    energy_history(axes[-2], worst, lang=lang)
    loops(axes[-1], worst, storey=storey + 1, lang=lang)
    return figure
