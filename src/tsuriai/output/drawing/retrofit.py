"""The plot of sized dampers."""

from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...design.retrofit import Retrofit
from ..tables.retrofit import designs
from ..tables.table import MM
from .style import finish, line, panels, storey_axis, styled


@styled
def retrofit_figure(result: Retrofit) -> Figure:
    """Return each design's dampers, and its drifts beside the bare frame's and the target."""
    figure, (forces, drifts) = panels(2, 2)
    target = result.linearisation.target_drift
    storeys = storey_axis(forces, result.before.building)
    storey_axis(drifts, result.before.building)
    for index, (name, design) in enumerate(designs(result).items()):
        look = line(index, marked=True)
        if design is not result.before:
            forces.plot(design.damper_force, storeys, clip_on=False, **look)
        drifts.plot(MM * design.peak_drift, storeys, label=Phrase(name), **look)
    drifts.plot(MM * target, storeys, "k:|", label=Phrase("target"))
    for ax, heading in ((forces, "damper strength [kN]"), (drifts, "peak drift [mm]")):
        ax.set_xlim(0, 1.05 * max(ax.dataLim.x1, 1))
        finish(ax, heading, "storey")
    drifts.get_legend().remove()
    figure.legend(loc="outside upper center", ncols=4, frameon=False)
    return figure
