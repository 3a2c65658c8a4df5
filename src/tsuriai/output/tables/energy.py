"""Tables and sentences of the energy method."""

from collections.abc import Sequence

import numpy as np

from ...base.phrases import Phrase, joined
from ...closed_form.energy_result import EnergyMethod, MotionCase, all_hold
from ...structure.building import Building
from ...structure.limit_drifts import with_yield_points
from ...structure.storey_names import storey_called
from ...structure.unchecked import (
    unchecked_by_energy,
)
from .table import MM, Page, Table, figure, storey_labels, storey_table

IS_CYCLES = Phrase(
    "n1 is the storey's is_cycles, 2 by default. The published example of converted Is implies 2 "
    "in a storey with dampers and 1 in a storey without; taking 2 there raises Is by about 40 %."
)
_BY_MOTION = "The yield points are those for sNe = {cycle_factor:.3g}, by the springs' by_motion."
_VELOCITY = "velocity states Vs itself, so zone and gs do not change it."
_VISCOUS = "The prediction leaves out the viscous devices, for which the method has no term."


def elastic_energy_table(result: EnergyMethod) -> Table:
    """Return the steps from Ai to the terms of We."""
    terms = result.frame_strain_energy, result.damper_strain_energy, result.damper_cycling_energy
    table = (
        storey_table("The energy We held at the elastic limit", result.building or len(result.ai))
        .add("a", result.mass_share, ".3f")
        .add("Ai", result.ai, ".3f")
        .add("elastic limit [mm]", MM * result.elastic_drift, ".2f")
        .add("Wf [kN·m]", result.frame_strain_energy, ",.1f")
        .add("Wde [kN·m]", result.damper_strain_energy, ",.1f")
        .add("Wdp [kN·m]", result.damper_cycling_energy, ",.1f")
    )
    if "Wde [kN·m]" in table.columns:
        table.add("sum [kN·m]", np.nansum(terms, axis=0), ",.1f")
    return table


def distribution_table(result: EnergyMethod) -> Table:
    """Return the steps to each storey's energy and drift."""
    return (
        storey_table("Distribution of the energy", result.building or len(result.ai))
        .add("s", result.s, ".3f")
        .add("p", result.p, ".3f")
        .add("pt", result.pt, ".2f")
        .add("w/Σw", result.share, ".3f")
        .add("Esi [kN·m]", result.energy, ",.1f")
        .add("peak drift [mm]", MM * result.peak_drift, ".2f")
    )


def checks_table(result: EnergyMethod) -> Table:
    """Return each storey's demands, capacities and verdict."""
    largest = result.largest_damper_eta  # which an older file lacks
    return (
        storey_table("Checks (usage is demand over capacity)", result.building or len(result.ai))
        .add("δs [mm]", MM * result.limit_drift, ".1f")
        .add("Esf [kN·m]", result.frame_energy, ",.1f")
        .add("capacity [kN·m]", result.frame_capacity, ",.1f")
        .add("frame η", result.frame_eta, ".2f")
        .add("frame usage", result.frame_usage, ".3f")
        .add("Esd [kN·m]", result.damper_energy, ",.1f")
        .add("damper η", np.fmax(largest, result.damper_eta), ".1f")
        .add("damper usage", result.damper_usage, ".3f")
        .add("δr [mm]", MM * result.rare_drift, ".2f")
        .add("rare usage", result.rare_usage, ".3f")
        .verdicts(result.ok)
    )


def converted_is_table(result: EnergyMethod) -> Table:
    """Return converted Is and its terms."""
    return (
        storey_table("Converted Is", result.building or len(result.ai))
        .add("μ", result.is_ductility, ".2f")
        .add("aE", result.is_reduction, ".3f")
        .add("Ef [kN·m]", result.is_frame_energy, ",.1f")
        .add("Ed [kN·m]", result.is_damper_energy, ",.1f")
        .add("Ea [kN·m]", result.is_energy, ",.1f")
        .add("share", result.is_share, ".3f")
        .add("n1", result.is_cycles, "g")
        .add("converted Is", result.converted_is, ".2f")
    )


def _yield_forces(building: Building) -> list[float | None]:
    return [spring.yield_force for storey in building.storeys for spring in storey.springs()]


class EnergyWording:
    """What pages, plots and reports say of a check by the energy method."""

    name = Phrase("energy method")
    subject = Phrase("the energy method")
    factors_note = Phrase(
        "ratio = run/predicted = input × distribution × cycles. Above 1, the record brought more "
        "energy than the code's, more of it went to this storey, or it came in fewer cycles."
    )

    def __init__(self, result: EnergyMethod) -> None:
        self.result = result

    def notification(self) -> Phrase:
        """Return the full name of the rule that the check follows."""
        name = Phrase(
            "Notification 631 of 2005, Ministry of Land, Infrastructure and Transport (the energy "
            "method)"
        )
        if self.result.procedure == "notification":
            return name
        return Phrase("{name}, with the procedure for cyclic deformation", name=name)

    def heading(self) -> Phrase:
        """Return the building's own figures."""
        result = self.result
        settings = Phrase(
            "Energy method ({procedure}): M = {mass} t, Td = {it.period:.3f} s, "
            "Vs = {it.velocity:.3f} m/s, sNe = {it.cycle_factor:.3g}, q = {it.energy_factor:.3g}, "
            "n = {it.concentration:g}",
            procedure=Phrase(result.procedure),
            mass=figure(result.mass),
            it=result,
        )
        energies = Phrase(
            "Input ½·q·M·Vs² = {input}, elastic We = {elastic}, plastic Es = {plastic} kN·m",
            input=figure(result.input_energy),
            elastic=figure(result.elastic_energy),
            plastic=figure(result.plastic_energy),
        )
        return joined([settings, energies], "\n")

    def steps(self) -> Page:
        """Return the tables that work through the check."""
        page: Page = [elastic_energy_table(self.result), distribution_table(self.result)]
        if np.isfinite(self.result.converted_is).any():
            page += [converted_is_table(self.result), IS_CYCLES]
        return [*page, checks_table(self.result)]

    def verdict(self) -> Phrase:
        """Return the verdict and the margin."""
        result = self.result
        verdict = {
            True: "Every check of the energy method holds.",
            False: "A check of the energy method does not hold.",
            None: "No limit_drift or limit_eta is given, so the energy method gives no verdict.",
        }[all_hold(result.ok)]
        if result.margin_check is None:
            return Phrase(verdict)
        margin = (
            "Margin {margin:.2f}: at that factor on Vs, the {check} check of {storey} is the "
            "first to fail."
            if result.margin > 0
            else "The {check} check of {storey} fails however small Vs is."
        )
        check = Phrase(result.margin_check)
        storey = storey_called(result.building, result.margin_storey or 1)
        first = Phrase(margin, margin=result.margin, check=check, storey=storey)
        return joined([Phrase(verdict), first])

    def notes(self) -> list[Phrase]:
        """Return which of the model's values the method does not take as they stand."""
        phrases = []
        if building := self.result.building:
            site = building.energy_method
            if _yield_forces(with_yield_points(building)) != _yield_forces(building):
                phrases.append(_BY_MOTION)
            if site.velocity and (site.gs or site.zone != 1):
                phrases.append(_VELOCITY)
        if self.result.viscous_left_out:
            phrases.append(_VISCOUS)
        return [Phrase(phrase, cycle_factor=self.result.cycle_factor) for phrase in phrases]

    def unchecked(self, building: Building) -> list[Phrase]:
        """Return what the model states no limit for."""
        return unchecked_by_energy(building)

    def cases_table(self, cases: Sequence[MotionCase]) -> Table:
        """Return a row for each kind of motion and level."""
        results = [case.energy_method for case in cases]
        names = storey_labels(results[0].building or len(results[0].ai))
        table = (
            Table("Kinds of motion and levels, with each check's largest usage")
            .words("motion", [case.motion for case in cases])
            .add("level", [case.level for case in cases], "g")
            .add("Vs [m/s]", [each.velocity for each in results], ".3f")
            .add("Es [kN·m]", [each.plastic_energy for each in results], ",.0f")
            .add("largest drift [mm]", [MM * each.peak_drift.max() for each in results], ".1f")
            .add("frame", [np.fmax.reduce(each.frame_usage) for each in results], ".3f")
            .add("damper", [np.fmax.reduce(each.damper_usage) for each in results], ".3f")
            .add("rare earthquake", [np.fmax.reduce(each.rare_usage) for each in results], ".3f")
            .add("margin", [each.margin for each in results], ".2f")
            .add(
                "first to fail",
                [each.margin_storey and names[each.margin_storey - 1] for each in results],
            )
        )
        estimates = [any(each.limit_is_estimate) for each in results]
        if any(estimates):
            table.words("δs", ["estimate" if estimated else "stated" for estimated in estimates])
        return table.verdicts([all_hold(each.ok) for each in results])

    def case_notes(self, cases: Sequence[MotionCase]) -> list[Phrase]:
        """Return this method's own notes on that table, of which it has none."""
        return []
