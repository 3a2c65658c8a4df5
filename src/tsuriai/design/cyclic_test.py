"""The envelope (包絡線), skeletons and loops of a cyclic test."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from ..base.errors import InputError, at
from ..base.results import FloatArray
from ..structure.spring import Spring
from .curves import area_to, plastic_spring

SECANT_ANGLE = 1 / 150
_NEW_AMPLITUDE = 1.05  # a peak this much past the last one opens a new amplitude


@dataclass(frozen=True)
class Loops:
    """A test's turning points, and each full cycle from one positive-going zero to the next."""

    turns: Any  # sample numbers
    starts: Any  # sample numbers, one more than there are cycles


def _noise(values: FloatArray) -> float:
    """Return the noise's standard deviation, from second differences, which a ramp lacks."""
    return float(np.median(np.abs(np.diff(values, 2))) / 0.6745 / math.sqrt(6))


def find_loops(drift: FloatArray) -> Loops:
    """Find the peaks between crossings of a band around zero that the noise cannot cross."""
    band = min(max(5 * _noise(drift), 0.002 * np.abs(drift).max()), 0.1 * np.abs(drift).max())
    outside = np.flatnonzero(np.abs(drift) > band)
    signs = np.sign(drift[outside])
    sides = np.split(outside, np.flatnonzero(signs[1:] != signs[:-1]) + 1)
    if len(sides) < 4:
        raise InputError("there are fewer than two cycles through zero drift; give a cyclic test.")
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
    return Loops(turns, np.array([0, *closed]))


def cycle_measures(drift: FloatArray, force: FloatArray, starts: Any) -> tuple[FloatArray, ...]:
    """Return each cycle's amplitude, area, and heq = area/(4π·½·Qmax·δmax)."""
    rows = []
    for start, end in pairwise(starts):
        d, q = drift[start : end + 1], force[start : end + 1]
        rows.append((np.ptp(d) / 2, np.trapezoid(q, d), np.ptp(q) / 2))
    amplitude, area, peak = np.array(rows).T
    return amplitude, area, area / (2 * np.pi * peak * amplitude)


def envelope(drift: FloatArray, force: FloatArray, turns: Any, sign: int) -> FloatArray:
    """Return one direction's drifts and forces, as magnitudes: the first push to each amplitude."""
    reached, rows = 0.0, []
    for before, turn in pairwise([0, *turns]):
        if sign * drift[turn] > _NEW_AMPLITUDE * reached:
            push = np.arange(before, turn + 1)
            rows += push[sign * drift[push] > reached].tolist()
            reached = sign * drift[turn]
    points = sign * np.stack([drift[rows], force[rows]])
    points = points[:, np.argsort(points[0])]
    # Averaging neighbours calms the noise; a clean or sparse curve is left nearly as it is.
    groups = np.array_split(points, min(points.shape[1], 120), axis=1)
    return np.column_stack([(0, 0), *(group.mean(axis=1) for group in groups)])


def _skeletons(curve: FloatArray, secant_drift: float, limit: float, crack_force: float) -> Any:
    drift, force = curve
    area, secant_force = area_to(drift, force, limit), float(np.interp(secant_drift, drift, force))
    bilinear = plastic_spring(secant_force / secant_drift, area, limit)
    if not crack_force:
        return bilinear.yield_force, bilinear.yield_drift
    if crack_force >= secant_force:
        raise InputError(
            f"the crack force ({crack_force:g} kN) must be below the envelope at a drift angle "
            f"of 1/150 ({secant_force:.4g} kN)."
        )
    past = int(np.argmax(force >= crack_force))
    crack = float(np.interp(crack_force, force[past - 1 : past + 1], drift[past - 1 : past + 1]))
    # Above the crack point, the rest of the skeleton is itself elastic-perfectly-plastic.
    slope = (secant_force - crack_force) / (secant_drift - crack)
    rest = plastic_spring(slope, area - crack_force * (limit - crack / 2), limit - crack)
    yield_point = crack_force + (rest.yield_force or 0), crack + (rest.yield_drift or 0)
    return bilinear.yield_force, bilinear.yield_drift, crack, *yield_point


def fit_skeletons(
    curves: list[FloatArray], height: float, limit: float, crack_force: float | None
) -> tuple[Spring, Spring | None]:
    """Return the bilinear and, given a crack force, trilinear skeleton: both directions' mean."""
    if limit <= height * SECANT_ANGLE:
        raise InputError(
            f"the limit drift ({limit:.4g} m) must be past a drift angle of 1/150 "
            f"({height * SECANT_ANGLE:.4g} m); check the height and the drift's unit."
        )
    fits = []
    for direction, curve in zip(("positive", "negative"), curves, strict=True):
        with at(f"the {direction} envelope"):
            fits.append(_skeletons(curve, height * SECANT_ANGLE, limit, crack_force or 0))
    mean = np.mean(fits, axis=0).tolist()
    bilinear = Spring(rule="bilinear", yield_force=mean[0], yield_drift=mean[1])
    if not crack_force:
        return bilinear, None
    points = dict(zip(("crack_drift", "yield_force", "yield_drift"), mean[2:], strict=True))
    return bilinear, Spring(rule="trilinear", crack_force=crack_force, **points)
