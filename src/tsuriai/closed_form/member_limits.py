"""The limit ductility of each end of a frame's members, by its curve and its place."""

from collections import Counter, defaultdict

import numpy as np

from ..base.results import BoolArray, FloatArray
from ..structure.frames.members import End
from ..structure.frames.network import Network
from ..structure.frames.steel import beam_cycles
from .fatigue import MOST_COLUMN_CYCLES, column_cycles


def is_base(end: End) -> bool:
    """Return whether an end is a column's base."""
    return end.joint[0] == 0


def sets_limit(network: Network) -> BoolArray:
    """Return which ends can set their storey's limit drift: the beams', and the columns' bases."""
    return np.array([end.member.kind == "beam" or is_base(end) for end in network.ends])


def cycle_ratios(network: Network) -> FloatArray:
    """Return each end's cycles for each cycle of its storey: n of a beam, and nc of a base.

    A base's goes by the joint on top of its column: it is exterior unless two beams meet there. The
    report has none for the other ends of columns, so they take that of the weakest columns.
    """
    moments: dict[object, Counter[str]] = defaultdict(Counter)  # ΣMp by joint and kind
    beams: Counter[object] = Counter()
    for end in network.ends:
        member, joint = end.member, (end.member.plane, *end.joint)
        moments[joint][member.kind] += member.section.strength  # type: ignore[assignment]
        beams[joint] += member.kind == "beam"

    def cycles(end: End) -> float:
        member = end.member
        if member.kind == "beam":
            return member.section.cycle_ratio or beam_cycles(member.length)
        if not is_base(end):
            return MOST_COLUMN_CYCLES
        top = member.plane, *End(member, 2).joint
        ratio = moments[top]["column"] / moments[top]["beam"] if beams[top] else 1e9
        return column_cycles("interior" if beams[top] > 1 else "exterior", ratio)

    return np.array([cycles(end) for end in network.ends])


def limit_ductilities(network: Network, cycle_factor: float | FloatArray) -> FloatArray:
    """Return each end's limit ductility at a cycle factor sNe, or NaN for one without a curve.

    For an array of cycle factors there is a row for each.
    """
    members = [end.member for end in network.ends]
    ductility, exponent = np.array([member.curve or (np.nan, np.nan) for member in members]).T
    limit = ductility * np.multiply.outer(cycle_factor, cycle_ratios(network)) ** -exponent
    return np.maximum(limit, [float(member.kind == "column") for member in members])
