"""Plots of records, spectra and simulated waves."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.errors import unknown
from ...base.results import declared, shown_fields
from ...motion.code_spectrum import design_acceleration
from ...motion.record import Record, label
from ...motion.simulation.rating import Wave
from ...motion.spectra import Spectrum
from ...response.inelastic_spectra import InelasticSpectrum
from ...structure.building import Building
from ...studies.cycles import Cycles
from ..words import say
from .style import BLUE, MOST_LINES, RED, finish, line, panels, styled

_SPECTRUM_NAMES = {"sd": "Sd", "sv": "Sv", "sa": "Sa", "psv": "pSv", "psa": "pSa", "ve": "VE"}


_MOST_RECORDS = 12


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
    units = {
        field.name: declared(field).unit for field in shown_fields(results[0]) if field.metadata
    }
    if units.get(quantity) is None:
        raise unknown(
            "quantity", quantity, [key for key, unit in units.items() if unit is not None]
        )
    dampings = {result.damping.flat[0] for result in results if isinstance(result, Spectrum)}
    for index, result in enumerate(results[:MOST_LINES]):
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
def records_figure(motions: Sequence[Record], lang: str = "en") -> Figure:
    """Return the first records' accelerations."""
    figure, axes = panels(min(len(motions), _MOST_RECORDS), 2, height=1.9)
    for ax, motion in zip(axes, motions, strict=False):
        record(ax, motion, lang=lang)
    return figure


@styled
def wave_figure(result: Wave) -> Figure:
    """Return a simulated wave, and its spectrum on the target."""
    figure, (left, right) = panels(2, 2)
    record(left, result.record)
    right.loglog(result.periods, result.target, "k", linewidth=2, label="target")
    right.loglog(result.periods, result.spectrum, color=RED, label="wave")
    finish(right, "period [s]", "pSa [m/s²]" if result.pseudo else "Sa [m/s²]")
    return figure


@styled
def spectra_figure(results: Sequence[Any], **options: Any) -> Figure:
    """Return the four main quantities of elastic or inelastic spectra."""
    quantities = "sa", "psv", "sd", "ve"
    if not isinstance(results[0], Spectrum):
        constant_strength = np.ptp(results[0].strength) == 0
        quantities = "ductility" if constant_strength else "strength", "sd", "ve", "cycles"
    figure, axes = panels(4, 2)
    for ax, quantity in zip(axes, quantities, strict=True):
        spectra(ax, results, quantity=quantity, **options)
        if ax is not axes[0] and ax.get_legend():
            ax.get_legend().remove()
    return figure
