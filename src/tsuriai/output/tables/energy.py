"""Tables and sentences of the energy method."""

from collections.abc import Sequence

import numpy as np

from ...base.phrases import Phrase, joined
from ...closed_form.energy_result import EnergyMethod, MotionCase, all_hold
from ...structure.building import Building
from ...structure.limit_drifts import with_yield_points
from ...structure.stiffness import bends
from ...structure.storey_names import storey_called
from ...structure.unchecked import (
    NO_TERM_FOR_BENDING,
    not_checked,
    unchecked_by_energy,
    unchecked_by_isolation,
)
from .isolation import (
    BEARING_LIMIT,
    NOT_COVERED,
    isolation_cases_table,
    isolation_lines,
    isolation_table,
    isolation_verdict,
)
from .model import model_tables
from .screen import side_by_side
from .table import MM, Page, Table, figure, storey_labels, storey_table

IS_CYCLES = Phrase(
    "n1 is the storey's is_cycles, 2 by default. The published example of converted Is implies 2 "
    "in a storey with dampers and 1 in a storey without; taking 2 there raises Is by about 40 %."
)
_ESTIMATE = (
    "The model states no limit drift δs for sNe = {cycle_factor:.3g}, so δs is an estimate: it "
    "falls as sNe rises, and never rises. by_motion states it, with the yield point that goes "
    "with it."
)
_BY_MOTION = "The yield points are those for sNe = {cycle_factor:.3g}, by the springs' by_motion."
_VELOCITY = "velocity states Vs itself, so zone and gs do not change it."
_CASES_FAIL = (
    "The verdict is for the model's own earthquake. In {failing} of these {count} cases, a check "
    "does not hold."
)
_CASES_ESTIMATED = "Where δs is an estimate, the model states none for that motion."
_SAME_INPUT = (
    "VE is the total input, and is the same for every motion. So more cycles give a smaller "
    "drift by Akiyama's balance; a long motion also needs its own VE."
)
_VISCOUS = "The prediction leaves out the viscous devices, for which the method has no term."
_VISCOUS_ABOVE = "The prediction leaves out the viscous devices above the isolation storey."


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


def balance_lines(result: EnergyMethod) -> Phrase:
    """Return the building's own figures."""
    if result.isolation:
        return isolation_lines(result.isolation)
    settings = Phrase(
        "Energy method ({procedure}): M = {mass} t, Td = {it.period:.3f} s, Vs = {it.velocity:.3f} "
        "m/s, sNe = {it.cycle_factor:.3g}, q = {it.energy_factor:.3g}, n = {it.concentration:g}",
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


def verdict_line(result: EnergyMethod) -> Phrase:
    """Return the verdict and the margin."""
    if result.isolation:
        return isolation_verdict(result.isolation)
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


def _yield_forces(building: Building) -> list[float | None]:
    return [spring.yield_force for storey in building.storeys for spring in storey.springs()]


def unchecked(result: EnergyMethod) -> list[Phrase]:
    """Return `result.unchecked` as messages, less what the note on isolation says anyway."""
    if result.building is None:
        return list(map(Phrase, result.unchecked))
    if not result.isolation:
        return unchecked_by_energy(result.building)
    items = unchecked_by_isolation(result.building)
    return [item for item in items if item.english not in NOT_COVERED]


def notes(result: EnergyMethod, *, with_unchecked: bool = True) -> list[Phrase]:
    """Return what a reader of the verdict must also know: estimates, and what is left out."""
    phrases = []
    if any(result.limit_is_estimate):
        phrases.append(_ESTIMATE)
    if result.building and not result.isolation:
        site = result.building.energy_method
        if _yield_forces(with_yield_points(result.building)) != _yield_forces(result.building):
            phrases.append(_BY_MOTION)
        if site.velocity and (site.gs or site.zone != 1):
            phrases.append(_VELOCITY)
    if result.viscous_left_out:
        phrases.append(_VISCOUS_ABOVE if result.isolation else _VISCOUS)
    if result.isolation:
        phrases += [BEARING_LIMIT] * (result.isolation.limit_drift > 0) + [NOT_COVERED]
    worded = [Phrase(phrase, cycle_factor=result.cycle_factor) for phrase in phrases]
    worded += [NO_TERM_FOR_BENDING] * bool(result.building and bends(result.building))
    return not_checked(unchecked(result) if with_unchecked else []) + worded


def energy_page(building: Building, result: EnergyMethod) -> Page:
    """Return the whole check."""
    page: Page = [joined([building.name, balance_lines(result)], "\n")]
    page += [
        part for table in model_tables(with_yield_points(building)) for part in side_by_side(table)
    ]
    if result.isolation:
        page.append(isolation_table(result.isolation))
    else:
        page += [elastic_energy_table(result), distribution_table(result)]
        if np.isfinite(result.converted_is).any():
            page += [converted_is_table(result), IS_CYCLES]
        page.append(checks_table(result))
    return [*page, joined([verdict_line(result), *notes(result)], "\n")]


def case_notes(cases: Sequence[MotionCase]) -> list[Phrase]:
    """Return what a reader of the table of motions and levels must also know."""
    results = [case.energy_method for case in cases]
    failing = sum(all_hold(each.ok) is False for each in results)
    phrases = [_CASES_FAIL] if failing else []
    if any(any(each.limit_is_estimate) for each in results):
        phrases.append(_CASES_ESTIMATED)
    if any(each.isolation and each.velocity > 0 for each in results):
        phrases.append(_SAME_INPUT)
    return [Phrase(phrase, failing=failing, count=len(cases)) for phrase in phrases]


def motions_page(cases: Sequence[MotionCase]) -> Page:
    """Return the table of motions and levels with its notes, or nothing without cases."""
    return [motions_table(cases), *case_notes(cases)] if cases else []


def motions_table(cases: Sequence[MotionCase]) -> Table:
    """Return a row for each kind of motion and level."""
    results = [case.energy_method for case in cases]
    if results[0].isolation:
        return isolation_cases_table(cases)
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
