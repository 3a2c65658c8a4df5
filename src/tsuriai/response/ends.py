"""What runs did to the ends of a frame's members, one by one and by storey."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tsuriai_kernels.simd.structs import Structs

from ..base.batches import without_rows
from ..base.results import BoolArray, FloatArray, IntArray, Rows, value
from .members import FrameAssembly

_MEASURED = "ductility", "damage", "plastic_energy"


@dataclass(frozen=True, eq=False)
class Ends(Rows):
    """The ends of a frame's members (材端): plane by plane, storey by storey, columns first."""

    plane: IntArray = value("", "The member's plane, from 1.")
    storey: IntArray = value("", "Its storey, from 1. A beam's floor is on top of its storey.")
    is_beam: BoolArray = value("", "Whether it is a beam, and not a column.")
    position: IntArray = value("", "The beam's bay or the column's line, from 1 at the left.")
    end: IntArray = value("", "1 for a beam's left or a column's bottom, and 2 for the other end.")
    ductility: FloatArray = value("", "The largest μ = M/Mp + θp/θy (塑性率).")
    damage: FloatArray = value("", "Miner's sum over the cycles of μ; NaN without a fatigue curve.")
    plastic_energy: FloatArray = value("kN·m", "What the end dissipated, in one plane of its kind.")


class EndMeasures(NamedTuple):
    """The ends of some runs, and their largest values with a column a storey."""

    ends: Ends
    beam_ductility: FloatArray
    beam_damage: FloatArray
    column_ductility: FloatArray
    column_damage: FloatArray
    usage: FloatArray  # the largest damage, or infinity where an end without a curve has yielded


def measure_ends(
    frames: Sequence[FrameAssembly | None], model: IntArray, found: Structs | None, storeys: int
) -> EndMeasures:
    """Return the measures of runs of `frames[model]`, from the kernel's `EndResult` of each end.

    A fishbone's hinges stand for no real ends, so it has only their ductility by storey.
    """
    largest = np.full((3, len(model), 2 * storeys), np.nan)  # ductility, damage and usage, by kind
    real = [frame for frame in frames if frame and frame.has_real_ends]
    shape = len(model), max((len(frame.has_curve) for frame in real), default=0)
    fields: dict[str, Any] = {name: np.full(shape, np.nan) for name in _MEASURED}
    fields |= {name: np.zeros(shape, own.dtype) for f in real[:1] for name, own in f.places.items()}
    for index, frame in enumerate(frames):
        if frame is None or found is None:
            continue
        runs, count = np.flatnonzero(model == index), len(frame.has_curve)
        own = found[runs, :count]
        own["damage"][:, ~frame.has_curve] = np.nan
        unknown = (own["ductility"] > 1) & ~frame.has_curve & frame.has_real_ends
        values = np.array(
            [own["ductility"], own["damage"], np.where(unknown, np.inf, own["damage"])]
        )
        by_kind = np.fmax.reduceat(values[..., frame.by_kind], frame.first_of_kind, axis=2)
        largest[:, runs[:, None], frame.kinds] = by_kind
        for name, column in fields.items() if frame.has_real_ends else ():
            column[runs, :count] = own[name] if name in _MEASURED else frame.places[name]
    columns, beams = largest[..., ::2].copy(), largest[..., 1::2].copy()
    return EndMeasures(
        ends=Ends(**fields) if real else without_rows(Ends, runs=len(model), storeys=storeys),
        beam_ductility=beams[0],
        beam_damage=beams[1],
        column_ductility=columns[0],
        column_damage=columns[1],
        usage=np.fmax(beams[2], columns[2]),
    )
