"""Plots of the closed-form checks."""

import numpy as np
from matplotlib.axes import Axes

from ...closed_form.energy_method import EnergyMethod
from ..words import say
from .style import finish, line, storey_axis, styled


@styled
def demand_capacity(ax: Axes, result: EnergyMethod, *, lang: str = "en") -> None:
    """Draw each storey's demand over capacity, for every check that has a limit."""
    storeys = storey_axis(ax, len(result.ai))
    ax.axvline(1, color="black", linewidth=0.8)
    for index, part in enumerate(("frame", "damper", "rare")):
        usage = getattr(result, f"{part}_usage")
        if np.isfinite(usage).any():
            look = line(index, marked=True)
            ax.plot(usage, storeys, **look, clip_on=False, label=say(f"{part} usage", lang))
    ax.set_xlim(0, max(1.1, ax.get_xlim()[1]))
    finish(ax, "demand over capacity", "storey", lang)
