"""Plots of a verification."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...verification.comparison import FACTORS
from ...verification.verify import Verification
from ..words import say
from .runs import drift_profile
from .style import finish, line, panels, storey_axis, styled


@styled
def factors(ax: Axes, result: Verification, *, lang: str = "en") -> None:
    """Draw the three factors by storey, as geometric means over the records."""
    storeys = storey_axis(ax, len(result.summary.mean_ratio))
    ax.axvline(1, color="black", linewidth=0.8)
    for index, name in enumerate(FACTORS):
        values = getattr(result.summary.factors, name)
        ax.plot(values, storeys, **line(index + 2, marked=True), label=say(name, lang))
    finish(ax, "factor (above 1 is unsafe)", "storey", lang)


@styled
def verification_figure(result: Verification, lang: str = "en") -> Figure:
    """Return the drifts beside the prediction, and the factors between them."""
    figure, axes = panels(2, 2, height=3.8)
    drift_profile(axes[0], result, lang=lang)
    factors(axes[1], result, lang=lang)
    return figure
