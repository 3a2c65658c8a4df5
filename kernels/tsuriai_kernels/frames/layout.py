"""A frame as Python hands it to the kernel, and what comes back. This is plain Python.

Hinges stand in groups of WIDE, one in each lane, and each plane starts a new group. Storeys are
grouped in the same way. A hinge's `place` is WIDE times its group plus its lane.
"""

from typing import NamedTuple

from ..simd.structs import Floats, Lanes, Struct, Structs


class Row(Struct):
    """WIDE neighbouring entries in a row of a matrix."""

    lanes: Lanes


class Hinge(Struct):
    """A spring at a member's end, whose drift is a rotation e and whose force is a moment M."""

    end: int  # its place among the results, or −1 in a lane that has no hinge
    plane: int
    storey: int  # from 1
    loaded: float  # e under the long-term loads
    per_rotation: float  # its ductility is μ = per_rotation·e + per_moment·M
    per_moment: float
    share: float  # of M that follows the rule; a trace stays elastic if the rule can go flat


class Plane(Struct):
    """The groups of hinges in one plane."""

    first_group: int
    end_group: int  # the one after its last
    count: float  # how many such planes there are


class Members(NamedTuple):
    """A frame's members, condensed to the drifts. The symbols are those of `tangent`."""

    planes: Structs  # Plane
    hinges: Structs  # Hinge, by place
    springs: Structs  # ModelSpring, by place; a fatigue curve's drift is a ductility
    per_drift: Structs  # A: Row, by group of hinges and storey
    flexibility: Structs  # H: Row, by place and group of hinges within the plane
    stiffness: Structs  # K: Row, by storey and group of storeys
    storey_stiffness: Floats  # each storey's shear over its drift in the first mode


class EndResult(Struct):
    """What a run did to a hinge."""

    ductility: float  # the largest |μ|
    damage: float  # Miner's sum
    plastic_energy: float
