"""The exact step of linear oscillators, ü + c·u̇ + k·u = −ẍg per unit mass, with ẍg linear in it."""

import numpy as np

from ..simd.compiler import inlined, inner
from ..simd.lanes import Vector, load, magnitude, spread, store, where_above
from ..simd.structs import Array, Floats
from .linear_state import Oscillators, Transition


@inner
def set_transition(
    lanes: Oscillators, transition: Array[Transition], step: float, count: int | np.int64
) -> None:
    """Find the transition over `count` steps by Taylor series, which suit any damping."""
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    for column in range(4):
        u = spread(1.0 if column == 0 else 0.0, lanes.sd)
        v = spread(1.0 if column == 1 else 0.0, lanes.sd)
        ground = 1.0 if column == 2 else 0.0
        rate = 1.0 if column == 3 else 0.0
        for part in range(count):
            u_term, v_term = u, v
            for order in range(1, 20):
                drive = ground + rate * step * part if order == 1 else rate * step * (order == 2)
                a_term = (0.0 - drive) - viscous * v_term - stiffness * u_term
                u_term, v_term = v_term * (step / order), a_term * (step / order)
                u, v = u + u_term, v + v_term
        store(transition[column].displacement, u)
        store(transition[column].velocity, v)


@inlined
def advance(
    transition: Array[Transition], u: Vector, v: Vector, ground: float, rate: float
) -> tuple[Vector, Vector]:
    """Return u and u̇ after a step that starts at the ground acceleration `ground`."""
    of_u, of_v, of_ground, of_rate = transition[0], transition[1], transition[2], transition[3]
    forced = load(of_ground.displacement) * ground + load(of_rate.displacement) * rate
    next_u = load(of_v.displacement) * v + (load(of_u.displacement) * u + forced)
    forced = load(of_ground.velocity) * ground + load(of_rate.velocity) * rate
    next_v = load(of_v.velocity) * v + (load(of_u.velocity) * u + forced)
    return next_u, next_v


@inner
def set_stride(
    lanes: Oscillators, step: Array[Transition], dt: float, stride: Array[Transition]
) -> None:
    """Find the transition over a stride, by taking each unit cause through its intervals."""
    for column in range(lanes.stride + 3):
        u = spread(1.0 if column == 0 else 0.0, lanes.sd)
        v = spread(1.0 if column == 1 else 0.0, lanes.sd)
        for sample in range(max(column - 3, 0), lanes.stride):
            start, end = 1.0 * (sample == column - 2), 1.0 * (sample == column - 3)
            u, v = advance(step, u, v, start, (end - start) / dt)
        store(stride[column].displacement, u)
        store(stride[column].velocity, v)


@inlined
def advance_a_stride(
    stride: Array[Transition], u: Vector, v: Vector, ground: Floats, first: int, count: int
) -> tuple[Vector, Vector]:
    """Return u and u̇ after the `count` intervals from the sample `first`, four at a time."""
    forced_u = load(stride[2].displacement) * ground[np.uint64(first)]
    forced_v = load(stride[2].velocity) * ground[np.uint64(first)]
    for four in range(count >> 2):
        for i in range(4):
            column = stride[np.uint64(4 * four + i + 3)]  # type: ignore[call-overload]
            sample = ground[np.uint64(first + 4 * four + i + 1)]
            forced_u = forced_u + load(column.displacement) * sample
            forced_v = forced_v + load(column.velocity) * sample
    next_u = load(stride[1].displacement) * v + (load(stride[0].displacement) * u + forced_u)
    return next_u, load(stride[1].velocity) * v + (load(stride[0].velocity) * u + forced_v)


@inlined
def crest(start: Vector, end: Vector, start_slope: Vector, end_slope: Vector) -> Vector:
    """Return |y| where the cubic with these end values and slopes (per step) turns, or |end|."""
    t = where_above(0.0, start_slope * end_slope, start_slope / (start_slope - end_slope), 1.0)
    rise = end - start
    cubic = start_slope + end_slope - 2.0 * rise
    return magnitude(start + t * (start_slope + t * (rise - start_slope - cubic + t * cubic)))
