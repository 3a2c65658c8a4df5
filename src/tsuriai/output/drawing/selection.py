"""The plot of a set of records on its target."""

from matplotlib.axes import Axes

from ...base.phrases import Phrase
from ...motion.selection import Selection
from .style import GREY, MOST_LINES, RED, finish, styled


@styled
def selection(ax: Axes, result: Selection, *, lang: str = "en") -> None:
    """Draw a selection's scaled spectra and their geometric mean, on the target.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        Where to draw.
    result : Selection
        What `select` returned.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    periods, style = result.periods, "o-" if len(result.periods) < 12 else "-"
    ax.set(xscale="log", yscale="log")
    lines = ax.plot(periods, result.spectra[:MOST_LINES].T, style, color=GREY, linewidth=0.5)
    lines[0].set_label(Phrase("each scaled record"))
    ax.plot(periods, result.target, style, color="black", linewidth=2, label=Phrase("target"))
    ax.plot(periods, result.mean, style, color=RED, label=Phrase("geometric mean"))
    title = Phrase(
        "{count:,} records, misfit {misfit:.3f}", count=len(result), misfit=result.misfit
    )
    finish(ax, "period [s]", "pSa [m/s²]" if result.pseudo else "Sa [m/s²]", title)
