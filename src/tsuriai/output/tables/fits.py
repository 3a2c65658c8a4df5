"""Tables of members' fatigue limits, and of springs fitted to pushovers and cyclic tests."""

import math
from collections.abc import Sequence

from ...base.phrases import Phrase
from ...closed_form.fatigue import FatigueLimit
from ...design.cyclic_fit import CyclicFit
from ...design.pushover import PushoverFit
from ...design.pushover_limits import MemberLimit
from ...structure.arrays import heights
from ...structure.kinds import may_be_steel
from ...structure.limit_table import MOTIONS
from ...structure.spring import Spring, parameters
from .model import model_table
from .table import MM, Page, Table, angle, storey_table


def fatigue_page(limits: Sequence[FatigueLimit]) -> Page:
    """Return a member's limit for each cycle factor, and the option that passes it on."""
    motions = {factor: Phrase(motion) for motion, factor in MOTIONS.items()}
    table = Table(Phrase("Limit ductility of a {member}", member=Phrase(limits[0].member)))
    table.name("motion", [motions.get(limit.cycle_factor) for limit in limits])
    table.add("cycle factor", [limit.cycle_factor for limit in limits], "g")
    table.add("member's cycles", [limit.cycles for limit in limits], ".3g")
    table.add("C", [limit.coefficient for limit in limits], "g")
    table.add("exponent", [limit.exponent for limit in limits], ".3f")
    table.add("ductility", [limit.ductility for limit in limits], ".2f")
    by_motion = _ductilities(limits[0].by_motion())
    option = f"--{limits[0].member.split()[0]}-limit {by_motion}"
    return [table, Phrase("For fit pushover: {option}", option=option)]


def _fit_table(result: PushoverFit) -> Table:
    """Return each storey's limit drift, and the slopes and areas that its springs keep."""
    fits = result.storeys
    table = storey_table("The fit by storey", result.building)
    table.add("δs [mm]", [MM * fit.limit_drift for fit in fits], ".2f")
    angles = [fit.limit_drift for fit in fits] / heights(result.building)
    table.add("drift angle", map(angle, angles)).words("limit set by", [f.limited_by for f in fits])
    table.add("Kf [kN/mm]", [fit.frame.initial_stiffness / MM for fit in fits])
    table.add("Wf [kN·m]", [fit.frame_area for fit in fits])
    table.add("Kd [kN/mm]", [fit.damper and fit.damper.initial_stiffness / MM for fit in fits])
    return table.add("Wd [kN·m]", [fit.damper_area for fit in fits])


def _ductilities(limit: MemberLimit) -> str | None:
    values = limit.values() if isinstance(limit, dict) else [limit] if limit else []
    return "/".join(f"{ductility:.2f}" for ductility in values) or None


def pushover_tables(result: PushoverFit) -> list[Table]:
    """Return the fit by storey, and any members' limits with the drifts that they give."""
    used = [fit.limits for fit in result.storeys]
    if not any(limits.beam or limits.column for limits in used):
        return [_fit_table(result)]
    table = storey_table("The members' limits", result.building)
    table.add("beam end's μ", [_ductilities(limits.beam) for limits in used])
    table.add("column base's μ", [_ductilities(limits.column) for limits in used])
    tables = [fit.frame.limit_table for fit in result.storeys]
    drifts = [dict(own.points) if own else {} for own in tables]
    for motion, factor in MOTIONS.items():
        table.add(f"{motion} δs [mm]", [MM * own[factor] if own else None for own in drifts], ".2f")
    return [_fit_table(result), table]


def pushover_page(result: PushoverFit) -> Page:
    """Return the fitted model, how each storey was fitted, and how best to run it."""
    return [model_table(result.building), *pushover_tables(result), *_how_to_run(result)]


def _how_to_run(result: PushoverFit) -> list[Phrase]:
    frames = [fit.frame for fit in result.storeys]
    advice = Phrase(
        "If this is a steel moment frame, run its time histories with --as-frame: of the storey "
        "models, that comes closest to the members."
    )
    return [advice] if all(map(may_be_steel, frames)) and len(frames) > 1 else []


def cycles_table(fit: CyclicFit) -> Table:
    """Return each cycle's energy and heq, as measured and under the best rule."""
    table = Table("The test's cycles").add("cycle", range(1, len(fit.heq) + 1))
    table.add("amplitude [mm]", MM * fit.amplitude, ".2f").add("μ", fit.ductility, ".2f")
    table.add("measured energy [kN·m]", fit.loop_energy, ".3f")
    table.add("rule's energy [kN·m]", fit.best_loop_energy, ".3f")
    return table.add("measured heq", fit.heq, ".3f").add("rule's heq", fit.best_heq, ".3f")


def _with_corners(table: Table, springs: Sequence[Spring]) -> Table:
    if any(spring.crack_force for spring in springs):
        table.add("Qc [kN]", [spring.crack_force for spring in springs])
        table.add("δc [mm]", [spring.crack_drift and MM * spring.crack_drift for spring in springs])
    table.add("Qy [kN]", [spring.yield_force for spring in springs])
    return table.add(
        "δy [mm]", [spring.yield_drift and MM * spring.yield_drift for spring in springs]
    )


def skeletons_tables(fit: CyclicFit) -> list[Table]:
    """Return the corners of the skeletons at 1/150, if the test has any."""
    springs = [spring for spring in (fit.bilinear, fit.trilinear) if spring]
    table = Table("The skeletons of a concrete column's ductility index")
    _with_corners(table.words("skeleton", [spring.rule for spring in springs]), springs)
    return [table.add("δs [mm]", [MM * fit.limit_drift] * len(springs))] if springs else []


def rules_table(fit: CyclicFit) -> Table:
    """Return each rule's corners and errors, the best first."""
    rules = fit.rules
    table = Table("The rules against the test").words("rule", [rule.rule for rule in rules])
    _with_corners(table, [rule.spring for rule in rules])
    table.add("error in force", [rule.force_error for rule in rules], ".1%")
    table.add("error in loop areas", [rule.misfit for rule in rules], ".1%")
    return table.add("work over measured", [rule.work_ratio for rule in rules], ".3f")


def best_table(fit: CyclicFit) -> Table:
    """Return all the keys of the best spring."""
    best = fit.best
    table = Table("The best spring").words("rule", [best.rule])
    table.add("K0 [kN/mm]", [best.initial_stiffness / MM])
    if best.yield_force:
        _with_corners(table, [best]).add("post-yield", [best.post_yield], ".4g")
    for key, item in parameters(best).items():
        if item != math.inf:
            table.add(Phrase(key.replace("_", " ")), [item], ".4g")
    return table


def cyclic_verdict(fit: CyclicFit) -> Phrase:
    """Name the best rule with its errors, and set its work beside the test's."""
    words = (
        "The {rule} rule follows the test best, with errors of {force:.1%} in force and "
        "{areas:.1%} in the loops' areas. Its work is {work:.4g} kN·m, and the test's "
        "{measured:.4g} kN·m."
    )
    errors = {"force": fit.force_error, "areas": fit.misfit}
    return Phrase(
        words, rule=Phrase(fit.best.rule), work=fit.best_work, measured=fit.work, **errors
    )


def cyclic_page(fit: CyclicFit) -> Page:
    """Return the cycles, the skeletons, the rules and the best spring."""
    tables = cycles_table(fit), *skeletons_tables(fit), rules_table(fit), best_table(fit)
    return [*tables, cyclic_verdict(fit)]
