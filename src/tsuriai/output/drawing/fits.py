"""Plots of springs fitted to pushovers and cyclic tests."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...base.phrases import Phrase
from ...design.cyclic_fit import CyclicFit
from ...design.storey_fit import StoreyFit
from ...structure.skeleton import skeleton_force
from ...structure.storey_names import storey_called
from ..tables.table import MM
from .style import BLUE, GREY, RED, finish, line, panels, styled


def _storey(ax: Axes, fit: StoreyFit) -> None:
    curve, fine = fit.curve, np.linspace(0, fit.limit_drift, 400)
    parts = (
        ("frame", fit.frame, curve.frame_shear, BLUE, "-"),
        ("damper", fit.damper, curve.damper_shear, RED, "--"),
    )
    for name, spring, shear, colour, dashes in parts:
        if spring and shear is not None:
            pushed, fitted = Phrase(f"{name}, pushover"), Phrase(f"{name}, fitted")
            ax.plot(MM * curve.drift, shear, color=colour, linewidth=4, alpha=0.3, label=pushed)
            ax.plot(MM * fine, skeleton_force(spring, fine), dashes, color=colour, label=fitted)
    ax.axvline(MM * fit.limit_drift, color="black", linestyle=":", label="δs")
    ax.set_xlim(left=0)
    ax.set_ylim(bottom=0)


@styled
def pushover_figure(fits: Sequence[StoreyFit], first: int = 1) -> Figure:
    """Return each storey's curves with the springs fitted to them, from the storey `first` up."""
    figure, axes = panels(
        len(fits), 3, 3.2 if len(fits) > 1 else 6.4, 2.8 if len(fits) > 3 else 3.4
    )
    handles: dict[str, Artist] = {}
    for number, (ax, fit) in enumerate(zip(axes, fits, strict=True), first):
        _storey(ax, fit)
        title = f"{storey_called(None, number)} (δs: {Phrase(fit.limited_by)})"
        finish(ax, "storey drift [mm]", "storey shear [kN]", title=title)
        ax.get_legend().remove()
        handles |= {label: own for own, label in zip(*ax.get_legend_handles_labels(), strict=True)}
    columns = 5 if len(fits) > 2 else 3
    figure.legend(
        handles.values(), list(handles), loc="outside upper center", ncols=columns, frameon=False
    )
    return figure


def _skeletons(ax: Axes, fit: CyclicFit) -> None:
    ax.plot(MM * fit.drift, fit.force, color=GREY, linewidth=0.5, label=Phrase("test"))
    ax.plot(MM * fit.envelope[0], fit.envelope[1], "k", linewidth=0.8, label=Phrase("envelope"))
    drift = np.linspace(-fit.limit_drift, fit.limit_drift, 801)
    springs = {Phrase("best spring"): fit.best}
    for spring in filter(None, (fit.bilinear, fit.trilinear)):
        springs[Phrase("{rule}, through 1/150", rule=Phrase(spring.rule))] = spring
    for index, (name, spring) in enumerate(springs.items()):
        force = np.sign(drift) * skeleton_force(spring, np.abs(drift))
        ax.plot(MM * drift, force, **line(index), label=name)
    finish(ax, "drift [mm]", "force [kN]")


@styled
def cyclic_figure(fit: CyclicFit) -> Figure:
    """Return the test with its skeletons, and beside the best rule: loops, heq and energy."""
    figure, (skeletons, loops, damping, energy) = panels(4, 2, 4.6, 3.6)
    test, rule = Phrase("test"), Phrase(fit.best.rule)
    _skeletons(skeletons, fit)

    loops.plot(MM * fit.drift, fit.force, color="black", linewidth=0.7, label=test)
    loops.plot(MM * fit.drift, fit.best_force, "--", color=RED, linewidth=0.8, label=rule)
    finish(loops, "drift [mm]", "force [kN]")

    damping.plot(fit.ductility, fit.heq, "o", color="black", label=test)
    damping.plot(fit.ductility, fit.best_heq, "x", color=RED, markersize=6, label=rule)
    damping.set_xlim(left=0)
    damping.set_ylim(bottom=0)
    finish(damping, "ductility μ", "heq")

    cycles = np.arange(1, len(fit.heq) + 1)
    energy.plot(cycles, np.cumsum(fit.loop_energy), "o-", color="black", label=test)
    energy.plot(cycles, np.cumsum(fit.best_loop_energy), "x--", color=RED, label=rule)
    energy.locator_params(axis="x", integer=True)
    energy.set_ylim(bottom=0)
    finish(energy, "cycle", "summed energy [kN·m]")
    return figure
