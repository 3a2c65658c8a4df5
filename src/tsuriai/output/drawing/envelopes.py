"""Plots of peak responses over the height, readable for one record or a thousand."""

from collections.abc import Mapping
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...base.errors import unknown
from ...base.phrases import Phrase
from ...base.results import FloatArray
from ...response.building_runs import Runs
from ...structure.kinds import angle_heights
from ...structure.limit_drifts import limit_drifts
from ...verification.verify import Verification
from ..tables.closed_form import wording_of
from ..tables.runs import record_names
from ..tables.screen import shortened
from ..tables.table import MM, angle
from .style import GREY, finish, line, one_legend, panels, storey_axis, styled

_MOST_CURVES = 20  # beyond this, bands stand for the runs
_MOST_MARKED_STOREYS = 30
_NAME_WIDTH = 48
_LIMIT_RED = "#C00000"
ENVELOPES = {
    "peak_displacement": "peak displacement [mm]",
    "drift_angle": "drift angle",
    "peak_acceleration": "peak acceleration [m/s²]",
    "shear_coefficient": "shear coefficient",
    "peak_overturning": "overturning moment [MN·m]",
    "ductility": "ductility",
}


def mark(symbol: str, storeys: int) -> str:
    """Return a marker, or none where so many storeys would hide the line."""
    return symbol if storeys <= _MOST_MARKED_STOREYS else ""


def _distinct_names(runs: Runs) -> list[str]:
    """Return each run's record, with its scale where a record is run more than once."""
    names = record_names(runs)
    return [
        f"{name} × {scale:.4g}" if names.count(name) > 1 else name
        for name, scale in zip(names, runs.batch.scale, strict=True)
    ]


def _draw_bands(ax: Axes, values: FloatArray, storeys: FloatArray) -> None:
    for percents, name, alpha in (((0, 100), "all records", 0.2), ((16, 84), "16–84 %", 0.45)):
        low, high = np.percentile(values, percents, axis=0)
        if len(storeys) == 1:  # a band needs some height to show
            low, high, rows = low.repeat(2), high.repeat(2), np.array([0.9, 1.1])
        else:
            rows = storeys
        ax.fill_betweenx(rows, low, high, color=GREY, alpha=alpha, lw=0, label=Phrase(name))


def over_height(ax: Axes, runs: Runs, values: FloatArray) -> None:
    """Draw a value by storey: a line for each run, or bands for many, and the envelope."""
    storeys, collapsed = storey_axis(ax, runs.building), runs.batch.collapsed
    look: dict[str, Any]
    if len(values) > _MOST_CURVES:
        if not collapsed.all():
            _draw_bands(ax, values[~collapsed], storeys)
        if collapsed.any():
            look = {"color": GREY, "linewidth": 0.7, "marker": mark("x", len(storeys))}
            drawn = ax.plot(values[collapsed][:_MOST_CURVES].T, storeys, **look)
            drawn[0].set_label(Phrase("at collapse"))
    else:
        for index, name in enumerate(_distinct_names(runs)):
            name = shortened(name, _NAME_WIDTH) + f" ({Phrase('collapse')})" * int(collapsed[index])
            look = line(index, marked=len(storeys) <= _MOST_MARKED_STOREYS)
            ax.plot(values[index], storeys, **look, linewidth=0.9, markersize=3, label=f" {name}")
    if len(values) > 1:
        look = {"color": "black", "alpha": 0.3, "linewidth": 4, "zorder": 1}
        marker = "o" if len(storeys) == 1 else ""
        ax.plot(np.fmax.reduce(values), storeys, marker=marker, label=Phrase("envelope"), **look)


def draw_predicted(ax: Axes, values: FloatArray, result: Verification) -> None:
    """Draw the closed form's values by storey."""
    name = wording_of(result.energy_method).name
    storeys = np.arange(1, len(values) + 1)
    ax.plot(
        values, storeys, color="black", linewidth=1.8, marker=mark("s", len(values)), label=name
    )


def draw_limits(ax: Axes, limits: FloatArray) -> None:
    """Draw a limit by storey, which is NaN where there is none."""
    if np.isfinite(limits).any():
        storeys = np.arange(1, len(limits) + 1)
        marker = "|" if np.isnan(limits).any() else mark("|", len(limits))
        name = Phrase("limit")
        ax.plot(limits, storeys, "--", color=_LIMIT_RED, lw=1.8, marker=marker, ms=11, label=name)


def _limit_drifts(runs: Runs) -> FloatArray:
    """Return the stated limits, or those that a verification found from a frame's members."""
    if isinstance(runs, Verification) and runs.building.planes:
        return runs.energy_method.limit_drift
    return limit_drifts(runs.building).drift


@styled
def drift_profile(ax: Axes, runs: Runs, *, lang: str = "en") -> None:
    """Draw the runs' peak drifts by storey, their envelope, the limit, and any prediction.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    runs : Runs or Verification
        The runs. More than 20 are drawn as percentile bands.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    over_height(ax, runs, MM * runs.batch.peak_drift)
    if isinstance(runs, Verification):
        draw_predicted(ax, MM * runs.batch.predicted_drift[0], runs)
    draw_limits(ax, MM * _limit_drifts(runs))
    ax.set_xlim(left=0)
    finish(ax, "peak drift [mm]", "storey")


def angle_axis(ax: Axes) -> None:
    """Mark the x axis in drift angles, such as 1/200."""
    ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda radians, _: angle(radians) or "0"))


def _draw_envelope(ax: Axes, runs: Runs, quantity: str, limits: FloatArray | None = None) -> None:
    if quantity == "drift_angle":
        height = angle_heights(runs.building)
        over_height(ax, runs, runs.batch.peak_drift / height)
        draw_limits(ax, _limit_drifts(runs) / height if limits is None else limits)
        angle_axis(ax)
    else:
        size = {"peak_displacement": MM, "peak_overturning": 0.001}.get(quantity, 1)
        over_height(ax, runs, size * runs.column(quantity))
        if limits is not None:
            draw_limits(ax, size * limits)
    ax.set_xlim(0, 1.05 * ax.get_xlim()[1])
    finish(ax, ENVELOPES[quantity], "storey")


@styled
def envelope(ax: Axes, runs: Runs, *, quantity: str = "drift_angle", lang: str = "en") -> None:
    """Draw one peak response over the height (最大応答値分布).

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    runs : Runs or Verification
        The runs. More than 20 are drawn as percentile bands.
    quantity : str, default "drift_angle"
        Or "peak_displacement", "peak_acceleration", "shear_coefficient", "peak_overturning" or
        "ductility".
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    if quantity not in ENVELOPES:
        raise unknown("quantity", quantity, ENVELOPES)
    _draw_envelope(ax, runs, quantity)


def stored_envelopes(runs: Runs) -> list[str]:
    """Return the quantities that the runs have; those from an older file lack some."""
    return [
        name for name in ENVELOPES if name == "drift_angle" or np.isfinite(runs.column(name)).any()
    ]


def draw_envelopes(
    axes: list[Axes], runs: Runs, limits: Mapping[str, FloatArray] | None = None
) -> None:
    """Draw every envelope on the first of `axes`, with one legend for them all."""
    for ax, quantity in zip(axes, stored_envelopes(runs), strict=False):
        _draw_envelope(ax, runs, quantity, (limits or {}).get(quantity))
    one_legend(cast(Figure, axes[0].figure))


@styled
def envelopes_figure(runs: Runs, limits: Mapping[str, FloatArray] | None = None) -> Figure:
    """Return the peak responses that a submission shows, side by side.

    `limits` has, under keys of ENVELOPES, limits by storey in rad, m and s. Without one for the
    drift angle, the model's own are drawn.
    """
    figure, axes = panels(len(stored_envelopes(runs)), 3, width=2.9, height=3.2)
    draw_envelopes(axes, runs, limits)
    return figure
