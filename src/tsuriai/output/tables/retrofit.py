"""Tables of sized dampers, and of the braces that they become."""

import numpy as np

from ...base.phrases import Phrase, joined
from ...design.braces import Braces
from ...design.damper_trials import Design
from ...design.retrofit import Retrofit
from ...motion.record import label
from ...structure.arrays import heights
from ...structure.storey_names import storey_called, storey_names, storeys_called
from ...structure.unchecked import not_checked
from .strengthening import limit_in, period_remarks
from .table import MM, Page, Table, angle, figure, storey_table

_MOST_RECORDS = 12


def designs(result: Retrofit) -> dict[str, Design]:
    """Return the bare frame and each set of dampers, by the name under which they are shown."""
    named = {"bare": result.before, "sized": result.sized}
    return named | ({"corrected": result.corrected} if result.corrected else {})


def needs_table(result: Retrofit, most: int | None = None) -> Table:
    """Return the damping that each record asks for, or only the `most` that ask for most."""
    needed = result.linearisation.needed_damping
    title = Phrase("The damping that the records ask for")
    rows = np.arange(len(needed))
    if most and len(rows) > most:
        rows = np.argsort(-np.nan_to_num(needed, nan=np.inf), kind="stable")[:most]
        title = Phrase(
            "{title}: the largest {most} of {all}", title=title, most=most, all=len(needed)
        )
    records = [result.records[row] for row in rows]
    table = Table(title).name("record", [label(own.name, own.component) for own in records])
    table.add("scale", [record.scale for record in records], ".3f")
    table.add("PGA [m/s²]", [record.pga for record in records], ".2f")
    cells = ["> 100%" if np.isnan(ratio) else f"{ratio:.1%}" for ratio in needed[rows]]
    return table.add("damping needed", cells)


def sizing_table(result: Retrofit) -> Table:
    """Return the closed form's values by storey."""
    sizing = result.linearisation
    table = storey_table("The closed form by storey", result.before.building)
    table.add("a·Ai", sizing.shear_pattern, ".3f")
    table.add("drift in the push [mm]", MM * sizing.pushover_drift, ".2f")
    table.add("target drift [mm]", MM * sizing.target_drift, ".2f")
    table.add("Qf [kN]", sizing.frame_force, ",.0f").add("Qd [kN]", sizing.damper_force, ",.0f")
    yield_drift = MM * sizing.target_drift / sizing.damper_ductility
    table.add("δdu [mm]", np.where(sizing.damper_force > 0, yield_drift, np.nan), ".2f")
    return table.add("hd", sizing.damping, ".3f")


def runs_tables(result: Retrofit) -> list[Table]:
    """Return the largest drifts under the records: bare and as sized, and then as corrected."""
    height = heights(result.before.building)
    table = storey_table("The largest response under the records", result.before.building)
    table.add("target", map(angle, result.linearisation.target_drift / height))
    for name, design in (("bare", result.before), ("sized", result.sized)):
        table.add(f"{name} drift", map(angle, design.peak_drift / height))
        table.add(f"{name} over target", design.over_target, ".3f")
    table.add("damper η", result.sized.damper_eta, ".0f")
    tables = [table.add("usage", result.sized.usage, ".2f")]
    if found := result.corrected:
        table = storey_table("The corrected dampers, and the largest response", found.building)
        table.add("Qd [kN]", found.damper_force, ",.0f")
        table.add("corrected drift", map(angle, found.peak_drift / height))
        table.add("corrected over target", found.over_target, ".3f")
        table.add("damper η", found.damper_eta, ".0f")
        tables.append(table.add("usage", found.usage, ".2f"))
    return tables


def _outcome(design: Design) -> Phrase:
    if design.ok:
        return Phrase("every storey meets the target")
    if design.collapsed:
        return Phrase("the target is NOT met: the building collapses")
    worst = int(np.argmax(design.over_target))
    if design.over_target[worst] <= 1:
        limit = limit_in(design.building, design.limit, design.limit_storey)
        return Phrase("the target drift is met, but NOT {limit}", limit=limit)
    words = "the target is NOT met: {storey} drifts {ratio:.3f} times it"
    return Phrase(
        words, storey=storey_called(design.building, worst + 1), ratio=design.over_target[worst]
    )


def retrofit_verdicts(result: Retrofit) -> list[Phrase]:
    """Return a sentence for each design, and last what to do if the final one misses."""
    openings = {
        "bare": "Without dampers, {outcome}.",
        "sized": "As sized, with {force:,.0f} kN of dampers, {outcome}.",
        "corrected": "As corrected, with {force:,.0f} kN of dampers, {outcome}.",
    }
    sentences = [
        Phrase(openings[name], force=design.total_force, outcome=_outcome(design))
        for name, design in designs(result).items()
    ]
    if not result.final.ok:
        advice, final = "Add --correct to search for dampers that meet it.", result.final
        if result.corrected:
            advice = "The search found no dampers that hold: {limit} stands in the way."
        limit = limit_in(final.building, final.limit, final.limit_storey)
        sentences.append(Phrase(advice, limit=limit))
    return sentences


def dampers_unchecked(result: Retrofit) -> list[Phrase]:
    """Return what the verdict does not cover. The target stands for a limit on the frames."""
    dampers = [storey.dampers for storey in result.final.building.storeys]
    unlimited = [any(damper.limit_eta is None for damper in own) for own in dampers]
    if not any(unlimited):
        return []
    storeys = storeys_called(result.final.building, unlimited)
    return [Phrase("a damper in {storeys} (no limit_eta)", storeys=storeys)]


def retrofit_page(result: Retrofit) -> Page:
    """Return the steps of the sizing, the time histories, and the verdicts."""
    sizing = result.linearisation
    push = Phrase(
        "In the push, {storey} is the first to reach its target, at a base shear "
        "of {shear} kN (a coefficient of {it.pushover_coefficient:.3f}). The equivalent oscillator "
        "has {displacement:.1f} mm, {mass} t and {it.period:.3f} s.",
        it=sizing,
        storey=storey_called(result.before.building, sizing.first_storey),
        shear=figure(sizing.pushover_shear),
        displacement=MM * sizing.displacement,
        mass=figure(sizing.effective_mass),
    )
    damping = Phrase(
        "The added damping hd = {it.added_damping:.3f}{given} needs Qd/Qf = "
        "{it.strength_ratio:.3f}, which raises the base shear from {before} to {after} kN. The "
        "storeys give back hd = {it.achieved_damping:.3f}.",
        it=sizing,
        given=Phrase(", as given,") if sizing.added_damping_given else "",
        before=figure(sizing.frame_base_shear),
        after=figure(sizing.base_shear),
    )
    return [
        push,
        needs_table(result, _MOST_RECORDS),
        damping,
        sizing_table(result),
        *runs_tables(result),
        joined(
            period_remarks(result.before.building, result.final.building)
            + retrofit_verdicts(result),
            "\n",
        ),
        *not_checked(dampers_unchecked(result)),
    ]


def braces_tables(result: Braces) -> list[Table]:
    """Return the sizes of the braces and the check of their cores, for the storeys with any."""
    rows = np.flatnonzero(~np.isnan(result.count))
    names = np.array(storey_names(result.building))[rows]
    sizes = Table("The braces").add("storey", names).add("braces", result.count[rows], ".0f")
    sizes.add("θ [°]", result.angle[rows], ".1f").add("L [m]", result.length[rows], ".2f")
    sizes.add("σy [MPa]", result.yield_strength[rows], ".0f")
    sizes.add("core area [mm²]", MM**2 * result.area[rows], ",.0f")
    sizes.add("Ny [kN]", result.axial_force[rows], ",.1f")
    sizes.add("axial stiffness [kN/mm]", result.axial_stiffness[rows] / MM, ",.1f")
    sizes.add("αk", result.stiffness_factor[rows], ".2f")
    sizes.add("Qd [kN]", result.damper_force[rows], ",.0f")
    sizes.add("δdu [mm]", MM * result.yield_drift[rows], ".2f")
    source = "the given drifts" if result.drift_given else "the energy method's peak drifts"
    cores = Table(f"The cores at {source}").add("storey", names)
    cores.add("drift [mm]", MM * result.drift[rows], ".2f")
    cores.add("drift angle", map(angle, (result.drift / heights(result.building))[rows]))
    cores.add("α", result.core_share[rows], ".2f")
    cores.add("core ductility", result.ductility[rows], ".2f")
    cores.add("core strain", result.strain[rows], ".2%").verdicts(result.strain_ok[rows])
    return [sizes, cores]


def braces_verdict(result: Braces) -> Phrase:
    """Say whether the largest strain is within its limit."""
    words = "The largest strain of a core, {strain:.2%}, is within the limit of {limit:.2%}."
    if not result.ok:
        words = (
            "The largest strain of a core, {strain:.2%}, is NOT within the limit of {limit:.2%}."
        )
    return Phrase(words, strain=np.nanmax(result.strain), limit=result.strain_limit)


def braces_page(result: Braces) -> Page:
    """Return the braces, their cores and the verdict."""
    page: Page = [*braces_tables(result), braces_verdict(result)]
    if period := result.building.energy_method.period:
        words = "The stated period, scaled with the secant period, is {period:.3f} s."
        page.append(Phrase(words, period=period))
    return page
