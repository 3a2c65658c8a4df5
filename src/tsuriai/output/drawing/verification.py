"""Plots of a verification."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...base.results import FloatArray
from ...verification.verify import Verification
from .envelopes import draw_limits, draw_predicted, drift_profile, envelope, mark, over_height
from .frames import elevation
from .style import finish, line, one_legend, panels, storey_axis, styled


@styled
def factors(ax: Axes, result: Verification, *, lang: str = "en") -> None:
    """Draw the three factors by storey, as geometric means over the records.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    result : Verification
        What `verify` returned.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    storeys = storey_axis(ax, result.building)
    ax.axvline(1, color="black", linewidth=0.8)
    for index, (name, values) in enumerate(result.summary.factors.by_name().items()):
        look = line(index + 2, marked=bool(mark("o", len(storeys))))
        ax.plot(values, storeys, **look, label=Phrase(name))
    finish(ax, "factor (above 1 is unsafe)", "storey")


def _usage(
    ax: Axes, result: Verification, found: FloatArray, predicted: FloatArray, name: str
) -> None:
    over_height(ax, result, found)
    draw_predicted(ax, predicted, result)
    draw_limits(ax, np.where(np.isnan(found).all(axis=0), np.nan, 1.0))
    ax.set_xlim(0, max(1.1, ax.get_xlim()[1]))
    finish(ax, name, "storey")


def _isolator_drifts(ax: Axes, result: Verification) -> None:
    """Draw each run's isolator drift against Akiyama's for its own VE."""
    stood = ~result.batch.collapsed
    balance, run = 1000 * result.batch.energy_drift[stood], 1000 * result.batch.peak_drift[stood, 0]
    ax.plot(balance, run, "o", fillstyle="none")
    top = 1.1 * max(np.nanmax(balance, initial=1), run.max(initial=1))
    ax.axline((0, 0), slope=1, color="black", linewidth=0.8)
    ax.set(xlim=(0, top), ylim=(0, top))
    finish(ax, "Akiyama's drift [mm]", "run [mm]")


def _isolation_figure(result: Verification) -> Figure:
    """Return the drifts, the isolator's beside Akiyama's, and the superstructure's angles."""
    has_storeys = len(result.building.storeys) > 1
    figure, axes = panels(2 + has_storeys, 3, 3.3, 3.9)
    drift_profile(axes[0], result)
    _isolator_drifts(axes[1], result)
    if has_storeys:
        envelope(axes[2], result)
    one_legend(figure)
    return figure


@styled
def verification_figure(result: Verification) -> Figure:
    """Return the drifts and usages beside the prediction, and the factors between the drifts."""
    if result.energy_method.isolation:
        return _isolation_figure(result)
    batch = result.batch
    usages = [
        (found, predicted[0], name)
        for found, predicted, name in (
            (batch.frame_usage, batch.predicted_frame_usage, "frame usage"),
            (batch.damper_usage, batch.predicted_damper_usage, "damper usage"),
        )
        if np.isfinite(found).any()
    ]
    has_members = bool(result.building.planes)
    count = 2 + len(usages) + has_members
    figure, axes = panels(count, 3 if count % 2 else 2, 3.3 if count % 2 else 4.2, 3.9)
    drift_profile(axes[0], result)
    for ax, usage in zip(axes[1:], usages, strict=False):
        _usage(ax, result, *usage)
    one_legend(figure)
    factors(axes[1 + len(usages)], result)
    if has_members:
        elevation(axes[-1], result)
    return figure
