"""What runs did to the ends of a frame's members, one by one and by storey."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from tsuriai_kernels.simd.structs import Structs

from ..base.batches import without_rows
from ..base.results import BoolArray, FloatArray, IntArray, Rows, value
from .members import FrameAssembly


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


def _by_storey(values: FloatArray, storey: IntArray, among: BoolArray, storeys: int) -> FloatArray:
    """Return for each run and storey the largest value among some ends, or NaN."""
    order = np.flatnonzero(among)[np.argsort(storey[among], kind="stable")]
    present, first = np.unique(storey[order], return_index=True)
    largest = np.full((len(values), storeys), np.nan)
    if len(order):
        largest[:, present - 1] = np.fmax.reduceat(values[:, order], first, axis=1)
    return largest


def measure_ends(
    frames: Sequence[FrameAssembly | None], model: IntArray, found: Structs | None, storeys: int
) -> EndMeasures:
    """Return the measures of runs of `frames[model]`, from the kernel's `EndResult` of each end.

    A fishbone's hinges stand for no real ends, so it has only their ductility by storey.
    """
    largest = np.full((5, len(model), storeys), np.nan)
    real = [frame for frame in frames if frame and frame.has_real_ends]
    shape = len(model), max((len(frame.has_curve) for frame in real), default=0)
    fields: dict[str, Any] = {
        name: np.zeros(shape, own.dtype) for f in real[:1] for name, own in f.places.items()
    }
    fields |= {name: np.full(shape, np.nan) for name in ("ductility", "damage", "plastic_energy")}
    for index, frame in enumerate(frames):
        if frame is None or found is None:
            continue
        runs, count = np.flatnonzero(model == index), len(frame.has_curve)
        own, storey, beam = found[runs, :count], frame.places["storey"], frame.places["is_beam"]
        ductility, damage = own["ductility"], np.where(frame.has_curve, own["damage"], np.nan)
        usage = np.where(~frame.has_curve & (ductility > 1) & frame.has_real_ends, np.inf, damage)
        parts = (
            (ductility, beam),
            (damage, beam),
            (ductility, ~beam),
            (damage, ~beam),
            (usage, storey > 0),
        )
        largest[:, runs] = [_by_storey(values, storey, among, storeys) for values, among in parts]
        if frame.has_real_ends:
            plastic = np.where(ductility > 1, own["work"] - own["recoverable"], 0.0)
            measured = {"ductility": ductility, "damage": damage, "plastic_energy": plastic}
            for name, values in (frame.places | measured).items():
                fields[name][runs, :count] = values
    ends = Ends(**fields) if real else without_rows(Ends, runs=len(model), storeys=storeys)
    return EndMeasures(ends, *largest)
