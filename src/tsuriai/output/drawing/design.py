"""Plots of fitted springs and of sized dampers."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ...design.cyclic_fit import CyclicFit
from ...design.pushover import StoreyFit
from ...design.retrofit import Retrofit
from ...structure.spring import skeleton_force
from ..tables.table import MM
from .style import BLUE, GREY, finish, line, panels, styled


@styled
def pushover_figure(fits: Sequence[StoreyFit]) -> Figure:
    """Return each storey's curves with the springs fitted to them."""
    figure, axes = panels(len(fits), 3, 3.4, 2.8)
    for number, (ax, fit) in enumerate(zip(axes, fits, strict=True), 1):
        drift, damper = fit.curve["drift"], fit.curve.get("damper_shear", 0)
        fine = np.linspace(0, fit.limit_drift, 400)
        parts = (("frame", fit.frame, fit.curve["shear"] - damper), ("damper", fit.damper, damper))
        for index, (name, spring, shear) in enumerate(parts):
            if spring:
                ax.plot(MM * drift, shear, color=GREY, linewidth=3, alpha=0.6)
                ax.plot(MM * fine, skeleton_force(spring, fine), **line(index), label=f"{name} fit")
        ax.axvline(MM * fit.limit_drift, color="black", linestyle=":", label=fit.limited_by)
        finish(ax, "drift [mm]", "shear [kN]", title=f"storey {number}")
    return figure


@styled
def cyclic_figure(fit: CyclicFit) -> Figure:
    """Return the test with its envelope and skeletons, and with the best rule's loops."""
    figure, (left, right, damping) = panels(3, 3)
    for ax in (left, right):
        ax.plot(MM * fit.drift, fit.force, color=GREY, linewidth=0.5, label="test")
    left.plot(MM * fit.envelope[0], fit.envelope[1], "k", linewidth=0.8, label="envelope")
    drift = np.linspace(-fit.limit_drift, fit.limit_drift, 801)
    for index, spring in enumerate(filter(None, (fit.bilinear, fit.trilinear))):
        force = np.sign(drift) * skeleton_force(spring, np.abs(drift))
        left.plot(MM * drift, force, **line(index), label=spring.rule)
    right.plot(MM * fit.drift, fit.best_force, color=BLUE, linewidth=0.6, label=fit.best.rule)
    for ax in (left, right):
        finish(ax, "drift [mm]", "force [kN]")
    damping.plot(MM * fit.amplitude, fit.heq, "o", color=BLUE)
    finish(damping, "amplitude [mm]", "heq")
    return figure


@styled
def retrofit_figure(result: Retrofit) -> Figure:
    """Return the designs' dampers and drifts."""
    figure, (forces, drifts) = panels(2, 2)
    storeys = np.arange(1, len(result.sized.peak_drift) + 1)
    for index, (name, design) in enumerate(
        (("sized", result.sized), ("corrected", result.corrected))
    ):
        if design:
            forces.plot(design.damper_force, storeys, **line(index, marked=True), label=name)
            drifts.plot(MM * design.peak_drift, storeys, **line(index, marked=True), label=name)
    drifts.plot(MM * result.linearisation.target_drift, storeys, "k:|", label="target")
    for ax, heading in ((forces, "damper strength [kN]"), (drifts, "peak drift [mm]")):
        ax.yaxis.get_major_locator().set_params(integer=True)
        finish(ax, heading, "storey")
    return figure
