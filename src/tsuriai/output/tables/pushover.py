"""Tables of the pushover of a frame of members."""

from collections.abc import Sequence

from ...base.phrases import Phrase, verbatim
from ...structure.arrays import heights
from ...structure.limit_table import MOTIONS, cycle_factor_of
from ...structure.storey_names import storey_names
from ...verification.pushover_result import MotionLimit, Pushover
from .table import MM, Page, Table, angle, storey_table

_FIRST_HINGES = 8
_ARROWS = {1: "→", -1: "←"}


def pushover_line(result: Pushover) -> Phrase:
    """Return how the frame was pushed."""
    return Phrase(
        "The frame's first period is {period:.3f} s. It was pushed both ways with a·Ai for "
        "T = {ai_period:.3f} s, without P-delta; each storey takes the lesser limit drift.",
        period=result.period,
        ai_period=result.ai_period,
    )


def _member(limit: MotionLimit) -> Phrase | None:
    if limit.end is None:
        return None
    member = limit.end.member
    words = "plane {plane}, bay {position}: {name}"
    if member.kind == "column":
        words = "plane {plane}, line {position}: {name}"
    return Phrase(words, plane=member.plane, position=member.position, name=verbatim(member.name))


def _limits_table(result: Pushover, limits: Sequence[MotionLimit]) -> Table:
    motion = limits[0].motion
    name = Phrase(motion) if motion in MOTIONS else f"sNe = {float(motion):.3g}"
    title = Phrase("Limit drifts and frames from the members: {motion}", motion=name)
    drifts = [limit.limit_drift for limit in limits]
    return (
        storey_table(title, result.building)
        .add("δs [mm]", [MM * drift for drift in drifts], ".1f")
        .add("drift angle", map(angle, drifts / heights(result.building)))
        .add("Qfu [kN]", [limit.yield_force for limit in limits])
        .add("δfu [mm]", [MM * limit.yield_drift for limit in limits], ".1f")
        .add("push", [_ARROWS[limit.direction] for limit in limits])
        .words("limit set by", [limit.limited_by for limit in limits])
        .add("limit μ", [limit.ductility for limit in limits], ".2f")
        .name("member", map(_member, limits))
    )


def limits_tables(result: Pushover) -> list[Table]:
    """Return a table for each kind of motion: the storeys' limits, and what sets them."""
    by_motion = zip(*(storey.limits for storey in result.storeys), strict=True)
    return [_limits_table(result, limits) for limits in by_motion]


def hinges_table(result: Pushover) -> Table:
    """Return the first ends to yield in the push that yields one sooner."""
    first = min(result.hinges, key=lambda hinge: round(hinge.base_shear, 3), default=None)
    pushed = [hinge for hinge in result.hinges if first and hinge.direction == first.direction]
    hinges, names = pushed[:_FIRST_HINGES], storey_names(result.building)
    title = Phrase(
        "The first of the {count:,} ends that yield in the push {arrow}",
        count=len(pushed),
        arrow=_ARROWS[first.direction if first else 1],
    )
    return (
        Table(title)
        .add("base shear [kN]", [hinge.base_shear for hinge in hinges])
        .add("storey", [names[hinge.storey - 1] for hinge in hinges])
        .add("drift [mm]", [MM * hinge.drift for hinge in hinges], ".1f")
        .add("plane", [hinge.plane for hinge in hinges])
        .words("member", [hinge.member for hinge in hinges])
        .add("position", [hinge.position for hinge in hinges])
        .words("end", [hinge.end for hinge in hinges])
        .name("section", [hinge.section for hinge in hinges])
    )


def pushover_page(result: Pushover) -> Page:
    """Return the first hinges, and the limits under each kind of motion."""
    hinges = [hinges_table(result)] if result.hinges else []
    return [result.building.name, pushover_line(result), *hinges, *limits_tables(result)]


def members_page(result: Pushover | None, cycle_factor: float) -> Page:
    """Return how the energy method got a frame's springs at this sNe; nothing for other kinds."""
    if result is None:
        return []
    factors = [cycle_factor_of(limit.motion) for limit in result.storeys[0].limits]
    below = max(factor for factor in factors if factor <= cycle_factor)
    above = min(factor for factor in factors if factor >= cycle_factor)
    tables = zip(factors, limits_tables(result), strict=True)
    return [pushover_line(result), *(table for own, table in tables if own in (below, above))]
