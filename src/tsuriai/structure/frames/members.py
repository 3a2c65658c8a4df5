"""The members of a frame: where each stands, and the three springs that it is (材端ばねモデル)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from ...base import limits
from ...base.errors import InputError, at, unknown
from ...base.phrases import Phrase
from . import steel
from .plane import Plane
from .section import Section

Kind = Literal["column", "beam"]


class Curve(NamedTuple):
    """A fatigue curve: at the amplitude a, an end lasts (ductility/a)^(1/exponent) cycles."""

    ductility: float
    exponent: float


@dataclass(frozen=True)
class Member:
    """A beam or a column. Its place is counted from 1, as users count it.

    With θ1 and θ2 as its end rotations from its chord and ψ a freedom of its own, it is two end
    springs on θ1 − ψ and θ2 + ψ, and an elastic one on ψ. End 1 is the left or the bottom one.
    """

    kind: Kind
    plane: int
    storey: int  # a beam's floor is on top of it
    position: int  # the column's line or the beam's bay, from the left
    name: str  # of its section
    section: Section
    length: float  # m

    @property
    def place(self) -> str:
        """Where it stands, as errors name it."""
        return (
            f"plane {self.plane}, storey {self.storey}, {self.kind} {self.position} ({self.name})"
        )

    @property
    def _bending(self) -> float:
        return self.length / (6 * self.section.bending_stiffness)

    @property
    def _shear(self) -> float:
        return 1 / (self.section.shear_stiffness * self.length)

    @property
    def end_stiffness(self) -> float:
        """k of an end spring in kN·m/rad."""
        return 1 / (self._bending + 2 * self._shear)

    @property
    def middle_flexibility(self) -> float:
        """The inverse of the stiffness of the spring on ψ, in rad/(kN·m)."""
        return self._bending - self._shear

    @property
    def yield_rotation(self) -> float:
        """θy = Mp·L/6EI, by which ductility is measured."""
        return self.section.strength * self._bending

    @property
    def load(self) -> float:
        """The long-term load in kN/m, which only a beam has."""
        return self.section.load or 0.0 if self.kind == "beam" else 0.0

    @property
    def load_rotation(self) -> float:
        """w·L³/24EI, which the load adds to the left spring's deformation."""
        return self.load * self.length**2 * self._bending / 4

    @property
    def size_doubt(self) -> Phrase | None:
        """What is wrong with a span or a shape that is most likely in another unit."""
        if self.kind == "beam" and not 1 <= self.length <= 50:
            return Phrase(
                "a span of {span:g} m is implausible. Bare numbers are kN, m and t; check its "
                "unit.",
                span=self.length,
            )
        shape = self.section.outline
        if shape and not (0.1 <= shape.depth <= 3 and min(shape.webs, shape.flange) >= 0.002):
            words = "the shape {shape} is implausible; its sizes are in mm."
            return Phrase(words, shape=self.section.shape)
        return None

    @property
    def curve(self) -> Curve | None:
        """The fatigue curve of its ends: the one stated, or that of a detail or a box column."""
        section, shape = self.section, self.section.outline
        if section.fatigue:
            return Curve(section.fatigue.ductility, section.fatigue.exponent)
        if not (strength := section.yield_strength):
            return None
        tested = None
        if self.kind == "beam" and section.detail:
            tested = steel.BEAM_DETAILS[section.detail], steel.BEAM_EXPONENT
        elif self.kind == "column" and shape and shape.kind == "box":
            tested = steel.tube_curve(shape.width_ratio, strength)
        return Curve(steel.TESTED_STRENGTH / strength * tested[0], tested[1]) if tested else None


class End(NamedTuple):
    """One end of a member: 1 is a beam's left or a column's bottom, and 2 the other."""

    member: Member
    end: int

    @property
    def side(self) -> str:
        """ "left" or "right" of a beam, and "bottom" or "top" of a column."""
        sides = ("left", "right") if self.member.kind == "beam" else ("bottom", "top")
        return sides[self.end - 1]

    @property
    def joint(self) -> tuple[int, int]:
        """Its joint's floor, with 0 for the ground, and column line, from 1."""
        member = self.member
        if member.kind == "beam":
            return member.storey, member.position + self.end - 1
        return member.storey + self.end - 2, member.position


def members_of(
    planes: Sequence[Plane], sections: Mapping[str, Section], heights: Sequence[float]
) -> list[list[Member]]:
    """Return each plane's members, storey by storey and columns first, or refuse the frame."""
    _check_size(planes)
    for number, plane in enumerate(planes, 1):
        with at(f"plane {number}"):
            _check_rows(plane, len(heights))
    for index in range(len(heights)):
        if not any(any(plane.columns[index]) for plane in planes):
            raise InputError(
                "no plane has a column here, so the frame is a mechanism; add one.",
                f"storey {index + 1}",
            )
    found = []
    for number, plane in enumerate(planes, 1):
        found.append(list(_plane_members(number, plane, sections, heights)))
        with at(f"plane {number}"):
            _check_supports(plane)
    _check_uses([member for members in found for member in members])
    return found


def _check_size(planes: Sequence[Plane]) -> None:
    ends = [2 * sum(bool(n) for row in p.columns + p.beams for n in row) for p in planes]
    for number, count in enumerate(ends, 1):
        if not count:
            raise InputError("it has no members; add some, or remove it.", f"plane {number}")
        if count > limits.PLANE_ENDS:
            raise InputError(
                f"it has {count:,} member ends, past the limit of {limits.PLANE_ENDS:,} in a "
                "plane; use a storey model.",
                f"plane {number}",
            )
    if sum(ends) > limits.FRAME_ENDS:
        raise InputError(
            f"the planes have {sum(ends):,} member ends, past the limit of {limits.FRAME_ENDS:,}; "
            "give planes that are alike once, with count."
        )


def _check_rows(plane: Plane, storeys: int) -> None:
    for key, rows in (("columns", plane.columns), ("beams", plane.beams)):
        if len(rows) != storeys:
            raise InputError(
                f"{key} has {len(rows)} rows, but there are {storeys} storeys; give a row for "
                'each, lowest first, with "" for a member that is left out.'
            )


def _check_supports(plane: Plane) -> None:
    """Refuse a run of beams with no column under an end, and a column that stands on nothing."""
    carried = [True] * (len(plane.spans) + 1)  # each joint of the floor below
    for storey, (columns, beams) in enumerate(zip(plane.columns, plane.beams, strict=True), 1):
        for line, name in enumerate(columns):
            if name and not carried[line]:
                raise InputError(
                    "it has no column or beam under it, so the frame is a mechanism; add one, or "
                    "leave this column out.",
                    f"storey {storey}, column {line + 1} ({name})",
                )
        carried = [bool(name) for name in columns]
        for present, run in groupby(range(len(beams)), [*map(bool, beams)].__getitem__):
            if not present:
                continue
            bays = list(run)
            for bay, line, side in ((bays[0], bays[0], "left"), (bays[-1], bays[-1] + 1, "right")):
                if not columns[line]:
                    raise InputError(
                        f"there is nothing under its {side} end; add column {line + 1} in this "
                        "storey, or leave the beam out.",
                        f"storey {storey}, beam {bay + 1} ({beams[bay]})",
                    )
            for bay in bays:
                carried[bay] = True


def _plane_members(
    number: int, plane: Plane, sections: Mapping[str, Section], heights: Sequence[float]
) -> Iterator[Member]:
    rows: dict[Kind, Sequence[Sequence[str]]] = {"column": plane.columns, "beam": plane.beams}
    for storey, height in enumerate(heights, 1):
        for kind, by_storey in rows.items():
            for position, name in enumerate(by_storey[storey - 1], 1):
                if not name:
                    continue
                if name not in sections:
                    place = f"plane {number}, storey {storey}, {kind} {position}"
                    raise InputError(unknown("section", name, sections).cause, place)
                length = height if kind == "column" else plane.spans[position - 1]
                yield Member(kind, number, storey, position, name, sections[name], length)


def _check_uses(members: Sequence[Member]) -> None:
    """Refuse the first member that its section does not suit."""
    beams = {member.name for member in members if member.kind == "beam"}
    for member in {(m.name, m.kind, m.length): m for m in reversed(members)}.values():
        section = member.section
        with at(member.place):
            if member.kind == "column" and not section.axial_stiffness:
                raise InputError("a column needs its area; add it to the section.")
            for key in ("load", "detail", "cycle_ratio"):
                if member.name not in beams and getattr(section, key):
                    raise InputError(f"{key} belongs to a beam's section; remove it from this one.")
            if not (1e-9 < member.length < 1e9 and 1e-20 < member.yield_rotation < 1e20):
                raise InputError("its sizes are out of all range; check their units.")
            if member.middle_flexibility <= 0:
                raise InputError(
                    f"at {member.length:g} m it is so short for its depth that it would yield in "
                    "shear, which this model cannot show; check its length and its shape."
                )
