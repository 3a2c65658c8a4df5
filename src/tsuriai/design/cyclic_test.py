"""The envelope (包絡線), skeletons and loops of a cyclic test."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..base.errors import InputError, at
from ..base.results import FloatArray, IntArray, ratio
from ..closed_form.equal_area import area_to, drift_at, plastic_spring
from ..structure.spring import Spring

SECANT_ANGLE = 1 / 150
_NEW_AMPLITUDE = 1.05  # a peak this much past the last one opens a new amplitude
_CALM = 0.001  # of the largest force: noise below this is left alone, and so are bends
_FEWEST_GROUPS = 120  # into which a noisy envelope's points are averaged


@dataclass(frozen=True)
class Loops:
    """A test's turning points, and each full cycle from one positive-going zero to the next."""

    turns: IntArray  # sample numbers
    starts: IntArray  # sample numbers, one more than there are cycles


def _noise(values: FloatArray) -> float:
    """Return the noise's standard deviation, from the differences that ramps and sines lack."""
    spreads = (
        np.median(np.abs(np.diff(values, n))) / math.sqrt(math.comb(2 * n, n)) for n in (2, 4)
    )
    return float(min(spreads) / 0.6745)


def find_loops(drift: FloatArray) -> Loops:
    """Find the peaks between crossings of a band around zero that the noise cannot cross.

    The cycles of a test that stays on one side (片振り) run from trough to trough.
    """
    band = min(max(5 * _noise(drift), 0.002 * np.abs(drift).max()), 0.1 * np.abs(drift).max())
    outside = np.flatnonzero(np.abs(drift) > band)
    signs = np.sign(drift[outside])
    sides = np.split(outside, np.flatnonzero(signs[1:] != signs[:-1]) + 1)
    if len(sides) < 2:
        if len(turns := reversals(drift)) < 4:
            raise InputError("the drift does not go back and forth; give a cyclic test.")
        return Loops(turns[1:], turns[::2])
    turns = np.array([side[np.argmax(np.abs(drift[side]))] for side in sides])
    ends = [*(side[0] for side in sides[2::2]), len(drift) - 1][: len(sides) // 2]
    zeros = [
        turn + np.argmin(np.abs(drift[turn : end + 1]))
        for turn, end in zip(turns[1::2], ends, strict=True)
    ]
    closed = [
        zero
        for zero, turn in zip(zeros, turns[1::2], strict=True)
        if abs(drift[zero]) < 0.5 * abs(drift[turn])
    ]
    if not closed:
        raise InputError("no cycle comes back to zero drift; give a cyclic test.")
    return Loops(turns, np.array([0, *closed]))


def reversals(drift: FloatArray) -> IntArray:
    """Return the first and the last sample, and those between at which the drift truly turns.

    Noise shows in reversals that follow each other at once. If there are many such, only a
    retreat that is larger than the noise counts.
    """
    moves = np.flatnonzero(np.diff(drift))
    turns = moves[1:][np.diff(np.sign(np.diff(drift)[moves])) != 0]
    size, band = np.abs(drift).max(), 0.0
    if np.sum(np.diff(turns) <= 2) > len(turns) / 4:
        band = float(np.clip(9 * _noise(drift), 0.002 * size, 0.1 * size))
    kept, way = [0], 0.0
    for turn in [*turns.tolist(), len(drift) - 1]:
        onward = drift[turn] - drift[kept[-1]]
        if way * onward > 0:
            kept[-1] = turn
        elif abs(onward) > band:
            kept.append(turn)
            way = np.sign(onward)
    return np.array([*kept[:-1], len(drift) - 1])


def clean_path(drift: FloatArray, turns: IntArray) -> FloatArray:
    """Return the nearest drifts that reverse only at `turns`: noise would start inner loops."""
    from scipy.optimize import isotonic_regression

    path = drift.copy()
    for start, end in pairwise(turns):
        path[start : end + 1] = isotonic_regression(
            drift[start : end + 1], increasing=drift[end] > drift[start]
        ).x
    return path


class Cycles(NamedTuple):
    """Each full cycle's amplitude (m), loop area (kN·m), and heq = area/(4π·½·Qmax·δmax)."""

    amplitude: FloatArray
    area: FloatArray
    heq: FloatArray


def cycle_measures(drift: FloatArray, force: FloatArray, starts: IntArray) -> Cycles:
    """Measure the cycles that run between the samples `starts`."""
    cycles = [slice(start, end + 1) for start, end in pairwise(starts)]
    amplitude = np.array([np.ptp(drift[cycle]) / 2 for cycle in cycles])
    peak_force = np.array([np.ptp(force[cycle]) / 2 for cycle in cycles])
    area = np.array([np.trapezoid(force[cycle], drift[cycle]) for cycle in cycles])
    return Cycles(amplitude, area, ratio(area, 2 * np.pi * peak_force * amplitude))


def envelope(drift: FloatArray, force: FloatArray, turns: IntArray, sign: int) -> FloatArray:
    """Return one direction's drifts and forces, as magnitudes: the first push to each amplitude."""
    reached, rows = 0.0, []
    for before, turn in pairwise([0, *turns]):
        if sign * drift[turn] > _NEW_AMPLITUDE * reached:
            push = np.arange(before, turn + 1)
            rows += push[sign * drift[push] > reached].tolist()
            reached = sign * drift[turn]
    if not rows:
        return np.zeros((2, 1))
    points = sign * np.stack([drift[rows], force[rows]])
    points = points[:, np.argsort(points[0])]
    # Averaging neighbours calms the noise but rounds the corners, so do no more than is needed.
    group_size = max((_noise(force) / (_CALM * np.abs(force).max())) ** 2, 1)
    count = min(len(rows), max(round(len(rows) / group_size), _FEWEST_GROUPS))
    groups = np.array_split(points, count, axis=1)
    return np.column_stack([(0, 0), *(group.mean(axis=1) for group in groups)])


def thinned(curve: FloatArray) -> FloatArray:
    """Return a curve's ends and corners, without the points that lie in line (Douglas–Peucker)."""
    drift, force = curve
    kept = [0, len(drift) - 1]
    while True:
        off_line = np.abs(force - np.interp(drift, drift[kept], force[kept]))
        off_line[kept] = 0
        if off_line.max() <= _CALM * np.abs(force).max():
            return curve[:, kept]
        kept = sorted([*kept, int(np.argmax(off_line))])


def _bilinear(curve: FloatArray, secant_drift: float, limit: float) -> Spring:
    drift, force = curve
    slope = float(np.interp(secant_drift, drift, force)) / secant_drift
    return plastic_spring(slope, area_to(drift, force, limit), limit)


def crack_drift_of(curve: FloatArray, crack_force: float) -> float:
    """Return where the envelope reaches the crack force, without cutting a corner there.

    The line through the last two points below it is carried on. It need not come from the origin,
    since the second direction is first pushed from the other's residual drift.
    """
    drift, force = curve
    crossing, before = drift_at(crack_force, drift, force), int(np.argmax(force >= crack_force)) - 1
    if before < 1 or force[before] <= force[before - 1]:
        return crossing
    flexibility = (drift[before] - drift[before - 1]) / (force[before] - force[before - 1])
    return min(crossing, float(drift[before] + (crack_force - force[before]) * flexibility))


def _trilinear_corners(
    curve: FloatArray, secant_drift: float, limit: float, crack_force: float
) -> tuple[float, float, float]:
    """Return the crack drift, the yield force and the yield drift of one direction."""
    drift, force = curve
    secant_force = float(np.interp(secant_drift, drift, force))
    if crack_force >= secant_force:
        raise InputError(
            f"the crack force ({crack_force:g} kN) must be below the envelope at a drift angle "
            f"of 1/150 ({secant_force:.4g} kN)."
        )
    crack_drift = crack_drift_of(curve, crack_force)
    # Above the crack point, the rest of the skeleton is itself elastic-perfectly-plastic.
    rest = plastic_spring(
        slope=(secant_force - crack_force) / (secant_drift - crack_drift),
        area=area_to(drift, force, limit) - crack_force * (limit - crack_drift / 2),
        limit=limit - crack_drift,
    )
    return crack_drift, crack_force + (rest.yield_force or 0), crack_drift + (rest.yield_drift or 0)


def fit_skeletons(
    curves: list[FloatArray], secant_drift: float, limit: float, crack_force: float | None
) -> tuple[Spring, Spring | None]:
    """Return the bilinear and, given a crack force, trilinear skeleton: both directions' mean."""
    yield_points, corners = [], []
    for direction, curve in zip(("positive", "negative"), curves, strict=True):
        with at(f"the {direction} envelope"):
            spring = _bilinear(curve, secant_drift, limit)
            yield_points.append((spring.yield_force or 0, spring.yield_drift or 0))
            if crack_force:
                corners.append(_trilinear_corners(curve, secant_drift, limit, crack_force))
    yield_force, yield_drift = np.mean(yield_points, axis=0)
    bilinear = Spring(rule="bilinear", yield_force=yield_force, yield_drift=yield_drift)
    if not crack_force:
        return bilinear, None
    crack_drift, yield_force, yield_drift = np.mean(corners, axis=0)
    return bilinear, Spring(
        rule="trilinear",
        crack_force=crack_force,
        crack_drift=crack_drift,
        yield_force=yield_force,
        yield_drift=yield_drift,
    )
