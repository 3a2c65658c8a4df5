"""Peak responses of linear oscillators, exact for a piecewise-linear record, WIDE at a time.

A first pass steps from sample to sample, and notes for each stretch of the record how high its
peaks between samples could be. A second pass returns only to the stretches that could beat the
record's peak, and finds their peaks on cubics through exact values and slopes.
"""

import numpy as np

from .layout import WIDE, Floats, Struct, Structs, allocate, lane_struct
from .simd.compiler import entry, inlined, inner
from .simd.lanes import Vector, above, larger, load, magnitude, spread, store, where_above

# The angle ω·Δt of a sub-step. A cubic then misses a peak by at most ANGLE⁴/384 = 0.016 %.
ANGLE = 0.5

# ü + viscous·u̇ + stiffness·u = −ẍg. `energy` is the input per unit mass at the record's end.
_OSCILLATORS = lane_struct("frequency stiffness viscous sd sv sa energy")[WIDE]
_STRETCH = lane_struct("u v sd sv sa")[WIDE]
# Four in a row: the state after a step for a unit u, v, ẍg and its rate.
_GAIN = lane_struct("u v")[WIDE]


@inner
def _set_gains(lanes: Struct, gains: Structs, step: float, count: int) -> None:
    """Find the gains over `count` sub-steps by Taylor series, which suit any damping."""
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    for unit in range(4):
        u = spread(1.0 if unit == 0 else 0.0, lanes.sd)
        v = spread(1.0 if unit == 1 else 0.0, lanes.sd)
        ground, rate = 1.0 if unit == 2 else 0.0, 1.0 if unit == 3 else 0.0
        for part in range(count):
            u_term, v_term = u, v
            for order in range(1, 20):
                drive = ground + rate * step * part if order == 1 else rate * step * (order == 2)
                a_term = (0.0 - drive) - viscous * v_term - stiffness * u_term
                u_term, v_term = v_term * (step / order), a_term * (step / order)
                u, v = u + u_term, v + v_term
        store(gains[unit].u, u)
        store(gains[unit].v, v)


@inlined
def _step(
    gains: Structs, u: Vector, v: Vector, ground: float, rate: float
) -> tuple[Vector, Vector]:
    a, b, c, d = gains[0], gains[1], gains[2], gains[3]
    return (
        load(b.u) * v + (load(a.u) * u + (load(c.u) * ground + load(d.u) * rate)),
        load(b.v) * v + (load(a.v) * u + (load(c.v) * ground + load(d.v) * rate)),
    )


@inlined
def _crest(y0: Vector, y1: Vector, d0: Vector, d1: Vector) -> Vector:
    """Return |y| where the cubic with end values y and end slopes d (per step) turns, or |y1|."""
    t = where_above(0.0, d0 * d1, d0 / (d0 - d1), 1.0)
    rise = y1 - y0
    cubic = d0 + d1 - 2.0 * rise
    return magnitude(y0 + t * (d0 + t * (rise - d0 - cubic + t * cubic)))


@inner
def _survey(
    lanes: Struct, gains: Structs, ground: Floats, dt: float, stretches: Structs, length: int
) -> None:
    """Step through the samples, and bound each stretch's peaks between them.

    Between two samples the relative acceleration w vibrates freely, so |ẇ| stays below
    J = √(ω²w² + ẇ²), and a curve rises at most Δt²/8 of its curvature above its ends.
    """
    frequency, stiffness, viscous = (
        load(lanes.frequency),
        load(lanes.stiffness),
        load(lanes.viscous),
    )
    u = v = sd = sv = sa = moment = resisted = spread(0.0, lanes.sd)
    per_second = 1 / dt
    for index in range(len(stretches)):
        stretch = stretches[index]
        store(stretch.u, u)
        store(stretch.v, v)
        top_u, top_v, top_a = magnitude(u), magnitude(v), magnitude(resisted)
        top_w = top_jerk = spread(0.0, lanes.sd)
        samples = ground[index * length : (index + 1) * length + 1]
        for i in range(len(samples) - 1):
            rate = (samples[i + 1] - samples[i]) * per_second
            w = resisted + samples[i]
            top_w = larger(magnitude(w), top_w)
            top_jerk = larger(magnitude(rate - viscous * w + stiffness * v), top_jerk)
            before = v + viscous * u
            u, v = _step(gains, u, v, samples[i], rate)
            resisted = viscous * v + stiffness * u
            moment = moment + rate * (v + viscous * u - before)
            top_u, top_v = larger(magnitude(u), top_u), larger(magnitude(v), top_v)
            top_a = larger(magnitude(resisted), top_a)
        sd, sv, sa = larger(top_u, sd), larger(top_v, sv), larger(top_a, sa)
        jerk, sag = frequency * top_w + top_jerk, dt * dt / 8
        free = where_above(jerk / frequency, top_w + jerk * dt, top_w + jerk * dt, jerk / frequency)
        store(stretch.sd, top_u + sag * free)
        store(stretch.sv, top_v + sag * jerk)
        store(stretch.sa, top_a + sag * (frequency + viscous) * jerk)
    store(lanes.sd, sd)
    store(lanes.sv, sv)
    store(lanes.sa, sa)
    # E = −∫ẍg·du, by parts, with ∫u dt taken from the equation of motion.
    first, last = ground[0], ground[len(ground) - 1]
    store(lanes.energy, (0.5 * (first * first - last * last) - moment) / stiffness - last * u)


@inner
def _refine(
    lanes: Struct, gains: Structs, samples: Floats, dt: float, substeps: int, stretch: Struct
) -> None:
    """Raise the peaks to those between the samples of one stretch."""
    stiffness, viscous, step = load(lanes.stiffness), load(lanes.viscous), dt / substeps
    u, v = load(stretch.u), load(stretch.v)
    a = 0.0 - (viscous * v + stiffness * u)
    w = a - samples[0]
    jerk = 0.0 - (viscous * w + stiffness * v)
    sd, sv, sa = load(lanes.sd), load(lanes.sv), load(lanes.sa)
    for i in range(len(samples) - 1):
        rate = (samples[i + 1] - samples[i]) / dt
        for part in range(substeps):
            ground = samples[i] + rate * step * part
            u1, v1 = _step(gains, u, v, ground, rate)
            a1 = 0.0 - (viscous * v1 + stiffness * u1)
            w1 = a1 - (ground + rate * step)
            jerk1 = 0.0 - (viscous * w1 + stiffness * v1)
            sd = larger(_crest(u, u1, v * step, v1 * step), sd)
            sv = larger(_crest(v, v1, w * step, w1 * step), sv)
            sa = larger(_crest(a, a1, jerk * step, jerk1 * step), sa)
            u, v, a, w, jerk = u1, v1, a1, w1, jerk1
    # A lane takes only what its own bound asked for, so its result never depends on the others.
    store(lanes.sd, where_above(load(stretch.sd), load(lanes.sd), sd, load(lanes.sd)))
    store(lanes.sv, where_above(load(stretch.sv), load(lanes.sv), sv, load(lanes.sv)))
    store(lanes.sa, where_above(load(stretch.sa), load(lanes.sa), sa, load(lanes.sa)))


@entry
def _respond(
    ground: Floats,
    dt: float,
    groups: Structs,
    substeps: Structs,
    stretches: Structs,
    length: int,
    gains: Structs,
) -> None:
    for group in range(len(groups)):
        lanes, count = groups[group], substeps[group]
        _set_gains(lanes, gains, dt / count, count)
        _survey(lanes, gains, ground, dt, stretches, length)
        _set_gains(lanes, gains, dt / count, 1)
        for index in range(len(stretches)):
            stretch = stretches[index]
            if (
                above(load(stretch.sd), load(lanes.sd))
                | above(load(stretch.sv), load(lanes.sv))
                | above(load(stretch.sa), load(lanes.sa))
            ):
                samples = ground[index * length : (index + 1) * length + 1]
                _refine(lanes, gains, samples, dt, count, stretch)


def substeps_for(dt: float, frequency: Floats, damping: Floats) -> Floats:
    """Return the sub-steps that each sample needs: a power of two, so that few groups differ."""
    needed = frequency * np.maximum(1, 2 * damping) * dt / ANGLE
    return np.exp2(np.ceil(np.log2(np.maximum(needed, 1))))


def linear_peaks(ground: Floats, dt: float, frequency: Floats, damping: Floats) -> Floats:
    """Return rows of Sd, Sv (relative), Sa (absolute) and input energy, a column an oscillator."""
    substeps = substeps_for(dt, frequency, damping)
    members = [np.flatnonzero(substeps == count) for count in np.unique(substeps)]
    padded = [np.append(rows, np.full(-len(rows) % WIDE, rows[-1])) for rows in members]
    order = np.concatenate(padded).reshape(-1, WIDE)
    groups = allocate(len(order), _OSCILLATORS)
    fields = groups.view(np.float64).reshape(len(order), -1, WIDE).swapaxes(0, 1)
    fields[:3] = frequency[order], frequency[order] ** 2, 2 * (damping * frequency)[order]
    length = max(16, len(ground) // 4096)
    stretches = allocate(-(-(len(ground) - 1) // length), _STRETCH)
    counts = substeps[order[:, 0]].astype(np.int64)
    _respond(ground, dt, groups, counts, stretches, length, allocate(4, _GAIN))
    peaks = np.empty((4, len(frequency)))
    peaks[:, order] = fields[3:]
    return peaks
