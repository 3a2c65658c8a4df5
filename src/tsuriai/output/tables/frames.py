"""Tables of a frame: its sections and planes, a fishbone's members, and the worst ends."""

import numpy as np

from ...base.phrases import Phrase
from ...response.building_runs import Runs
from ...structure.building import Building
from ...structure.frames.fishbone import fishbone
from ...structure.frames.plane import Plane
from ...structure.stiffness import fishbone_shears, network_of
from ...structure.storey_names import storey_names
from ...verification.members import MemberEnds
from .table import Table, figure, storey_table

WORST_ENDS = 5
_MEMBER = {"beam": "beam {number}", "column": "column {number}"}


def frame_tables(building: Building) -> list[Table]:
    """Return the tables of a frame's members, or none for a building without joints."""
    if building.moment_frame:
        bone = fishbone(building.storeys, building.moment_frame, fishbone_shears(building))
        return [
            storey_table("The moment frame that is run", building)
            .add("column EI [kN·m²]", bone.column_stiffness)
            .add("Mc [kN·m]", bone.column_strength)
            .add("beams' spring [kN·m/rad]", bone.beam_stiffness)
            .add("Mb [kN·m]", bone.beam_strength)
            .add("post-yield", bone.post_yield)
        ]
    planes = [_plane_table(building, *each) for each in enumerate(building.planes, 1)]
    return [_sections_table(building), *planes] if planes else []


def _sections_table(building: Building) -> Table:
    network = network_of(building)
    used = {member.name: member for member in (network.members if network else ())}
    members = [used[name] for name in building.sections if name in used]
    sections, curves = [m.section for m in members], [m.curve for m in members]
    return (
        Table("Sections (an end lasts one cycle at the ductility μ1; its curve has the slope b)")
        .name("section", [member.name for member in members])
        .name("shape", [section.shape for section in sections])
        .add("F [MPa]", [section.yield_strength for section in sections], "g")
        .add("EI [kN·m²]", [section.bending_stiffness for section in sections])
        .add("Mp [kN·m]", [section.strength for section in sections])
        .words("rule", [section.rule for section in sections])
        .add("post-yield", [section.end_spring(1, 1).post_yield for section in sections])
        .add("μ1", [curve and curve.ductility for curve in curves], ".2f")
        .add("b", [curve and curve.exponent for curve in curves], ".3f")
        .add("n", [section.cycle_ratio for section in sections], "g")
        .add("load [kN/m]", [section.load for section in sections], "g")
    )


def _plane_table(building: Building, number: int, plane: Plane) -> Table:
    title = Phrase(
        "Plane {number} (× {count}), with spans of {spans} m",
        number=number,
        count=plane.count,
        spans=", ".join(map(figure, plane.spans)),
    )
    table = storey_table(title, building)
    for heading, rows in (("columns", plane.columns), ("beams", plane.beams)):
        table.name(heading, [" ".join(name or "-" for name in row) for row in rows])
    return table


def ends_tables(runs: Runs, count: int | None = WORST_ENDS) -> list[Table]:
    """Return a frame's worst ends over all its runs, or nothing for other kinds of building.

    With a `count` of None, it lists every end that yields.
    """
    if not (found := MemberEnds.of(runs.building, runs.batch)):
        return []
    worst = found.worst()
    if count is None and (yields := found.ductility.max(axis=0)[worst] > 1).any():
        worst = worst[yields]
    else:
        worst = worst[: count or WORST_ENDS]
    unjudged = np.flatnonzero(found.unjudged.any(axis=0))
    if len(unjudged) and not np.isin(unjudged, worst).any():
        worst[-1] = unjudged[found.ductility[:, unjudged].max(axis=0).argmax()]
    ends = [found.ends[index] for index in worst]
    members, damage = [end.member for end in ends], found.damage[:, worst].max(axis=0)
    names = storey_names(runs.building)
    breaks = np.where(np.isnan(damage), np.array(None), found.broken[:, worst].sum(axis=0))
    return [
        Table("The worst member ends, with the largest of any run")
        .add("plane", [member.plane for member in members])
        .add("storey", [names[member.storey - 1] for member in members])
        .name("member", [Phrase(_MEMBER[m.kind], number=m.position) for m in members])
        .words("end", [end.side for end in ends])
        .name("section", [member.name for member in members])
        .add("ductility", found.ductility[:, worst].max(axis=0), ".2f")
        .add("limit ductility", found.limit_ductility[worst], ".2f")
        .add("μ/limit", found.ductility_usage[:, worst].max(axis=0), ".2f")
        .add("Miner's sum", damage, ".3f")
        .add("runs that break it", breaks)
    ]
