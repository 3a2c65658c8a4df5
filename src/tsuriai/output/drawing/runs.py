"""Plots of time histories."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.errors import InputError
from ...base.phrases import Phrase
from ...base.results import FloatArray, place_of_largest
from ...motion.record import label
from ...response.building_runs import Runs
from ...response.floor_spectra import FloorSpectra
from ...response.loops import Loop
from ...response.reruns import history_size, with_history
from ...response.runs import History, Response
from ...structure.building import Building
from ...structure.model_text import model_text
from ...structure.rules.own import are_all_defined
from ...structure.storey_names import storey_called
from ..tables.table import MM
from .envelopes import draw_envelopes, stored_envelopes
from .frames import elevation
from .style import BLUE, finish, line, panels, styled

_LONGEST_HISTORY = 3e6  # storey steps; a longer one would take gigabytes to draw
_MOST_FLOORS = 6


def _history(run: Response) -> History:
    if run.history is None:
        raise InputError("this run has no history; run it with histories=True.")
    return run.history


def _acting_drift(history: History) -> FloatArray:
    """Return the drift on which the storeys' forces act, which an older file holds as the whole."""
    return history.drift if np.isnan(history.shear_drift).all() else history.shear_drift


@styled
def energy_history(ax: Axes, run: Response, *, lang: str = "en") -> None:
    """Draw the input energy against time, and where it went.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    run : Response
        A run made with histories=True.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    history = _history(run)
    series = {"input energy": history.input, "damping energy": history.damping}
    for name, force in (
        ("frames' work", history.frame_force),
        ("dampers' work", history.damper_force),
        ("viscous devices' work", history.viscous_force),
    ):
        if np.nan_to_num(force).any():
            steps = (0.5 * (force[1:] + force[:-1]) * np.diff(_acting_drift(history), axis=0)).sum(
                axis=1
            )
            series[name] = np.append(0, np.cumsum(steps))
    for index, (name, values) in enumerate(series.items()):
        ax.plot(history.time, values, **line(index), label=Phrase(name))
    finish(ax, "time [s]", "energy [kN·m]", label(run.record, run.component))


@styled
def loops(ax: Axes, result: Response | Loop, *, storey: int = 1, lang: str = "en") -> None:
    """Draw force against drift, for one spring's loop or for a storey of a run (履歴曲線).

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    result : Response or Loop
        A run made with histories=True, or what `loop` returned.
    storey : int, default 1
        The run's storey, from 1.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    if isinstance(result, Loop):
        ax.plot(MM * result.drift, result.force, color=BLUE)
        finish(ax, "drift [mm]", "force [kN]")
        return
    _storey_loops(ax, result, storey)


def _storey_loops(
    ax: Axes, result: Response, storey: int, building: Building | None = None
) -> None:
    history = _history(result)
    if not 1 <= storey <= len(result.peak_drift):
        raise InputError(f"storey must be from 1 to {len(result.peak_drift)}, not {storey}.")
    is_isolator = building and building.storeys[storey - 1].isolation
    for index, (part, forces) in enumerate(
        (
            ("bearings" if is_isolator else "frame", history.frame_force),
            ("damper", history.damper_force),
            ("viscous devices", history.viscous_force),
        )
    ):
        if np.nan_to_num(forces[:, storey - 1]).any():
            drift, force = MM * _acting_drift(history)[:, storey - 1], forces[:, storey - 1]
            ax.plot(drift, force, **line(index), linewidth=0.7, label=Phrase(part))
    finish(ax, "drift [mm]", "force [kN]", storey_called(building, storey))


def largest_drift(runs: Runs) -> tuple[int, int]:
    """Return the run and the storey, from 0, of the largest drift."""
    drifts = runs.batch.peak_drift
    return place_of_largest(drifts)


def can_draw_history(runs: Runs) -> bool:
    """Return whether the history of the run with the largest drift is at hand and short enough."""
    can_be_had = bool(runs.histories) or are_all_defined(model_text(runs.building))
    return can_be_had and history_size(runs, largest_drift(runs)[0]) <= _LONGEST_HISTORY


def _draw_worst_history(energy_axes: Axes, loop_axes: Axes, runs: Runs) -> None:
    index, storey = largest_drift(runs)
    worst = with_history(runs, index)
    energy_history(energy_axes, worst)
    _storey_loops(loop_axes, worst, storey + 1, runs.building)


def _draw_floor_spectra(ax: Axes, spectra: Sequence[FloorSpectra], building: Building) -> None:
    """Draw the largest Sa of any record, for a few floors from the lowest to the roof."""
    largest = np.max([one.sa for one in spectra], axis=0)
    floors = np.unique(np.linspace(0, len(largest) - 1, _MOST_FLOORS).round().astype(int))
    for index, floor in enumerate(floors):
        name = storey_called(building, int(floor) + 1)
        look = line(index, marked=len(spectra[0].periods) < 12)
        ax.semilogx(spectra[0].periods, largest[floor], **look, label=name)
    ax.set_ylim(bottom=0)
    finish(ax, "period [s]", "floor spectrum Sa [m/s²]")


@styled
def histories_figure(runs: Runs) -> Figure:
    """Return the energies and loops of the run with the largest drift."""
    figure, (energy_axes, loop_axes) = panels(2, 2)
    _draw_worst_history(energy_axes, loop_axes, runs)
    return figure


@styled
def runs_figure(runs: Runs, spectra: Sequence[FloorSpectra]) -> Figure:
    """Return the envelopes, the history of the largest drift, and any floor spectra."""
    envelopes, with_loops = len(stored_envelopes(runs)), can_draw_history(runs)
    last, has_members = envelopes + 2 * with_loops, bool(runs.building.planes)
    figure, axes = panels(last + has_members + bool(spectra), 4, width=3.3, height=3.3)
    draw_envelopes(axes, runs)
    if with_loops:
        _draw_worst_history(axes[envelopes], axes[envelopes + 1], runs)
    if has_members:
        elevation(axes[last], runs)
    if spectra:
        _draw_floor_spectra(axes[-1], spectra, runs.building)
    return figure
