"""The elevation of a frame (軸組図), with each hinge marked by its damage."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ...base.errors import InputError
from ...base.phrases import Phrase
from ...response.building_runs import Runs
from ...structure.arrays import heights
from ...structure.storey_names import storey_names
from ...verification.members import MemberEnds
from .style import BLUE, GREY, ORANGE, PURPLE, RED, SKY, finish, panels, styled

_MOST_PLANES = 12
_INSET = 0.16  # how far along its member an end is marked, as a share of a usual length


def _member_ends(runs: Runs) -> MemberEnds:
    if found := isinstance(runs, Runs) and MemberEnds.of(runs.building, runs.batch):
        return found
    raise InputError(
        "an elevation needs the runs of a frame of members, as run_many or verify return them."
    )


def _mark_ends(ax: Axes, found: MemberEnds, places: np.ndarray, shown: np.ndarray) -> None:
    """Mark the ends that yield, by the largest Miner's sum of any run."""
    damage, yields = found.damage.max(axis=0), found.ductility.max(axis=0) > 1
    marks = (
        (Phrase("yields, D ≤ 0.2"), yields & (damage <= 0.2), "o", SKY, 3.5),
        ("0.2 < D ≤ 0.5", (damage > 0.2) & (damage <= 0.5), "o", BLUE, 5),
        ("0.5 < D ≤ 1", (damage > 0.5) & (damage <= 1), "D", ORANGE, 5.5),
        (Phrase("breaks, D > 1"), damage > 1, "X", RED, 8),
        (Phrase("yields, with no curve"), found.unjudged.any(axis=0), "s", PURPLE, 4.5),
    )
    for label, where, marker, colour, size in marks:
        if where.any():  # in any plane, so that one legend serves them all
            x, y = places[where & shown].T
            ax.plot(x, y, marker, color=colour, markersize=size, label=label)


@styled
def elevation(ax: Axes, runs: Runs, *, plane: int | None = None, lang: str = "en") -> None:
    """Draw a plane of a frame (軸組図), with each end that yields marked by its Miner's sum D.

    Parameters
    ----------
    ax : matplotlib Axes
        Where to draw.
    runs : Runs or Verification
        The runs of a frame of members. Each end shows its largest damage in any of them.
    plane : int, optional
        The plane's number, from 1. By default it is the plane with the worst end.
    lang : {"en", "ja"}, default "en"
        The language of the labels.
    """
    found = _member_ends(runs)
    planes = runs.building.planes
    plane = found.ends[found.worst()[0]].member.plane if plane is None else plane
    if plane not in range(1, len(planes) + 1):
        raise InputError(f"plane must be from 1 to {len(planes)}, not {plane!r}.")
    lines = [np.append(0, np.cumsum(each.spans)) for each in planes]
    floors = np.append(0, np.cumsum(heights(runs.building)))
    joints = np.array(
        [(lines[e.member.plane - 1][e.joint[1] - 1], floors[e.joint[0]]) for e in found.ends]
    )
    members = joints.reshape(-1, 2, 2)
    along = members[:, ::-1] - members
    length = np.linalg.norm(along, axis=2, keepdims=True)
    inset = np.minimum(_INSET * np.median(length) / length, 0.3)
    shown = np.array([end.member.plane == plane for end in found.ends])
    ax.add_collection(LineCollection(list(members[shown[::2]]), colors=GREY, linewidths=1.2))
    ax.axhline(0, color="black", linewidth=1.5)
    _mark_ends(ax, found, (members + inset * along).reshape(-1, 2), shown)
    own, every = lines[int(plane) - 1], -(-len(floors) // 25)
    ax.set_xticks(own, [str(number + 1) for number in range(len(own))])
    ax.set_yticks(((floors[1:] + floors[:-1]) / 2)[::every], storey_names(runs.building)[::every])
    ax.set(xlim=(-0.06 * own[-1], 1.06 * own[-1]), ylim=(-0.02 * floors[-1], 1.04 * floors[-1]))
    title = Phrase("Plane {number} (× {count})", number=plane, count=planes[int(plane) - 1].count)
    finish(ax, "column line", "storey", title)
    ax.grid(visible=False)
    if ax.get_legend():
        ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.15), ncols=2, frameon=False)


def worst_planes(runs: Runs) -> list[int]:
    """Return the numbers of the planes to draw, in order: all, or those with the worst ends."""
    if not (found := MemberEnds.of(runs.building, runs.batch)):
        return []
    by_damage = dict.fromkeys(found.ends[index].member.plane for index in found.worst())
    return sorted(list(by_damage)[:_MOST_PLANES])


@styled
def elevations_figure(runs: Runs) -> Figure:
    """Return the elevation of each plane."""
    planes = worst_planes(runs)
    height = float(np.clip(1.6 + 0.35 * len(runs.building.storeys), 3.2, 8))
    figure, axes = panels(len(planes), 2 if len(planes) in (2, 4) else 3, 4.0, height)
    for ax, plane in zip(axes, planes, strict=True):
        elevation(ax, runs, plane=plane)
        if legend := ax.get_legend():
            legend.remove()
    if (entries := axes[0].get_legend_handles_labels())[0]:
        figure.legend(*entries, loc="outside lower center", ncols=min(2 * len(planes), 5))
    return figure
