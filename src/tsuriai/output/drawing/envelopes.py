"""Plots of peak responses over the height, readable for one record or a thousand."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...base.errors import unknown
from ...base.phrases import Phrase
from ...base.results import BoolArray, FloatArray
from ...response.runs import Runs
from ...structure.kinds import angle_heights
from ...structure.limit_drifts import limit_drifts
from ...verification.verify import Verification
from ..tables.table import MM, angle
from .style import BLUE, GREY, RED, finish, legend_below, panels, storey_axis, styled

_MOST_CURVES = 20  # beyond this, bands stand for the runs
_MOST_MARKED_STOREYS = 30
ENVELOPES = {
    "peak_displacement": "peak displacement [mm]",
    "drift_angle": "drift angle",
    "peak_acceleration": "peak acceleration [m/s²]",
    "shear_coefficient": "shear coefficient",
    "peak_overturning": "overturning moment [MN·m]",
}


def mark(symbol: str, storeys: int) -> str:
    """Return a marker, or none where so many storeys would hide the line."""
    return symbol if storeys <= _MOST_MARKED_STOREYS else ""


def over_height(ax: Axes, values: FloatArray, collapsed: BoolArray) -> None:
    """Draw a value of each run by storey, as curves or as percentile bands, and their mean."""
    storeys, stood = storey_axis(ax, values.shape[1]), values[~collapsed]
    if len(stood) > _MOST_CURVES:
        for percents, name, alpha in (((0, 100), "all records", 0.2), ((16, 84), "16–84 %", 0.45)):
            low, high = np.percentile(stood, percents, axis=0)
            if len(storeys) == 1:  # a band needs some height to show
                low, high, rows = low.repeat(2), high.repeat(2), np.array([0.9, 1.1])
            else:
                rows = storeys
            ax.fill_betweenx(rows, low, high, color=GREY, alpha=alpha, lw=0, label=Phrase(name))
    for name, curves, symbol in (
        ("each record", stood if 1 < len(stood) <= _MOST_CURVES else stood[:0], "."),
        ("at collapse", values[collapsed][:_MOST_CURVES], "x"),
    ):
        if len(curves):
            marker = mark(symbol, len(storeys))
            drawn = ax.plot(curves.T, storeys, color=GREY, linewidth=0.7, marker=marker)
            drawn[0].set_label(Phrase(name))
    if len(stood):
        mean = Phrase("mean" if len(stood) > 1 else "run")
        ax.plot(stood.mean(axis=0), storeys, marker=mark("o", len(storeys)), color=BLUE, label=mean)


def draw_predicted(ax: Axes, values: FloatArray, result: Verification) -> None:
    """Draw the closed form's values by storey."""
    name = Phrase("Notification 2009" if result.energy_method.isolation else "energy method")
    storeys = np.arange(1, len(values) + 1)
    ax.plot(values, storeys, "--", marker=mark("s", len(values)), color=RED, label=name)


def _draw_limits(ax: Axes, limits: FloatArray) -> None:
    if np.isfinite(limits).any():
        storeys, marker = np.arange(1, len(limits) + 1), mark("|", len(limits))
        ax.plot(limits, storeys, ":", color="black", marker=marker, ms=9, label=Phrase("limit"))


@styled
def drift_profile(ax: Axes, runs: Runs, *, lang: str = "en") -> None:
    """Draw the runs' peak drifts by storey, their mean, the limit, and any prediction.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    runs : Runs or Verification
        The runs. More than 20 are drawn as percentile bands.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    over_height(ax, MM * runs.batch.peak_drift, runs.batch.collapsed)
    if isinstance(runs, Verification):
        draw_predicted(ax, MM * runs.batch.predicted_drift[0], runs)
    _draw_limits(ax, MM * limit_drifts(runs.building).drift)
    ax.set_xlim(left=0)
    finish(ax, "peak drift [mm]", "storey")


def _draw_angles(ax: Axes, runs: Runs) -> None:
    height = angle_heights(runs.building)
    over_height(ax, runs.batch.peak_drift / height, runs.batch.collapsed)
    _draw_limits(ax, limit_drifts(runs.building).drift / height)
    ax.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda radians, _: angle(radians) or "0"))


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
        Or "peak_displacement", "peak_acceleration", "shear_coefficient" or "peak_overturning".
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    if quantity not in ENVELOPES:
        raise unknown("quantity", quantity, ENVELOPES)
    if quantity == "drift_angle":
        _draw_angles(ax, runs)
    else:
        size = {"peak_displacement": MM, "peak_overturning": 0.001}.get(quantity, 1)
        over_height(ax, size * runs.column(quantity), runs.batch.collapsed)
    ax.set_xlim(0, 1.05 * ax.get_xlim()[1])
    finish(ax, ENVELOPES[quantity], "storey")


def stored_envelopes(runs: Runs) -> list[str]:
    """Return the quantities that the runs have; those from an older file lack some."""
    return [
        name for name in ENVELOPES if name == "drift_angle" or np.isfinite(runs.column(name)).any()
    ]


def draw_envelopes(axes: list[Axes], runs: Runs) -> None:
    """Draw every envelope on the first of `axes`, with a legend for the drift angle alone."""
    for ax, quantity in zip(axes, stored_envelopes(runs), strict=False):
        envelope(ax, runs, quantity=quantity)
        if quantity == "drift_angle":
            legend_below(ax)
        elif legend := ax.get_legend():
            legend.remove()


@styled
def envelopes_figure(runs: Runs) -> Figure:
    """Return the peak responses that a submission shows, side by side."""
    figure, axes = panels(len(stored_envelopes(runs)), 3, width=2.9, height=3.2)
    draw_envelopes(axes, runs)
    return figure
