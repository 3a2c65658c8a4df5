"""Springs on linear combinations of freedoms, condensed to the storeys' drifts.

The floors are rigid, so planes act on each other only through the drifts δ. Within a plane, joints
carry no mass and drop out. What is left is how δ, and the hinges' departures from their elastic
lines, deform the hinges. With a hinge's `excess` as its moment less k times its deformation:

    deformation = loaded + per_drift·δ − flexibility·excess, in each plane
    storey shears = stiffness·δ + Σ count·per_driftᵀ·excess, over the planes

Drifts count from the state under the long-term loads.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from ...base.errors import InputError
from ...base.results import FloatArray
from ..modes import drift_matrix
from ..spring import Spring
from .members import End, Member, members_of
from .plane import Plane
from .section import Sections

Terms = Mapping[int, float]  # a deformation, as the factor on each freedom
FIXED = -1  # the freedom that does not move
_TERMS = 4  # the most that a deformation has
_LEAST_BLOCK = 32


@dataclass(frozen=True, eq=False)
class Hinges:
    """The springs of one plane that can yield. Arrays have a row a hinge."""

    count: int  # how many such planes there are
    ends: tuple[End, ...]
    springs: tuple[Spring, ...]  # whose force is a moment in kN·m, and whose drift a rotation
    stiffness: FloatArray  # k in kN·m/rad
    loaded: FloatArray  # the deformation under the long-term loads
    per_drift: FloatArray  # a column a storey, in rad/m
    flexibility: FloatArray  # symmetric, with the floors held, in rad/(kN·m)


@dataclass(frozen=True, eq=False)
class Network:
    """A frame, without the storeys' dampers and P-delta."""

    planes: tuple[Hinges, ...]
    stiffness: FloatArray  # the storeys' shears for a unit drift of each, in kN/m

    @property
    def ends(self) -> tuple[End, ...]:
        """Every member's ends, plane by plane, in the order of a run's `ends`."""
        return tuple(end for plane in self.planes for end in plane.ends)

    @property
    def members(self) -> tuple[Member, ...]:
        """Every member, in that order."""
        return tuple(end.member for end in self.ends if end.end == 1)


class Springs:
    """One plane's springs as they are gathered. Its first freedoms are the storeys' drifts."""

    def __init__(self, storeys: int, count: int = 1) -> None:
        self.storeys, self.count, self.freedoms = storeys, count, storeys
        self.loads: dict[int, float] = {}
        self._springs: list[tuple[float, float, Terms]] = []
        self._hinges: list[tuple[int, End, Spring]] = []

    def new_freedom(self) -> int:
        """Return a further freedom. Taken floor by floor, they keep the matrix narrow."""
        self.freedoms += 1
        return self.freedoms - 1

    def add(self, stiffness: float, terms: Terms, at_rest: float = 0.0) -> None:
        """Add an elastic spring, which deforms by `at_rest` when no freedom moves."""
        self._springs.append((stiffness, at_rest, terms))

    def add_hinge(self, end: End, spring: Spring, terms: Terms, at_rest: float = 0.0) -> None:
        """Add a spring that can yield."""
        self._hinges.append((len(self._springs), end, spring))
        self.add(spring.initial_stiffness, terms, at_rest)

    def add_member(
        self, member: Member, spring: Spring, turns: Sequence[int], chord: Terms
    ) -> None:
        """Add a member between two joints' rotations, given the rotation of its chord."""
        own, from_chord = self.new_freedom(), {key: -factor for key, factor in chord.items()}
        for end, sign in ((1, 1.0), (2, -1.0)):
            terms = {**from_chord, turns[end - 1]: 1.0, own: -sign}
            self.add_hinge(End(member, end), spring, terms, sign * member.load_rotation)
        self.add(1 / member.middle_flexibility, {own: 1.0})

    def condensed(self) -> tuple[Hinges, FloatArray, FloatArray]:
        """Return the hinges, the stiffness, and the shears that hold the loaded floors still."""
        n, size = self.storeys, self.freedoms + 1  # the last is FIXED
        stiffness, at_rest, terms = zip(*self._springs, strict=True)
        k, rest = np.array(stiffness), np.array(at_rest)
        freedom = np.array([[*each, *[FIXED] * (_TERMS - len(each))] for each in terms])
        factor = np.array([[*each.values(), *[0.0] * (_TERMS - len(each))] for each in terms])
        matrix, held = np.zeros((size, size)), np.zeros(size)
        pairs = k[:, None, None] * factor[:, :, None] * factor[:, None, :]
        np.add.at(matrix, (freedom[:, :, None], freedom[:, None, :]), pairs)
        np.add.at(held, freedom, (k * rest)[:, None] * factor)
        held[list(self.loads)] -= list(self.loads.values())

        places, ends, springs = zip(*self._hinges, strict=True)
        rows = list(places)
        freedom, factor = freedom[rows], factor[rows]
        causes = np.zeros((size, n + 1 + len(rows)))  # each drift, the loads, each hinge's excess
        causes[:, :n], causes[:, n] = -matrix[:, :n], -held
        np.add.at(causes, (freedom, n + 1 + np.arange(len(rows))[:, None]), factor)
        moves = np.zeros_like(causes)
        moves[:n, :n] = np.eye(n)
        moves[n:-1] = _solve_banded(matrix[n:-1, n:-1], causes[n:-1])
        deformed = np.zeros((len(rows), moves.shape[1]))
        for term in range(_TERMS):
            deformed += factor[:, [term]] * moves[freedom[:, term]]
        shears = _product(matrix[:n], moves[:, : n + 1])
        hinges = Hinges(
            count=self.count,
            ends=ends,
            springs=springs,
            stiffness=k[rows],
            loaded=rest[rows] + deformed[:, n],
            per_drift=deformed[:, :n].copy(),
            flexibility=_symmetric(deformed[:, n + 1 :]),
        )
        return hinges, _symmetric(shears[:, :n]), held[:n] + shears[:, n]


def _symmetric(matrix: FloatArray) -> FloatArray:
    return (matrix + matrix.T) / 2


def _product(left: FloatArray, right: FloatArray) -> FloatArray:
    """Multiply without BLAS, whose last bits may depend on its number of threads."""
    return np.einsum("ij,j...->i...", left, right)


def _solve_banded(matrix: FloatArray, sides: FloatArray) -> FloatArray:
    """Solve positive definite equations in blocks as wide as their band, spoiling the arrays."""
    width = max(int(np.abs(np.subtract(*np.nonzero(matrix))).max()), _LEAST_BLOCK)
    blocks = [slice(start, start + width) for start in range(0, len(matrix) + width, width)]
    neighbours = list(pairwise(blocks))
    for own, following in neighbours:
        inverse = np.linalg.inv(matrix[own, own]).astype(np.float64)
        sides[own] = _product(inverse, sides[own])
        matrix[own, following] = _product(inverse, matrix[own, following])
        sides[following] -= _product(matrix[following, own], sides[own])
        matrix[following, following] -= _product(matrix[following, own], matrix[own, following])
    for own, following in reversed(neighbours):
        sides[own] -= _product(matrix[own, following], sides[following])
    return sides


def joined(planes: Sequence[Springs]) -> Network:
    """Return the network of planes on the same floors, once they have swayed under their loads."""
    try:
        parts = [plane.condensed() for plane in planes]
        stiffness = np.sum([hinges.count * own for hinges, own, _ in parts], axis=0)
        held = np.sum([hinges.count * own for hinges, _, own in parts], axis=0)
        sway = np.linalg.solve(stiffness, -held)
        stands = bool(np.isfinite(sway + np.linalg.cholesky(stiffness)).all())
    except np.linalg.LinAlgError:
        stands = False
    if not stands:
        raise InputError(
            "the members' stiffnesses differ so much that the frame is a mechanism; check their "
            "units."
        )
    swayed = [replace(h, loaded=h.loaded + _product(h.per_drift, sway)) for h, _, _ in parts]
    return Network(tuple(swayed), stiffness)


def _plane_springs(members: Sequence[Member], storeys: int, count: int) -> Springs:
    plane = Springs(storeys, count)
    joints: dict[tuple[int, int], tuple[int, int]] = {}  # the freedoms of rotation and of rise
    alike: dict[tuple[str, float], Spring] = {}
    for member in members:
        places = End(member, 1).joint, End(member, 2).joint
        for floor, line in places:
            if (floor, line) not in joints:
                free = (plane.new_freedom(), plane.new_freedom()) if floor else (FIXED, FIXED)
                joints[floor, line] = free
        turns, (first, second) = zip(*(joints[place] for place in places), strict=True)
        section, length = member.section, member.length
        if member.kind == "column":
            chord = {member.storey - 1: -1 / length}
            plane.add(section.axial_stiffness / length, {first: -1.0, second: 1.0})
        else:
            chord = {first: -1 / length, second: 1 / length}
            for rise in (first, second):
                plane.loads[rise] = plane.loads.get(rise, 0.0) - member.load * length / 2
        if (member.name, length) not in alike:
            rotation = section.strength / member.end_stiffness
            alike[member.name, length] = section.end_spring(section.strength, rotation)
        plane.add_member(member, alike[member.name, length], turns, chord)
    return plane


def _check_loads(plane: Hinges) -> None:
    """Refuse long-term loads that yield an end."""
    strength = np.array([spring.yield_force for spring in plane.springs])
    moment = np.abs(plane.stiffness * plane.loaded)
    yielded = np.flatnonzero(moment >= strength).tolist()
    if yielded:
        index = min(yielded, key=lambda index: plane.ends[index].member.kind != "beam")
        end = plane.ends[index]
        slip = end.member.size_doubt
        advice = "check the beams' load, which is in kN/m on one plane, and the section."
        raise InputError(
            f"the long-term loads alone yield its {end.side} end, with {moment[index]:.4g} kN·m "
            f"against Mp = {strength[index]:.4g} kN·m; {slip.english if slip else advice}",
            end.member.place,
        )


@lru_cache(maxsize=4)  # copies of a building mostly share its members
def member_network(
    planes: tuple[Plane, ...], sections: Sections, heights: tuple[float, ...]
) -> Network:
    """Return the network of a frame of members, or refuse a frame that cannot stand."""
    by_plane = zip(members_of(planes, sections, heights), planes, strict=True)
    network = joined([_plane_springs(own, len(heights), plane.count) for own, plane in by_plane])
    for plane in network.planes:
        _check_loads(plane)
    return network


def first_mode(mass: FloatArray, stiffness: FloatArray) -> tuple[float, FloatArray]:
    """Return ω1, and each storey's shear over its drift in that mode, from K in drifts."""
    to_drifts = drift_matrix(len(mass)) / np.sqrt(mass)
    squares, shapes = np.linalg.eigh(to_drifts.T @ stiffness @ to_drifts)
    drift = to_drifts @ shapes[:, 0]
    return float(np.sqrt(squares[0])), _product(stiffness, drift) / drift
