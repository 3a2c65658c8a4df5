"""The parts of a model as the exported script takes them: plain numbers, lists and materials."""

from collections.abc import Iterator
from itertools import accumulate

from ..base.phrases import Phrase
from ..structure.building import Building
from ..structure.foundation import Foundation
from ..structure.frames.members import End
from ..structure.parameter import Material
from ..structure.rules import rule_named
from ..structure.rules.materials import hysteretic
from ..structure.skeleton import as_mounted
from ..structure.spring import Spring, figures
from ..structure.stiffness import bends, network_of
from ..structure.storey import ROLES, Role, element_name


def materials(spring: Spring) -> list[Material]:
    """Return the materials that in parallel are this spring, or come nearest to it."""
    return (rule_named(spring.rule).opensees or hysteretic)(figures(spring))


def missing_rule(spring: Spring) -> Phrase | None:
    """Return what OpenSees lacks for this spring, or None if its materials follow the same rule."""
    rule = rule_named(spring.rule)
    if not rule.opensees:
        return Phrase("the {rule} rule", rule=Phrase(rule.name))
    lacking = rule.opensees_lacks and rule.opensees_lacks(figures(spring))
    return Phrase(lacking) if lacking else None


def storey_springs(building: Building) -> Iterator[tuple[int, Role, str, Spring]]:
    """Yield each spring that is run, on its support, with its storey, role and name."""
    roles: tuple[Role, ...] = ("damper",) if building.moment_frame else ROLES
    for number, storey in enumerate(building.storeys, 1):
        for role in roles:
            springs = storey.springs(role)
            for place, spring in enumerate(springs, 1):
                yield number, role, element_name(role, place, len(springs)), as_mounted(spring)


def _hinges(building: Building) -> Iterator[tuple[End, Spring, int]]:
    """Yield the first end of each member, its spring, and how many such members there are."""
    network = network_of(building)
    for plane in network.planes if network else ():
        for end, spring in zip(plane.ends, plane.springs, strict=True):
            if end.end == 1:
                yield end, spring, plane.count


def every_spring(building: Building) -> Iterator[tuple[str, Spring]]:
    """Yield the storeys' springs and the members' hinges, each with its place."""
    for number, _, name, spring in storey_springs(building):
        yield f"storey {number}, {name}", spring
    for end, spring, _ in _hinges(building):
        yield end.member.place, spring


def _frame_parts(building: Building) -> dict[str, object]:
    lines = [[0.0, *accumulate(plane.spans)] for plane in building.planes] or [[0.0]]
    members, joint_springs = [], []

    def joint(end: End) -> tuple[int, float, int]:
        floor, line = end.joint
        return end.member.plane, lines[end.member.plane - 1][line - 1], floor

    for end, spring, count in _hinges(building):
        member, section = end.member, end.member.section
        if building.moment_frame and member.kind == "beam":
            joint_springs.append((joint(end), materials(spring)))
            continue
        place = member.kind, member.storey, (joint(end), joint(End(member, 2))), count
        shear = section.shear_stiffness if section.shape else None
        sizes = section.bending_stiffness, section.axial_stiffness or None, shear, section.strength
        curve = member.curve and tuple(member.curve)
        members.append((*place, *sizes, member.load, materials(spring), curve))
    return {"members": members, "joint_springs": joint_springs}


def _bending_parts(building: Building) -> dict[str, object]:
    soil = building.foundation or Foundation()
    return {
        "acting": "peak_shear_drift",
        "bending": [storey.bending_stiffness for storey in building.storeys],
        "foundation_mass": soil.mass or 0.0,
        "sway": soil.sway_stiffness and [soil.sway_stiffness, soil.sway_coefficient],
        "rocking": soil.rocking_stiffness and [soil.rocking_stiffness, soil.rocking_coefficient],
    }


def template_and_parts(building: Building) -> tuple[str, dict[str, object]]:
    """Return the template for a kind of building, and what only that template takes."""
    if network_of(building):
        return "members.py.jinja", _frame_parts(building)
    if bends(building):
        return "bending.py.jinja", _bending_parts(building)
    return "storeys.py.jinja", {}
