"""Plots of records, spectra and simulated waves."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.errors import unknown
from ...base.phrases import Phrase
from ...base.results import FloatArray, declared, shown_fields
from ...motion.batches import percentiles
from ...motion.code_spectrum import design_acceleration
from ...motion.measures import STANDARD_VE_OVER_SV
from ...motion.record import Record, label
from ...motion.simulation.rating import Wave
from ...motion.spectra import Spectrum
from ...response.inelastic_spectra import InelasticSpectrum
from ...structure.building import Building
from ...studies.cycles import Cycles
from ..tables.screen import shortened
from .style import BLUE, MOST_LINES, RED, finish, line, one_legend, panels, styled

AnySpectrum = Spectrum | InelasticSpectrum

_SPECTRUM_NAMES = {"sd": "Sd", "sv": "Sv", "sa": "Sa", "psv": "pSv", "psa": "pSa", "ve": "VE"}
_POWERS_OF_PERIOD = {"sa": 0, "psa": 0, "sv": 1, "psv": 1, "sd": 2}  # from Sa to the quantity
MOST_RECORDS = 12  # that get a panel each
_MOST_IN_A_REPORT = 20  # lines, under which the legend stands
_MOST_NAMED = 11  # lines in a legend, beside the one that they are compared with


@styled
def record(ax: Axes, motion: Record, *, lang: str = "en") -> None:
    """Draw a record's acceleration against time.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    motion : Record
        The ground motion.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    ax.plot(motion.time, motion.acceleration, color=BLUE, linewidth=0.5)
    finish(
        ax, "time [s]", "acceleration [m/s²]", shortened(label(motion.name, motion.component), 48)
    )


def _band(ax: Axes, periods: FloatArray, curves: list[FloatArray], index: int, note: str) -> None:
    """Draw many curves as their median, their 16th to 84th percentiles, and their whole range."""
    least, low, median, high, most = percentiles(curves, [0, 16, 50, 84, 100])
    colour = line(index)["color"]
    name = Phrase("median of {count} records", count=f"{len(curves):,}")
    ax.plot(periods, median, **line(index, marked=periods.size < 12), label=f" {name}{note}")
    for bottom, top, alpha, words in (
        (low, high, 0.25, "16th to 84th percentile"),
        (least, most, 0.08, "whole range"),
    ):
        named = f" {Phrase(words)}" if index == 0 else ""
        ax.fill_between(periods, bottom, top, color=colour, alpha=alpha, linewidth=0, label=named)


def _settings(result: AnySpectrum) -> tuple[str, ...]:
    """Return the damping, and the ductility or strength that a spectrum holds constant."""
    damping = f", h = {np.ravel(result.damping)[0]:g}"
    if isinstance(result, Spectrum):
        return (damping,)
    if np.ptp(result.strength) == 0:
        return damping, f", Qy/W = {result.strength[0]:g}"
    return damping, f", μ = {percentiles(result.ductility, [50])[0]:.2g}"


def _spectrum_curves(
    ax: Axes, results: Sequence[AnySpectrum], quantity: str, most: int = _MOST_NAMED
) -> None:
    """Draw a line a spectrum, or with too many of them a band for each kind of oscillator."""
    settings = [_settings(result) for result in results]
    shared = set(settings[0]).intersection(*settings)
    notes = ["".join(part for part in own if part not in shared) for own in settings]
    periods = results[0].periods
    is_many = len(results) > most and len(results) >= 4 * len(set(notes))
    if is_many and all(np.array_equal(result.periods, periods) for result in results):
        for index, note in enumerate(dict.fromkeys(notes)):
            alike = [result for result, own in zip(results, notes, strict=True) if own == note]
            _band(ax, periods, [getattr(result, quantity) for result in alike], index, note)
        return
    for index, result in enumerate(results[:MOST_LINES]):
        name = label(result.name, result.component) + notes[index]
        look = line(index, marked=result.periods.size < 12)
        ax.plot(result.periods, getattr(result, quantity), **look, linewidth=1, label=f" {name}")


def _code_curve(
    ax: Axes, span: FloatArray, quantity: str, site: Building | None, level: str
) -> None:
    """Draw the code's rare or very rare spectrum over the span of some periods."""
    periods = np.geomspace(span.min(), span.max(), 200)
    soil, zone, gs = None, 1.0, None
    if site:
        soil, zone, gs = site.energy_method.soil, site.energy_method.zone, site.energy_method.gs
    code = design_acceleration(periods, level, soil, zone, gs)
    code *= (periods / (2 * np.pi)) ** _POWERS_OF_PERIOD[quantity]
    if level == "rare":
        name = Phrase("code, rare" if soil or gs else "code, rare, bedrock")
    else:
        name = Phrase("code, very rare" if soil or gs else "code, very rare, bedrock")
    ax.plot(periods, code, "k", linewidth=2, label=f" {name}")


def _main_quantity(result: AnySpectrum) -> str:
    if isinstance(result, Spectrum):
        return "psv"
    return "ductility" if np.ptp(result.strength) == 0 else "strength"


@styled
def spectra(
    ax: Axes,
    results: AnySpectrum | Sequence[AnySpectrum],
    *,
    quantity: str | None = None,
    site: Building | None = None,
    lang: str = "en",
) -> None:
    """Draw one quantity of some spectra; of a dozen or more, their median and percentiles.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    results : Spectrum or InelasticSpectrum, or several
        The spectra. Elastic ones are drawn beside the code's very rare spectrum.
    quantity : str, optional
        The field to draw, such as "sa", "sd" or "ve". By default it is "psv", or of inelastic
        spectra the "strength" or "ductility" that was found.
    site : Building, optional
        The model for whose soil the code's spectrum is drawn; by default it is the bedrock's.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    results = [results] if isinstance(results, AnySpectrum) else results
    quantity = quantity or _main_quantity(results[0])
    units = {
        field.name: declared(field).unit
        for field in shown_fields(results[0])
        if isinstance(getattr(results[0], field.name), np.ndarray)
    }
    if quantity not in units:
        raise unknown("quantity", quantity, units)
    ax.set(xscale="log", yscale="log")
    _spectrum_curves(ax, results, quantity)
    if isinstance(results[0], Spectrum) and quantity in _POWERS_OF_PERIOD:
        _code_curve(ax, results[0].periods, quantity, site, "very-rare")
    name = _SPECTRUM_NAMES.get(quantity, quantity.replace("_", " "))
    finish(ax, "period [s]", f"{name} [{units[quantity]}]" if units[quantity] else name)


@styled
def ve_over_sv(ax: Axes, result: Cycles, *, lang: str = "en") -> None:
    """Draw VE/Sv by period, beside the 1.75 of a standard motion.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    result : Cycles
        What `cycles` returned. A dozen records or more are drawn as their median and percentiles.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    if len(result.records) > _MOST_NAMED:
        _band(ax, result.periods, [row.by_period for row in result.records], 0, "")
    else:
        for index, row in enumerate(result.records):
            name = label(row.name, row.component)
            ax.plot(result.periods, row.by_period, **line(index), label=f" {name}")
    standard = f" {Phrase('standard motion')}"
    ax.axhline(STANDARD_VE_OVER_SV, color="black", linewidth=2, label=standard)
    finish(ax, "period [s]", "VE(h = 0.10) / Sv(h = 0.05)")


@styled
def records_figure(motions: Sequence[Record]) -> Figure:
    """Return the first records' accelerations."""
    figure, axes = panels(min(len(motions), MOST_RECORDS), 2, height=1.6)
    for ax, motion in zip(axes, motions, strict=False):
        record(ax, motion)
    if len(motions) > MOST_RECORDS:
        title = "The first {shown} of {count} records"
        figure.suptitle(
            str(Phrase(title, shown=MOST_RECORDS, count=f"{len(motions):,}")), fontsize=10
        )
    return figure


@styled
def level_spectra_figure(results: Sequence[Spectrum], site: Building, level: str) -> Figure:
    """Return records' pSa and pSv, beside the code's "rare" or "very-rare" spectrum at a site."""
    figure, axes = panels(2, 2, height=3.2)
    for ax, quantity, heading in zip(
        axes, ("psa", "psv"), ("pSa [m/s²]", "pSv [m/s]"), strict=True
    ):
        ax.set(xscale="log", yscale="log")
        _spectrum_curves(ax, results, quantity, most=_MOST_IN_A_REPORT)
        _code_curve(ax, results[0].periods, quantity, site, level)
        finish(ax, "period [s]", heading)
    one_legend(figure)
    return figure


@styled
def wave_figure(result: Wave) -> Figure:
    """Return a simulated wave, and its spectrum on the target."""
    figure, (left, right) = panels(2, 2)
    record(left, result.record)
    right.loglog(result.periods, result.target, "k", linewidth=2, label=Phrase("target"))
    right.loglog(result.periods, result.spectrum, color=RED, label=Phrase("wave"))
    finish(right, "period [s]", "pSa [m/s²]" if result.pseudo else "Sa [m/s²]")
    return figure


@styled
def spectra_figure(results: Sequence[AnySpectrum]) -> Figure:
    """Return the four main quantities of elastic or inelastic spectra."""
    quantities = "sa", "psv", "sd", "ve"
    if not isinstance(results[0], Spectrum):
        quantities = _main_quantity(results[0]), "sd", "ve", "cycles"
    figure, axes = panels(4, 2)
    for ax, quantity in zip(axes, quantities, strict=True):
        spectra(ax, results, quantity=quantity)
        if ax is not axes[0] and (legend := ax.get_legend()):
            legend.remove()
    return figure
