"""Plots of the pushover of a frame of members."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.errors import InputError
from ...base.phrases import Phrase
from ...structure.arrays import heights
from ...structure.limit_table import MOTIONS
from ...structure.storey_names import storey_names
from ...verification.pushover_result import Pushover
from ..tables.table import MM
from .style import GREY, finish, line, panels, storey_axis, styled

_MOST_LABELS = 12


@styled
def pushover(ax: Axes, result: Pushover, *, lang: str = "en") -> None:
    """Draw each storey's shear against its drift, with its limit under each kind of motion.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    result : Pushover
        What `pushover` returned.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    if not isinstance(result, Pushover):
        raise InputError("give the result of pushover.")
    names, every = storey_names(result.building), -(-len(result.storeys) // _MOST_LABELS)
    points = np.zeros((len(MOTIONS), len(result.storeys), 2))
    right = 1.25 * max(limit.limit_drift for own in result.storeys for limit in own.limits)
    for index, storey in enumerate(result.storeys):
        curves = {own.direction: result.pushes[own.direction][index] for own in storey.limits}
        for curve in curves.values():
            ax.plot(MM * curve.drift, curve.shear, color=GREY, linewidth=1)
        if index % every == 0:
            last = min(storey.drift.max(), right)
            place = MM * last, np.interp(last, np.maximum.accumulate(storey.drift), storey.shear)
            ax.annotate(names[index], place, (3, 0), textcoords="offset points", va="center")
        for row, limit in enumerate(storey.limits[: len(MOTIONS)]):
            curve = curves[limit.direction]
            shear = np.interp(limit.limit_drift, np.maximum.accumulate(curve.drift), curve.shear)
            points[row, index] = MM * limit.limit_drift, shear
    for row, motion in enumerate(MOTIONS):
        look: dict[str, Any] = line(row, marked=True) | {"linestyle": ""}
        ax.plot(*points[row].T, **look, label=Phrase(motion))
    ax.set_xlim(0, MM * right)
    ax.set_ylim(bottom=0)
    finish(ax, "storey drift [mm]", "storey shear [kN]")


def _limit_angles(ax: Axes, result: Pushover) -> None:
    numbers, height = storey_axis(ax, result.building), heights(result.building)
    for row, motion in enumerate(MOTIONS):
        drifts = [storey.limits[row].limit_drift for storey in result.storeys]
        ax.plot(drifts / height, numbers, **line(row, marked=True), label=Phrase(motion))
    ax.set_xlim(left=0)
    finish(ax, "limit drift angle [rad]", "storey")


@styled
def pushover_figure(result: Pushover) -> Figure:
    """Return the storeys' curves with their limits, and those limits as drift angles."""
    figure, (curves, angles) = panels(2, 2, 4.8, 4.2)
    pushover(curves, result)
    _limit_angles(angles, result)
    return figure
