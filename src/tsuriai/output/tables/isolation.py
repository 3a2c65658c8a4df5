"""Tables and sentences of the formulas for an isolated building."""

import math
from collections.abc import Sequence

from ...base.phrases import Phrase, joined
from ...closed_form.energy_result import EnergyMethod, MotionCase
from ...closed_form.isolation import SCATTER, TORSION, Isolation, unmet_conditions
from ...structure.building import Building
from ...structure.unchecked import unchecked_by_isolation
from .table import MM, NOTHING, Page, Table, figure

_NOT_COVERED = (
    "Not covered: the superstructure, and the notification's checks of the dampers' share of the "
    "shear, wind, bearing stress and clearance."
)
_BEARING_LIMIT = (
    "δs is the design limit displacement, which may be at most 0.8 of a rubber bearing's own "
    "limit deformation."
)
_SAME_INPUT = (
    "VE is the total input, and is the same for every motion. So more cycles give a smaller "
    "drift by Akiyama's balance; a long motion also needs its own VE."
)
_VISCOUS_ABOVE = "The prediction leaves out the viscous devices above the isolation storey."


def isolation_table(isolation: Isolation) -> Table:
    """Return the steps of Notification 2009, and Akiyama's drift if VE is given."""
    start = (
        "design limit displacement"
        if isolation.limit_drift > 0
        else "drift that the steps return unchanged"
    )
    rows = [
        (start, "δs", MM * isolation.trial_drift, ".1f", "mm"),
        ("secant stiffness", "K", isolation.stiffness, ",.0f", "kN/m"),
        ("secant period", "Ts", isolation.period, ".3f", "s"),
        ("damping of the springs", "hd", isolation.hysteretic_damping, ".3f", ""),
        ("damping of the viscous devices", "hv", isolation.viscous_damping, ".3f", ""),
        ("reduction for damping", "Fh", isolation.reduction, ".3f", ""),
        ("very rare spectrum at Ts", "Sa", isolation.acceleration, ".3f", "m/s²"),
        ("code drift", "δ", MM * isolation.code_drift, ".1f", "mm"),
        ("response drift", "δr", MM * isolation.code_response_drift, ".1f", "mm"),
        ("demand over capacity", "δr/δs", isolation.usage, ".3f", ""),
        ("tangent period at δ", "Tt", isolation.tangent_period, ".2f", "s"),
        ("eccentricity ratio", "Re", isolation.eccentricity or math.nan, ".3f", ""),
        ("total input energy as a velocity", "VE", isolation.velocity, ".3f", "m/s"),
        ("Akiyama's drift", "δE", MM * isolation.energy_drift, ".1f", "mm"),
    ]
    names, symbols, values, formats, units = zip(
        *(row for row in rows if figure(row[2]) != NOTHING), strict=True
    )
    return (
        Table("The isolation storey")
        .name("quantity", [Phrase(name) for name in names])
        .name("symbol", symbols)
        .add("value", map(figure, values, formats))
        .name("unit", units)
    )


class IsolationWording:
    """What pages, plots and reports say of a check by the formulas for an isolation storey."""

    name = Phrase("Notification 2009")
    subject = Phrase("an isolation storey")
    factors_note = Phrase(
        "ratio = run/predicted = input × cycles. Above 1, the record is stronger at Ts than the "
        "code's, or damping reduces the response less than Fh assumes."
    )

    def __init__(self, result: EnergyMethod, isolation: Isolation) -> None:
        self.result, self.isolation = result, isolation

    def notification(self) -> Phrase:
        """Return the full name of the rule that the check follows."""
        return Phrase("Notification 2009 of 2000, Ministry of Construction (isolated buildings)")

    def heading(self) -> Phrase:
        """Return the figures that head a page."""
        isolation = self.isolation
        settings = Phrase(
            "Isolation, Notification 2009: M = {mass} t, Ts = {it.period:.3f} s, "
            "hd + hv = {it.damping:.3f}, Sa = {it.acceleration:.3f} m/s²",
            mass=figure(isolation.mass),
            it=isolation,
        )
        drifts = Phrase(
            "Code drift δ = {code:.1f} mm, δr = {factors}·δ = {response:.1f} mm",
            code=MM * isolation.code_drift,
            factors=f"{TORSION}·{SCATTER}",
            response=MM * isolation.code_response_drift,
        )
        return joined([settings, drifts], "\n")

    def steps(self) -> Page:
        """Return the table that works through the check."""
        return [isolation_table(self.isolation)]

    def verdict(self) -> Phrase:
        """Return whether the checks of Notification 2009 hold, and why not."""
        isolation, phrases = self.isolation, []
        if isolation.ok:
            words = "The isolation storey's drift and tangent period meet Notification 2009."
            phrases.append(Phrase(words))
        if isolation.usage > 1:
            phrases.append(Phrase("The response drift δr exceeds the isolation storey's limit δs."))
        phrases += unmet_conditions(isolation)
        words = "Margin {margin:.2f}: at that factor on Sa, δr reaches δs."
        if math.isnan(isolation.usage):
            words = "The isolation storey has no limit_drift, so its drift is not checked."
        phrases.append(Phrase(words, margin=1 / isolation.usage))
        if isolation.energy_drift > isolation.limit_drift:
            words = "Akiyama's drift, which is no part of the code's check, exceeds δs."
            phrases.append(Phrase(words))
        return joined(phrases)

    def notes(self) -> list[Phrase]:
        """Return what the formulas leave out."""
        phrases = [_VISCOUS_ABOVE] if self.result.viscous_left_out else []
        if self.isolation.limit_drift > 0:
            phrases.append(_BEARING_LIMIT)
        return [Phrase(phrase) for phrase in (*phrases, _NOT_COVERED)]

    def unchecked(self, building: Building) -> list[Phrase]:
        """Return what is not checked, less what the notes say anyway."""
        items = unchecked_by_isolation(building)
        return [item for item in items if item.english not in _NOT_COVERED]

    def cases_table(self, cases: Sequence[MotionCase]) -> Table:
        """Return a row for each motion and level. Only Akiyama's drift follows the motion."""
        results = [case.energy_method.isolation for case in cases if case.energy_method.isolation]
        return (
            Table("Kinds of motion and levels")
            .words("motion", [case.motion for case in cases])
            .add("level", [case.level for case in cases], "g")
            .add("code drift [mm]", [MM * each.code_drift for each in results], ".1f")
            .add("response drift [mm]", [MM * each.code_response_drift for each in results], ".1f")
            .add("δr/δs", [each.usage for each in results], ".3f")
            .add("Akiyama's drift [mm]", [MM * each.energy_drift for each in results], ".1f")
            .verdicts([each.ok for each in results])
        )

    def case_notes(self, cases: Sequence[MotionCase]) -> list[Phrase]:
        """Return why Akiyama's drift falls under a long motion, if that table shows it."""
        has_input = any(case.energy_method.velocity > 0 for case in cases)
        return [Phrase(_SAME_INPUT)] if has_input else []
