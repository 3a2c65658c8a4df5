"""Plots of results. Each function draws on a matplotlib Axes; `lang` is "en" or "ja"."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..closed_form import ductility_index as formula
from ..closed_form.code_spectrum import design_acceleration
from ..closed_form.energy_method import EnergyMethod
from ..errors import InputError, unknown
from ..motion.record import Record, label
from ..motion.spectra import Spectrum
from ..response.inelastic_spectra import InelasticSpectrum
from ..response.loops import Loop
from ..response.runs import History, Response, Runs
from ..results import shown_fields
from ..structure.building import Building, spring_values
from ..verification.campaigns.ida import Ida, curves
from ..verification.comparison import FACTORS
from ..verification.cycles import Cycles
from ..verification.ductility import DuctilityStudy
from ..verification.verify import Verification
from .style import BLUE, GREY, RED, finish, line, styled
from .tables.campaigns import intensity_heading
from .tables.table import MM
from .words import say

_MOST_LINES = 300
_SPECTRUM_NAMES = {"sd": "Sd", "sv": "Sv", "sa": "Sa", "psv": "pSv", "psa": "pSa", "ve": "VE"}


def _storeys(ax: Axes, count: int) -> Any:
    ax.set_ylim(0.5, count + 0.5)
    ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return np.arange(1, count + 1)


def _history(run: Response) -> History:
    if run.history is None:
        raise InputError("this run has no history; run it with histories=True.")
    return run.history


@styled
def drift_profile(ax: Axes, runs: Runs, *, lang: str = "en") -> None:
    """Draw each run's peak drifts, their mean, the limit, and a verification's prediction."""
    drifts, fell = MM * runs.column("peak_drift"), runs.column("collapsed")
    storeys = _storeys(ax, drifts.shape[1])
    for name, rows, mark in (
        ("each record", drifts[~fell], "."),
        ("at collapse", drifts[fell], "x"),
    ):
        if len(rows):
            drawn = ax.plot(rows[:_MOST_LINES].T, storeys, color=GREY, linewidth=0.7, marker=mark)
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
def factors(ax: Axes, result: Verification, *, lang: str = "en") -> None:
    """Draw the three factors by storey, as geometric means over the records."""
    storeys = _storeys(ax, len(result.summary.mean_ratio))
    ax.axvline(1, color="black", linewidth=0.8)
    for index, name in enumerate(FACTORS):
        values = getattr(result.summary.factors, name)
        ax.plot(values, storeys, **line(index + 2, marked=True), label=say(name, lang))
    finish(ax, "factor (above 1 is unsafe)", "storey", lang)


@styled
def demand_capacity(ax: Axes, result: EnergyMethod, *, lang: str = "en") -> None:
    """Draw each storey's demand over capacity, for every check that has a limit."""
    storeys = _storeys(ax, len(result.ai))
    ax.axvline(1, color="black", linewidth=0.8)
    for index, part in enumerate(("frame", "damper", "rare")):
        usage = getattr(result, f"{part}_usage")
        if np.isfinite(usage).any():
            look = line(index, marked=True)
            ax.plot(usage, storeys, **look, clip_on=False, label=say(f"{part} usage", lang))
    ax.set_xlim(0, max(1.1, ax.get_xlim()[1]))
    finish(ax, "demand over capacity", "storey", lang)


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


@styled
def record(ax: Axes, motion: Record, *, lang: str = "en") -> None:
    """Draw a record's acceleration."""
    ax.plot(motion.time, motion.acceleration, color=BLUE, linewidth=0.5)
    finish(ax, "time [s]", "acceleration [m/s²]", lang, label(motion.name, motion.component))


@styled
def spectra(
    ax: Axes,
    results: Sequence[Spectrum | InelasticSpectrum],
    *,
    quantity: str = "psv",
    site: Building | None = None,
    lang: str = "en",
) -> None:
    """Draw one quantity of each spectrum. Elastic ones get the code's very rare spectrum too.

    That is for the soil of the building `site`, and otherwise for the bedrock.
    """
    units = {field.name: field.metadata.get("unit") for field in shown_fields(results[0])}
    if units.get(quantity) is None:
        raise unknown(
            "quantity", quantity, [key for key, unit in units.items() if unit is not None]
        )
    dampings = {result.damping.flat[0] for result in results if isinstance(result, Spectrum)}
    for index, result in enumerate(results[:_MOST_LINES]):
        name = label(result.name, result.component)
        if isinstance(result, Spectrum) and len(dampings) > 1:
            name += f", h = {result.damping.flat[0]:g}"
        look = line(index, marked=result.periods.size < 12)
        ax.loglog(result.periods, getattr(result, quantity), **look, linewidth=1, label=f" {name}")
    power = {"sa": 0, "psa": 0, "sv": 1, "psv": 1, "sd": 2}.get(quantity)
    if dampings and power is not None:
        periods = np.geomspace(results[0].periods.min(), results[0].periods.max(), 200)
        soil, zone, gs = None, 1.0, None
        if site:
            soil, zone, gs = (getattr(site.energy_method, key) for key in ("soil", "zone", "gs"))
        code = design_acceleration(periods, "very-rare", soil, zone, gs)
        name = say("code, very rare" if soil or gs else "code, very rare, bedrock", lang)
        ax.loglog(
            periods, code * (periods / (2 * np.pi)) ** power, "k", linewidth=2, label=f" {name}"
        )
    name = _SPECTRUM_NAMES.get(quantity, quantity.replace("_", " "))
    finish(ax, "period [s]", f"{name} [{units[quantity]}]" if units[quantity] else name, lang)


@styled
def ve_over_sv(ax: Axes, result: Cycles, *, lang: str = "en") -> None:
    """Draw VE/Sv by period, beside the 1.75 of a standard motion."""
    for index, row in enumerate(result.records):
        ax.plot(
            result.periods, row.by_period, **line(index), label=f" {label(row.name, row.component)}"
        )
    ax.axhline(1.75, color="black", linewidth=2, label=" " + say("standard motion", lang))
    finish(ax, "period [s]", "VE(h = 0.10) / Sv(h = 0.05)", lang)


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
    angles = curves(result._columns, result.column("intensity")[: len(summary.intensities)])
    ax.plot(angles[:_MOST_LINES].T, summary.intensities, color=GREY, linewidth=0.5)
    for index, percent in enumerate((50, 16, 84)):
        curve = getattr(summary, f"angle_{percent}")
        ax.plot(curve, summary.intensities, **line(index), linewidth=2, label=f"{percent} %")
    if np.isfinite(summary.energy_method_intensity):
        name = say("the energy method fails", lang)
        ax.axhline(summary.energy_method_intensity, color="black", linestyle=":", label=name)
    ax.set(xlim=(0, None), ylim=(0, None))
    finish(ax, "largest drift angle [rad]", intensity_heading(summary.measure), lang)
