"""Warnings about a frame's members: slips of unit, and what makes the model too strong."""

from collections.abc import Iterator, Sequence

from ...base.phrases import Phrase
from ...base.units import G
from ..storey import Storey
from .members import Member
from .network import Network
from .steel import untested

_YIELD_ROTATIONS = 1 / 2000, 1 / 30  # steel members have 1/500 to 1/80
_BASE_SHEAR_COEFFICIENTS = 0.08, 3.0
_DUCTILITIES = 1.0, 30.0  # that an end lasts for one cycle; the report's curves have 1.7 to 18
_WIDEST = 1.2  # of an H shape's depth; the widest that are rolled have 1.05


def _unit_doubts(member: Member) -> Iterator[Phrase]:
    section = member.section
    if slip := member.size_doubt:
        yield slip
    elif not _YIELD_ROTATIONS[0] <= member.yield_rotation <= _YIELD_ROTATIONS[1]:
        yield Phrase(
            "it yields at a rotation of {rotation:.2g}, where 0.002 to 0.012 is usual. Bare "
            "numbers are kN and m: was the inertia given in cm⁴, or the plastic moment in kN·cm?",
            rotation=member.yield_rotation,
        )
    if section.area and not 5e-4 <= section.area <= 5:
        yield Phrase(
            "an area of {area:g} m² is implausible; was it given in cm² or mm²?", area=section.area
        )
    if not (0.5 <= section.strength_factor <= 2 and 0.2 <= section.stiffness_factor <= 5):
        yield Phrase("its strength_factor or stiffness_factor is implausible; 1 to 2 is usual.")
    if 0 < member.load < 0.5:
        yield Phrase("a load of {load:g} kN/m is implausible; check its unit.", load=member.load)
    if section.fatigue and section.fatigue.exponent > 1:
        yield Phrase(
            "a fatigue exponent of {exponent:g} is implausible: the life goes as the amplitude "
            "to the power −1/exponent. Was {inverse:.2g} meant?",
            exponent=section.fatigue.exponent,
            inverse=1 / section.fatigue.exponent,
        )
    if section.fatigue and not _DUCTILITIES[0] <= section.fatigue.ductility <= _DUCTILITIES[1]:
        yield Phrase(
            "a fatigue ductility of {ductility:g} is implausible. It is a multiple of the yield "
            "rotation, and 2 to 13 is usual.",
            ductility=section.fatigue.ductility,
        )


def _model_doubts(member: Member) -> Iterator[Phrase]:
    section, shape = member.section, member.section.outline
    if (moment := member.load * member.length**2 / 4) > section.strength:
        yield Phrase(
            "w·L²/4 ({moment:.4g} kN·m) exceeds Mp ({strength:.4g} kN·m), so a hinge would form "
            "within the span. The model has hinges at the ends only, and is too strong.",
            moment=moment,
            strength=section.strength,
        )
    if (
        shape
        and shape.kind == "H"
        and (shape.webs > shape.flange or shape.width > _WIDEST * shape.depth)
    ):
        yield Phrase(
            "the shape {shape} is unusual; the order is depth, width, web, flange, and it bends "
            "about its strong axis.",
            shape=section.shape,
        )
    if member.curve:
        strength = None if section.fatigue else section.yield_strength
        beam = (member.length, section.cycle_ratio) if member.kind == "beam" else ()
        yield from untested(strength, *beam)
    elif member.kind == "column" and shape and shape.kind == "box":
        yield Phrase(
            "with D/t = {ratio:.0f}, this tube is more slender than any that has a fatigue curve; "
            "give its section one as fatigue.",
            ratio=shape.width_ratio,
        )


def _whole_doubts(network: Network, storeys: Sequence[Storey]) -> Iterator[Phrase]:
    counted = [(plane.count, end) for plane in network.planes for end in plane.ends]
    beams = [(count, end.member) for count, end in counted if end.member.kind == "beam"]
    if unloaded := list(dict.fromkeys(b.name for _, b in beams if b.section.load is None)):
        yield Phrase(
            "the beams {names} state no load. Long-term loads make beam ends yield and break "
            "sooner, so the result may be unsafe; give load in kN/m, or load = 0.",
            names=", ".join(unloaded[:6]) + ", …" * (len(unloaded) > 6),
        )
    weight = G * sum(storey.mass for storey in storeys)
    if (load := sum(count * b.load * b.length / 2 for count, b in beams)) > 2 * weight:
        yield Phrase(
            "the beams carry {load:.4g} kN, but the floors weigh {weight:.4g} kN. A load is in "
            "kN/m on one plane, and a mass in t; check both.",
            load=load,
            weight=weight,
        )
    # The mechanism in which beams and column bases yield, under forces that rise with the height.
    hinges = [(n, end) for n, end in counted if end.member.kind == "beam" or not end.joint[0]]
    height = sum(storey.height for storey in storeys)
    arm = height * (2 + 1 / len(storeys)) / 3
    coefficient = sum(count * end.member.section.strength for count, end in hinges) / arm / weight
    least, most = _BASE_SHEAR_COEFFICIENTS
    if (
        not least * min(1, 40 / height) / (1 + any(s.dampers for s in storeys))
        <= coefficient
        <= most
    ):
        yield Phrase(
            "the members' base shear coefficient, about {coefficient:.2g}, is implausible. Was a "
            "weight given as mass, or is a plane or its count missing?",
            coefficient=coefficient,
        )


def _placed(member: Member, doubt: Phrase) -> Phrase:
    place = {"plane": member.plane, "storey": member.storey, "position": member.position}
    if member.kind == "beam":
        return Phrase(
            "plane {plane}, storey {storey}, beam {position} ({name}): {doubt}",
            **place,
            name=member.name,
            doubt=doubt,
        )
    return Phrase(
        "plane {plane}, storey {storey}, column {position} ({name}): {doubt}",
        **place,
        name=member.name,
        doubt=doubt,
    )


def frame_doubts(network: Network, storeys: Sequence[Storey], where: str) -> Iterator[Phrase]:
    """Yield each kind of doubt once, at the first member that has it, under the name `where`."""
    first: dict[str, Phrase] = {}
    for member in network.members:
        for doubt in (*_unit_doubts(member), *_model_doubts(member)):
            first.setdefault(doubt.template, _placed(member, doubt))
    for doubt in first.values():
        yield Phrase("{where}, {doubt}", where=where, doubt=doubt)
    for doubt in _whole_doubts(network, storeys):
        yield Phrase("{where}: {doubt}", where=where, doubt=doubt)
