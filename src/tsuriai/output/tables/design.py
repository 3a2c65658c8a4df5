"""Tables of fitted springs, fatigue limits, dampers and their connections."""

from collections.abc import Sequence

from ...closed_form.connection import MPA, ConnectionChecks
from ...closed_form.fatigue import FatigueLimit
from ...design.cyclic_fit import CyclicFit
from ...design.pushover import StoreyFit
from ...design.retrofit import Retrofit
from ...motion.record import Record, label
from ...structure.building import Building
from .model import model_table
from .table import MM, Page, Table, figure, storey_table


def fatigue_table(limits: Sequence[FatigueLimit]) -> Table:
    """Return a member's limit for each cycle factor."""
    return Table(f"Limit ductility of a {limits[0].member}").of(
        limits,
        ("cycle factor", "cycle_factor", "g"),
        ("member's cycles", "cycles", ".3g"),
        ("C", "coefficient", "g"),
        ("exponent", "exponent", ".3f"),
        ("ductility", "ductility", ".2f"),
    )


def pushover_page(building: Building, fits: Sequence[StoreyFit]) -> Page:
    """Return the fitted model, and what limits each storey."""
    return [model_table(building).name("limit set by", [fit.limited_by for fit in fits])]


def cyclic_page(fit: CyclicFit) -> Page:
    """Return the cycles, the skeletons and the rules."""
    cycles = Table("Cycles").add("cycle", range(1, len(fit.heq) + 1))
    cycles.add("amplitude [mm]", MM * fit.amplitude, ".2f").add("energy [kN·m]", fit.loop_energy)
    springs = [spring for spring in (fit.bilinear, fit.trilinear) if spring]
    skeletons = Table(f"Skeletons, up to {MM * fit.limit_drift:.1f} mm")
    skeletons.name("skeleton", [spring.rule for spring in springs])
    for corner in ("crack", "yield"):
        drifts = [getattr(spring, f"{corner}_drift") for spring in springs]
        skeletons.of(springs, (f"{corner} force [kN]", f"{corner}_force", ""))
        skeletons.add(f"{corner} drift [mm]", [drift and MM * drift for drift in drifts])
    rules = Table("Error of the loops' energy").name("rule", [rule.rule for rule in fit.rules])
    rules.of(fit.rules, ("misfit", "misfit", ".1%"))
    best = f"The {fit.best.rule} rule gives back the energy of the loops best."
    return [cycles.add("heq", fit.heq, ".3f"), skeletons, rules, best]


def retrofit_page(result: Retrofit, records: Sequence[Record]) -> Page:
    """Return the sizing, then the designs side by side."""
    sizing = result.linearisation
    needs = Table(
        f"Equivalent oscillator: {MM * sizing.displacement:.1f} mm, "
        f"{figure(sizing.effective_mass)} t, {sizing.period:.3f} s"
    )
    needs.name("record", [label(record.name, record.component) for record in records])
    needs.add("damping needed", sizing.needed_damping, ".1%")
    table = storey_table(
        f"Added damping hd = {sizing.added_damping:.3f}, Qd/Qf = {sizing.strength_ratio:.3f}, base "
        f"shear from {figure(sizing.frame_base_shear)} to {figure(sizing.base_shear)} kN; the "
        f"storeys give back hd = {sizing.achieved_damping:.3f}",
        len(sizing.target_drift),
    )
    table.add("target drift [mm]", MM * sizing.target_drift, ".1f")
    table.add("Qf [kN]", sizing.frame_force, ",.0f").add("hd", sizing.damping, ".3f")
    verdicts = []
    for name, design in (("sized", result.sized), ("corrected", result.corrected)):
        if design:
            table.add(f"{name} Qd [kN]", design.damper_force, ",.0f")
            table.add(f"{name} drift over target", design.over_target, ".3f")
            verdict = "every storey meets the target" if design.ok else "the target is NOT met"
            verdicts.append(f"As {name}, with {design.total_force:,.0f} kN of dampers, {verdict}.")
    return [needs, table, "\n".join(verdicts)]


def connection_page(result: ConnectionChecks) -> Page:
    """Return the checks, and what they leave out."""
    checks = result.checks
    sizes = [MPA if check.unit == "kN/m²" else 1.0 for check in checks]
    table = Table(result.name).name("check", [check.name for check in checks])
    for key in ("demand", "capacity"):
        table.add(key, [getattr(c, key) / size for c, size in zip(checks, sizes, strict=True)])
    table.name("unit", [check.unit.replace("kN/m²", "MPa") for check in checks])
    table.of(checks, ("margin", "margin", ".3f"), ("required", "required_margin", ".2f"))
    return [
        table.of(checks, ("ok", "ok", "")),
        "Every check holds." if result.ok else "A check does NOT hold.",
        "Not covered:\n" + "\n".join(f"- {item}" for item in result.not_covered),
    ]
