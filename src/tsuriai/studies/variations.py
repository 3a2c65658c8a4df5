"""Variations of a building: other strengths, stiffnesses, dampers, rules and damping."""

from dataclasses import dataclass
from functools import partial

from ..base.errors import InputError, at, number, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray
from ..closed_form.secant_period import with_scaled_period
from ..structure.building import Building, altered
from ..structure.kinds import refuse_members
from ..structure.other_rule import with_rule
from ..structure.roles import map_springs, merged
from ..structure.rules.choice import split_choice
from ..structure.skeleton import stretched
from ..structure.spring import Spring
from ..structure.storey import Storey
from .frame_variations import varied_members

_NEW_DAMPER_DUCTILITY = 5  # at the frame's yield drift


@dataclass(frozen=True)
class Case:
    """The values that make one of a study's buildings. The defaults change nothing."""

    strength: float = 1.0
    stiffness: float = 1.0
    damper_share: float | None = None
    weak_storey: float | None = None
    weak_factor: float = 1.0
    rule: str | None = None
    damping: float | None = None

    @property
    def moves_period(self) -> bool:
        """Whether the secant period Td may differ from the base building's."""
        return self.stiffness != 1 or self.weak_factor != 1 or self.damper_share is not None


def ruled_springs(building: Building) -> list[Spring]:
    """Return the springs whose rule can be exchanged, and refuse a building that has none.

    They are the frames' springs that have a yield point, outside an isolation storey, or the
    ends of a frame's members, or the hinges of a [moment_frame].
    """
    if building.planes:
        return [section.end_spring(1.0, 1.0) for section in building.sections.values()]
    if building.moment_frame:
        hinge = Spring(rule="bilinear", yield_force=1.0, yield_drift=1.0)
        return [with_rule(hinge, building.moment_frame.rule or "bilinear")]
    storeys = [storey for storey in building.storeys if not storey.isolation]
    springs = [frame for storey in storeys for frame in storey.frames if frame.yield_force]
    if not springs:
        outside = " outside the isolation storey" * (len(storeys) < len(building.storeys))
        raise InputError(
            f"no frame{outside} has a yield point, so there is no rule to exchange; give "
            "yield_force and yield_drift."
        )
    return springs


def _storey_under_rule(storey: Storey, rule: str) -> Storey:
    def changed(frame: Spring) -> Spring:
        return with_rule(frame, rule) if frame.yield_force else frame

    return storey if storey.isolation else map_springs(storey, changed, "frame")


def under_rule(building: Building, rule: str) -> Building:
    """Return the building with its `ruled_springs` under `rule`, saying if crack points go."""
    before, storeys = ruled_springs(building), []
    if building.planes:
        same = [1.0] * len(building.storeys)
        return altered(building, **varied_members(building, same, same, rule))
    if building.moment_frame:
        return altered(building, moment_frame=building.moment_frame.replace(rule=rule))
    for storey_number, storey in enumerate(building.storeys, 1):
        with at(f"storey {storey_number}", "frame"):
            storeys.append(_storey_under_rule(storey, rule))
    changed = altered(building, storeys=storeys)
    pairs = zip(before, ruled_springs(changed), strict=True)
    if any(old.crack_force and not new.crack_force for old, new in pairs):
        warn(
            Phrase(
                "the {rule} rule has no crack point, so it is dropped: the first slope is Qy/δy.",
                rule=Phrase(split_choice(rule)[0]),
            )
        )
    return changed


def _yielding_part_times(spring: Spring, factor: float) -> Spring:
    return stretched(spring, factor, 1) if spring.yield_force else spring


def _with_damper_share(storey: Storey, share: float) -> Storey:
    """Divide the storey's strength anew, keeping every yield drift."""
    frame, damper = merged(storey, "frame"), merged(storey, "damper")
    if not (frame and frame.yield_force and frame.yield_drift):
        raise InputError("damper_share needs a frame with a yield point.")
    damper_force = (damper.yield_force or 0) if damper else 0
    total, dampers = frame.yield_force + damper_force, storey.dampers
    if not damper_force:
        drift = frame.yield_drift / _NEW_DAMPER_DUCTILITY
        dampers += (Spring(rule="bilinear", yield_force=total, yield_drift=drift),)
    on_frames = (1 - share) * total / frame.yield_force
    on_dampers = share * total / (damper_force or total)
    return storey.replace(
        frame=[_yielding_part_times(spring, on_frames) for spring in storey.frames],
        damper=[_yielding_part_times(spring, on_dampers) for spring in dampers if share],
    )


def _stretched_storey(storey: Storey, strength: float, stiffness: float) -> Storey:
    """Multiply every spring's forces and stiffness. That keeps a storey valid: no check is due."""
    stretch = partial(stretched, force=strength, drift=strength / stiffness)
    bending = storey.bending_stiffness and stiffness * storey.bending_stiffness
    return map_springs(storey, stretch).model_copy(update={"bending_stiffness": bending})


def with_storeys_stretched(
    building: Building, *, strength: FloatArray, stiffness: FloatArray, mass: FloatArray
) -> Building:
    """Return the building with each storey's own factors on its springs and its mass."""
    each = zip(building.storeys, strength.tolist(), stiffness.tolist(), mass.tolist(), strict=True)
    storeys = [
        _stretched_storey(storey, force, slope).model_copy(update={"mass": storey.mass * weight})
        for storey, force, slope, weight in each
    ]
    members = varied_members(building, strength.tolist(), stiffness.tolist())
    return altered(building, storeys=storeys, **members)


def check_case(base: Building, case: Case) -> None:
    """Refuse values that make no building."""
    number("strength", case.strength, above=0)
    number("stiffness", case.stiffness, above=0)
    number("weak_factor", case.weak_factor, above=0)
    if case.damper_share is not None:
        refuse_members(base, "damper_share")
        number("damper_share", case.damper_share, least=0, below=1)
    if case.weak_storey is not None and case.weak_storey not in range(1, len(base.storeys) + 1):
        raise InputError(f"weak_storey must be a storey from 1 to {len(base.storeys)}.")


def varied(base: Building, case: Case) -> Building:
    """Return the base building with the values of a checked case.

    Viscous devices and limits stay as they are, and an isolation storey keeps its rules and its
    dampers' share. A stated period follows the springs.
    """
    storeys, strengths = [], []
    for storey_number, storey in enumerate(base.storeys, 1):
        if case.damper_share is not None and not storey.isolation:
            storey = _with_damper_share(storey, case.damper_share)
        if case.rule and not base.moment_frame:
            storey = _storey_under_rule(storey, case.rule)
        weakening = case.weak_factor if storey_number == case.weak_storey else 1
        strengths.append(case.strength * weakening)
        storeys.append(_stretched_storey(storey, strengths[-1], case.stiffness))
    members = varied_members(base, strengths, [case.stiffness] * len(storeys), case.rule)
    damping = base.damping
    if case.damping is not None:
        with at("damping"):
            damping = damping.replace(ratio=case.damping)
    building = altered(base, storeys=storeys, damping=damping, **members)
    if case.rule and base.moment_frame:
        building = under_rule(building, case.rule)
    return with_scaled_period(building, base) if case.moves_period else building
