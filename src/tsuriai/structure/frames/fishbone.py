"""A steel frame from its storeys' springs: the fishbone (魚骨形骨組)."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field

from ...base.errors import InputError
from ...base.results import FloatArray
from ...base.schema import Checked, Positive, Quantity, keywords, measured
from ..rules.choice import split_choice
from ..storey import Storey
from .members import End, Kind, Member
from .network import FIXED, Network, Springs, joined
from .section import Section

_Slope = Annotated[float, Field(ge=0, lt=1), measured(None)]
_KEYS = ("stiffness_ratio", "strength_ratio", "post_yield")
_UNIT_INERTIA = Section(inertia=1.0, plastic_moment=1.0)


class MomentFrame(Checked):
    """How storey springs are run as a steel moment frame, the [moment_frame] table of a model file.

    Each key is one number, or a list with one a storey.

    Parameters
    ----------
    stiffness_ratio : float or list, default 1
        k = Σ(Ib/L)/Σ(Ic/h), the beams' stiffness over the columns' (梁柱剛比).
    strength_ratio : float or list, default 1.5
        r = ΣMc/ΣMb, the columns' strength over the beams' (柱梁耐力比).
    post_yield : float or list, default 0.02
        The hinges' slope after yield, over their first.
    rule : str, optional
        The hysteresis rule of all the hinges, as in "flag:flag_height=0.5"; by default bilinear.
    """

    stiffness_ratio: tuple[Positive, ...] = (1.0,)
    strength_ratio: tuple[Positive, ...] = (1.5,)
    post_yield: tuple[_Slope, ...] = (0.02,)
    rule: str | None = None

    @keywords
    def __init__(
        self,
        *,
        stiffness_ratio: Quantity | Sequence[Quantity] = 1.0,
        strength_ratio: Quantity | Sequence[Quantity] = 1.5,
        post_yield: Quantity | Sequence[Quantity] = 0.02,
        rule: str | None = None,
    ) -> None: ...

    @classmethod
    def _prepare(cls, given: dict[str, Any]) -> dict[str, Any]:
        several = list | tuple | np.ndarray
        lists = {k: list(x) if isinstance(x, several) else [x] for k, x in given.items()}
        return lists | {"rule": given.get("rule")}

    def by_storey(self, key: str, storeys: int) -> FloatArray:
        """Return a key's value in each storey."""
        values = getattr(self, key)
        if len(values) not in (1, storeys):
            raise InputError(
                f"{key} has {len(values)} values, but there are {storeys} storeys; give one "
                "number, or one a storey.",
                "moment_frame",
            )
        return np.broadcast_to(values, storeys)


class Fishbone(NamedTuple):
    """One column with a hinge at each end of each storey, and a spring for each floor's beams."""

    column_stiffness: FloatArray  # EI in kN·m²
    column_strength: FloatArray  # Mc in kN·m
    beam_stiffness: FloatArray  # kb in kN·m/rad
    beam_strength: FloatArray  # Mb in kN·m
    post_yield: FloatArray


def _with_above(values: FloatArray, roof: float = 0.0) -> FloatArray:
    """Return for each storey the value of the one above it."""
    return np.append(values[1:], roof)


def fishbone(storeys: Sequence[Storey], table: MomentFrame, shear: FloatArray) -> Fishbone:
    """Return the fishbone that has the stiffness of the storeys' frames under these shears."""
    ratio, strength_ratio, post_yield = (table.by_storey(key, len(storeys)) for key in _KEYS)
    height = np.array([storey.height for storey in storeys])
    stiffness = np.array([sum(f.initial_stiffness for f in storey.frames) for storey in storeys])
    strength = np.array([sum(f.yield_force or 0 for f in storey.frames) for storey in storeys])
    angle = shear / (stiffness * height)
    turn = np.minimum(angle, _with_above(angle, np.inf)) / (1 + ratio)
    turn_below = np.append(0.0, turn[:-1])
    column = shear * height**2 / (12 * (angle - (turn + turn_below) / 2))
    even, uneven = shear * height / 2, column * (turn - turn_below) / height
    beam = (even - uneven + _with_above(even + uneven)) / turn
    if (beam <= 0).any():
        raise InputError(
            "the stiffness changes so abruptly here that no beams could give it; raise "
            "stiffness_ratio in [moment_frame], or run the storey springs as they are.",
            f"storey {np.argmax(beam <= 0) + 1}",
        )
    moment = strength * height
    share = moment.sum() / (moment.sum() + (strength_ratio[0] - 1) * moment[0] / 2)  # λ
    return Fishbone(
        column_stiffness=column,
        column_strength=share * strength_ratio * moment / 2,
        beam_stiffness=beam,
        beam_strength=share * (moment + _with_above(moment)) / 2,
        post_yield=post_yield,
    )


def _member(
    kind: Kind, storey: int, length: float, stiffness: float, strength: float, ends: dict[str, Any]
) -> Member:
    """Return a member of the fishbone from its EI and Mp."""
    inertia = stiffness / _UNIT_INERTIA.bending_stiffness
    section = Section(inertia=inertia, plastic_moment=strength, **ends)
    return Member(kind, 1, storey, 1, "fishbone", section, length)


@lru_cache(maxsize=4)
def fishbone_network(
    storeys: tuple[Storey, ...], table: MomentFrame, shear: tuple[float, ...]
) -> Network:
    """Return the network of `fishbone`. A floor's beams are the left end of one member."""
    bone, plane, below = fishbone(storeys, table, np.array(shear)), Springs(len(storeys)), FIXED
    rule, keys = split_choice(table.rule or "bilinear")
    for index, (column_ei, mc, kb, mb, post_yield) in enumerate(zip(*bone, strict=True)):
        height, turn = storeys[index].height, plane.new_freedom()
        ends = {"rule": rule, "post_yield": post_yield, **keys}
        column = _member("column", index + 1, height, column_ei, mc, ends)
        hinge = column.section.end_spring(mc, column.yield_rotation)
        plane.add_member(column, hinge, (below, turn), {index: -1 / height})
        beam = _member("beam", index + 1, 6.0, kb, mb, ends)  # for which 6EI/L is kb
        plane.add_hinge(End(beam, 1), beam.section.end_spring(mb, mb / kb), {turn: 1.0})
        below = turn
    return joined([plane])
