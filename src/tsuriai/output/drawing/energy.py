"""Plots of the closed-form checks."""

import numpy as np
from matplotlib.axes import Axes

from ...base.phrases import Phrase
from ...closed_form.energy_result import EnergyMethod
from ...closed_form.isolation import Isolation
from ..tables.table import MM
from .style import BLUE, RED, finish, line, storey_axis, styled

_MOST_MARKED_STOREYS = 40


@styled
def demand_capacity(ax: Axes, result: EnergyMethod, *, lang: str = "en") -> None:
    """Draw each storey's demand over capacity, for every check that has a limit.

    For an isolated building, draw the isolation storey's drifts beside its limit.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    result : EnergyMethod
        What `energy_method` returned.
    lang : str, default "en"
        The language of the labels: "en" or "ja".
    """
    if result.isolation:
        _isolation_drifts(ax, result.isolation)
    else:
        _usages(ax, result)
    if ax.get_legend():
        # Above the axes, where it can cover nothing.
        ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)


def _usages(ax: Axes, result: EnergyMethod) -> None:
    storeys = storey_axis(ax, result.building or len(result.ai))
    usages = {
        "frame usage": result.frame_usage,
        "damper usage": result.damper_usage,
        "rare usage": result.rare_usage,
    }
    every = np.concatenate(list(usages.values()))
    edge = 1.1 * every[np.isfinite(every)].max(initial=1)
    ax.axvline(1, color="black", linewidth=0.8)
    for index, (label, usage) in enumerate(usages.items()):
        if not np.isnan(usage).all():
            has_gaps = bool(np.isnan(usage).any())
            look = line(index, marked=len(storeys) <= _MOST_MARKED_STOREYS or has_gaps)
            shown = np.minimum(usage, edge)  # a frame with no capacity at all is drawn at the edge
            ax.plot(shown, storeys, **look, clip_on=False, label=Phrase(label))
    ax.set_xlim(0, edge)
    finish(ax, "demand over capacity", "storey")


def _isolation_drifts(ax: Axes, isolation: Isolation) -> None:
    drifts = {
        f"{Phrase('code drift')} δ": isolation.code_drift,
        f"{Phrase('response drift')} δr": isolation.code_response_drift,
    }
    if np.isfinite(isolation.energy_drift):
        drifts[str(Phrase("Akiyama's drift"))] = isolation.energy_drift
    bars = ax.barh(list(drifts), [MM * drift for drift in drifts.values()], 0.5, color=BLUE)
    ax.bar_label(bars, fmt="%.0f", label_type="center", color="white")
    if np.isfinite(isolation.limit_drift):
        label = f"{Phrase('design limit displacement')} δs"
        ax.axvline(MM * isolation.limit_drift, color=RED, linestyle="--", label=label)
    ax.invert_yaxis()
    ax.set_axisbelow(True)
    finish(ax, "drift of the isolation storey [mm]", "")
