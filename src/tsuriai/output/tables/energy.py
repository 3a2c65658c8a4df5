"""Tables of the energy method."""

from collections.abc import Sequence

import numpy as np

from ...closed_form.energy_method import EnergyMethod, MotionCase, all_hold
from ...structure.building import Building
from .model import model_table
from .table import MM, Page, Table, figure, storey_table


def distribution_table(result: EnergyMethod) -> Table:
    """Return the steps from Ai to each storey's energy."""
    return (
        storey_table("Distribution of the energy", len(result.ai))
        .add("a", result.mass_share, ".3f")
        .add("Ai", result.ai, ".3f")
        .add("elastic limit [mm]", MM * result.elastic_drift, ".2f")
        .add("s", result.s, ".3f")
        .add("p", result.p, ".3f")
        .add("pt", result.pt, ".2f")
        .add("w/Σw", result.share, ".3f")
        .add("Esi [kN·m]", result.energy, ",.1f")
        .add("peak drift [mm]", MM * result.peak_drift, ".2f")
        .add("converted Is", result.converted_is, ".2f")
    )


def checks_table(result: EnergyMethod) -> Table:
    """Return each storey's demands, capacities and verdict."""
    return (
        storey_table("Checks (usage is demand over capacity)", len(result.ai))
        .add("Esf [kN·m]", result.frame_energy, ",.1f")
        .add("capacity [kN·m]", result.frame_capacity, ",.1f")
        .add("frame η", result.frame_eta, ".2f")
        .add("frame usage", result.frame_usage, ".3f")
        .add("Esd [kN·m]", result.damper_energy, ",.1f")
        .add("damper η", result.damper_eta, ".1f")
        .add("damper usage", result.damper_usage, ".3f")
        .add("rare drift [mm]", MM * result.rare_drift, ".2f")
        .add("rare usage", result.rare_usage, ".3f")
        .add("ok", result.ok)
    )


def balance_lines(result: EnergyMethod) -> str:
    """Return the building's own figures."""
    return (
        f"Energy method, {result.procedure} procedure: M = {figure(result.mass)} t, "
        f"Td = {result.period:.3f} s, Vs = {result.velocity:.3f} m/s, "
        f"sNe = {result.cycle_factor:.3g}, q = {result.energy_factor:.3g}, "
        f"n = {result.concentration:g}\n"
        f"Input ½·q·M·Vs² = {figure(result.input_energy)}, elastic We = "
        f"{figure(result.elastic_energy)}, plastic Es = {figure(result.plastic_energy)} kN·m"
    )


def verdict_line(result: EnergyMethod) -> str:
    """Return the verdict and the margin."""
    verdict = {
        True: "Every check of the energy method holds.",
        False: "A check of the energy method does not hold.",
        None: "No limit_drift or limit_eta is given, so the energy method gives no verdict.",
    }[all_hold(result.ok)]
    if result.margin_storey is None:
        return verdict
    return (
        f"{verdict} Margin {result.margin:.2f}: at that factor on Vs, the {result.margin_check} "
        f"check of storey {result.margin_storey} is the first to fail."
    )


def energy_page(building: Building, result: EnergyMethod) -> Page:
    """Return the whole check."""
    tables = model_table(building), distribution_table(result), checks_table(result)
    return [f"{building.name}\n{balance_lines(result)}", *tables, verdict_line(result)]


def motions_table(cases: Sequence[MotionCase]) -> Table:
    """Return a row for each kind of motion and level."""
    results = [case.energy_method for case in cases]
    table = Table("Kinds of motion and levels").name("motion", [case.motion for case in cases])
    table.of(cases, ("level", "level", "g"))
    table.of(results, ("Vs [m/s]", "velocity", ".3f"), ("Es [kN·m]", "plastic_energy", ",.0f"))
    table.add("largest drift [mm]", [MM * result.peak_drift.max() for result in results], ".1f")
    for part in ("frame", "damper", "rare"):
        usage = [np.fmax.reduce(getattr(result, f"{part}_usage")) for result in results]
        table.add(f"{part} usage", usage, ".3f")
    table.of(results, ("margin", "margin", ".2f"), ("first to fail", "margin_storey", ""))
    return table.add("ok", [all_hold(result.ok) for result in results])
