"""Variations of a frame's members, which are those of their sections."""

from collections.abc import Sequence

from ..base.errors import InputError, at
from ..structure.building import Building
from ..structure.frames.section import Section, Sections
from ..structure.other_rule import with_rule


def _under_rule(section: Section, rule: str) -> Section:
    """Return the section with ends of another rule, as `with_rule` changes a spring."""
    end = with_rule(section.end_spring(1.0, 1.0), rule)
    if end.crack_force:
        raise InputError("a member's end has no crack point; give a rule or a spring without one.")
    keys = dict.fromkeys(section.model_extra or ()) | (end.model_extra or {})
    return section.replace(rule=end.rule, post_yield=end.post_yield, **keys)


def varied_members(
    base: Building, strength: Sequence[float], stiffness: Sequence[float], rule: str | None = None
) -> dict[str, object]:
    """Return a frame's `planes` and `sections`, with each storey's factors on Mp and on inertia.

    They act on a storey's columns and on the beams on top of it.
    """
    names: dict[tuple[str, float, float], str] = {}
    sections: dict[str, Section] = {}

    def name_in(index: int, name: str) -> str:
        key = name, strength[index], stiffness[index]
        if name and key not in names:
            section, own = base.sections[name], name
            while own in sections or (own != name and own in base.sections):
                own += "'"
            with at(f"section {name}"):
                sections[own] = (_under_rule(section, rule) if rule else section).replace(
                    strength_factor=section.strength_factor * strength[index],
                    stiffness_factor=section.stiffness_factor * stiffness[index],
                )
            names[key] = own
        return names.get(key, "")

    def renamed(rows: Sequence[Sequence[str]]) -> list[list[str]]:
        return [[name_in(index, name) for name in row] for index, row in enumerate(rows)]

    planes = [p.replace(columns=renamed(p.columns), beams=renamed(p.beams)) for p in base.planes]
    return {"planes": planes, "sections": Sections(sections)} if planes else {}
