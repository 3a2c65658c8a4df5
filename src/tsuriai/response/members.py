"""A frame's members in the kernel's terms."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsuriai_kernels.frames.layout import Hinge, Members, Plane, Row
from tsuriai_kernels.layout import ModelSpring
from tsuriai_kernels.simd.structs import WIDE, Structs

from ..base.results import FloatArray, IntArray
from ..structure.frames.network import Hinges, Network, first_mode
from ..structure.spring import Spring
from .elements import spring_records

# A joint whose hinges are all flat could turn freely. So where a rule can go flat, this share of
# each hinge stays elastic, which adds less than 1e-5 to its moment at any ductility below 100.
_ELASTIC_TRACE = 1e-7


@dataclass(frozen=True)
class FrameAssembly:
    """A frame's records for the kernel, and what tells its ends apart."""

    members: Members
    places: dict[str, np.ndarray]  # the fields of `Ends` that say where each is
    has_curve: np.ndarray  # by end
    has_real_ends: bool  # which a fishbone has not
    by_kind: IntArray  # the ends in the order of their storeys, and of columns before beams
    kinds: IntArray  # the kinds that there are, as twice the storey's index plus 1 for beams
    first_of_kind: IntArray  # where each starts in that order


def _groups(count: int) -> int:
    return -(-count // WIDE)


def _entries(rows: Structs) -> FloatArray:
    """Return a matrix of `Row` records as one of floats, without copying it."""
    return rows.view(np.float64)


def _can_go_flat(spring: Spring) -> bool:
    return not (
        spring.rule == "elastic" or (spring.rule == "bilinear" and spring.post_yield > 1e-5)
    )


def _plane_records(plane: Hinges, hinges: Structs, springs: Structs) -> None:
    """Fill in the records of a plane's hinges, but for their places."""
    members = [end.member for end in plane.ends]
    alike = {
        id(spring): (spring, member) for spring, member in zip(plane.springs, members, strict=True)
    }
    kind = np.array(
        list(map({key: row for row, key in enumerate(alike)}.get, map(id, plane.springs)))
    )
    own = spring_records([spring for spring, _ in alike.values()])
    for row, (_, member) in enumerate(alike.values()):
        if curve := member.curve:
            own["fatigue_drift"][row], own["fatigue_exponent"][row] = curve
            own["fatigue_cycles"][row] = 1.0
    springs[:] = own[kind]
    rotation = np.array([member.yield_rotation for _, member in alike.values()])[kind]
    flat = np.array([_can_go_flat(spring) for spring, _ in alike.values()])[kind]
    hinges["storey"], hinges["loaded"] = [member.storey for member in members], plane.loaded
    hinges["per_rotation"], hinges["share"] = 1 / rotation, 1 - _ELASTIC_TRACE * flat
    hinges["per_moment"] = 1 / springs["yield_force"] - 1 / (plane.stiffness * rotation)


def _members(network: Network, mass: FloatArray) -> Members:
    storeys, sizes = len(mass), [_groups(len(plane.ends)) for plane in network.planes]
    places = WIDE * sum(sizes)
    members = Members(
        planes=Plane.array(len(sizes)),
        hinges=Hinge.array(places),
        springs=ModelSpring.array(places),
        per_drift=Row.array((sum(sizes), storeys), WIDE),
        flexibility=Row.array((places, max(sizes)), WIDE),
        stiffness=Row.array((storeys, _groups(storeys)), WIDE),
        storey_stiffness=first_mode(mass, network.stiffness)[1],
    )
    _entries(members.stiffness)[:, :storeys] = network.stiffness
    members.hinges["end"], per_drift, group, end = -1, np.zeros((places, storeys)), 0, 0
    for index, (plane, size) in enumerate(zip(network.planes, sizes, strict=True)):
        count = len(plane.ends)
        own = slice(WIDE * group, WIDE * group + count)
        members.planes[index] = group, group + size, plane.count
        members.hinges["plane"][own], members.hinges["end"][own] = index, end + np.arange(count)
        _plane_records(plane, members.hinges[own], members.springs[own])
        per_drift[own], _entries(members.flexibility)[own, :count] = (
            plane.per_drift,
            plane.flexibility,
        )
        group, end = group + size, end + count
    members.per_drift["lanes"] = per_drift.reshape(-1, WIDE, storeys).swapaxes(1, 2)
    return members


def assemble_frame(network: Network, mass: FloatArray, *, has_real_ends: bool) -> FrameAssembly:
    """Return the kernel's records of a network under floors of these masses (t)."""
    members = _members(network, mass)
    rows: Sequence[tuple[int, ...]] = [
        (m.plane, m.storey, m.kind == "beam", m.position, end) for m, end in network.ends
    ]
    names = "plane", "storey", "is_beam", "position", "end"
    places = dict(zip(names, np.array(rows, np.int16).T, strict=True))
    kind = 2 * (places["storey"] - 1) + places["is_beam"]
    by_kind = np.argsort(kind, kind="stable")
    kinds, first_of_kind = np.unique(kind[by_kind], return_index=True)
    return FrameAssembly(
        members=members,
        places=places | {"is_beam": places["is_beam"] > 0},
        has_curve=members.springs["fatigue_cycles"][members.hinges["end"] >= 0] > 0,
        has_real_ends=has_real_ends,
        by_kind=by_kind,
        kinds=kinds.astype(np.int64),
        first_of_kind=first_of_kind,
    )
