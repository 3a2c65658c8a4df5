"""The first pass over a record, which bounds the peaks of linear oscillators in each stretch."""

import numpy as np

from ..simd.compiler import inlined, inner
from ..simd.lanes import (
    Vector,
    above,
    larger,
    load,
    magnitude,
    raise_peak,
    rounded,
    spread,
    store,
    where_above,
)
from ..simd.structs import WIDE, Array, Floats
from .linear_state import Oscillators, Pass, Shaking
from .linear_step import advance, advance_a_stride

# What is wanted. The passes are inlined for each choice, so what it leaves out costs nothing.
SD, SV, SA, ENERGY, TIMING = 1, 2, 4, 8, 16
EVERYTHING = SD | SV | SA | ENERGY
Wanted = int | np.int64

_ALL_LANES = (1 << WIDE) - 1


@inner
def measure_shaking(ground: Floats, dt: float, shaking: Array[Shaking], length: int) -> None:
    square_integral = 0.0
    for index in range(len(shaking) - 1, -1, -1):
        samples = ground[index * length : (index + 1) * length + 1]
        peak, peak_change, squares = abs(samples[0]), 0.0, 0.0
        for i in range(len(samples) - 1):
            start, end = samples[i], samples[i + 1]
            peak, peak_change = max(peak, abs(end)), max(peak_change, abs(end - start))
            squares += start * start + end * end
        square_integral += squares * dt / 2
        shaking[index].peak = peak
        shaking[index].peak_rate = peak_change / dt
        shaking[index].square_integral = square_integral


@inlined
def _peak_is_past(
    lanes: Oscillators, u: Vector, v: Vector, to_come: float, peak: Vector, wanted: Wanted
) -> bool:
    """Return whether the one wanted quantity stays below its `peak` in every lane from now on.

    The rate of u̇² + k·u², −2c·u̇² − 2ẍg·u̇, is at most ẍg²/2c. `to_come` is the ∫ẍg² dt left.
    """
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    highest = (v * v + stiffness * u * u + to_come * load(lanes.lag)) * 1.001
    if wanted & SD:
        return above(stiffness * peak * peak, highest) == _ALL_LANES
    if wanted & SA:
        highest = highest * (stiffness + viscous * viscous)
    return above(peak * peak, highest) == _ALL_LANES


@inlined
def survey(lanes: Oscillators, work: Pass, wanted: Wanted) -> int:
    """Step through the samples, and bound each stretch's peaks. Return the stretches passed.

    Between two samples the relative acceleration a = ü vibrates freely, so |ȧ| stays below
    √(ω²a² + ȧ²), and a curve rises at most Δt²/8 of its curvature above its ends.
    """
    ground, dt, length, shaking, stretches, transition, _ = work
    frequency = load(lanes.frequency)
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    zero = spread(0.0, lanes.sd)
    u = v = sd = sv = sa = zero
    resistance = zero  # c·u̇ + k·u = −(ü + ẍg), always rounded alike, since waves hang on its bits
    momentum = zero  # u̇ + c·u
    momentum_by_rate = zero  # Σ (rate of ẍg)·Δ(u̇ + c·u)
    per_second, passed = 1 / dt, len(stretches)
    for index in range(len(stretches)):
        stretch, to_come = stretches[index], shaking[index].square_integral
        peak = sd if wanted & SD else sv if wanted & SV else sa
        if wanted != EVERYTHING and _peak_is_past(lanes, u, v, to_come, peak, wanted):
            passed = index
            break
        store(stretch.displacement, u)
        store(stretch.velocity, v)
        peak_u, peak_v, peak_resistance = magnitude(u), magnitude(v), magnitude(resistance)
        peak_a = peak_jerk = zero
        samples = ground[index * length : (index + 1) * length + 1]
        for i in range(len(samples) - 1):
            rate = (samples[i + 1] - samples[i]) * per_second
            minus_a = resistance + samples[i]
            peak_a = larger(magnitude(minus_a), peak_a)
            peak_jerk = larger(magnitude(rate - viscous * minus_a + stiffness * v), peak_jerk)
            u, v = advance(transition, u, v, samples[i], rate)
            resistance = rounded(viscous * v) + stiffness * u
            momentum, momentum_before = v + viscous * u, momentum
            momentum_by_rate = momentum_by_rate + rate * (momentum - momentum_before)
            peak_u, peak_v = larger(magnitude(u), peak_u), larger(magnitude(v), peak_v)
            peak_resistance = larger(magnitude(resistance), peak_resistance)
        if wanted in (SD, SV):  # looser bounds, which spare the loop half its work
            peak_a = viscous * peak_v + stiffness * peak_u + shaking[index].peak
            peak_jerk = viscous * peak_a + stiffness * peak_v + shaking[index].peak_rate
        jerk_bound, sag = frequency * peak_a + peak_jerk, dt * dt / 8
        if wanted & SD:
            by_amplitude, by_jerk = jerk_bound / frequency, peak_a + jerk_bound * dt
            a_bound = where_above(by_amplitude, by_jerk, by_jerk, by_amplitude)
            store(stretch.sd_bound, peak_u + sag * a_bound)
            sd = larger(peak_u, sd)
        if wanted & SV:
            store(stretch.sv_bound, peak_v + sag * jerk_bound)
            sv = larger(peak_v, sv)
        if wanted & SA:
            store(stretch.sa_bound, peak_resistance + sag * (frequency + viscous) * jerk_bound)
            sa = larger(peak_resistance, sa)
    store(lanes.sd, sd)
    store(lanes.sv, sv)
    store(lanes.sa, sa)
    store(lanes.final_displacement, u)
    store(lanes.final_velocity, v)
    if wanted & ENERGY:  # −∫ẍg·du by parts, with ∫u dt taken from the equation of motion
        first, last = ground[0], ground[len(ground) - 1]
        ends = 0.5 * (first * first - last * last)
        store(lanes.input_energy, (ends - momentum_by_rate) / stiffness - last * u)
    return passed


@inlined
def survey_in_strides(lanes: Oscillators, work: Pass, wanted: Wanted) -> int:
    """Do as `survey` does for Sd or Sv, in steps of several samples.

    Within a stride Δt, √(u̇² + k·u²) grows by at most Δt·|ẍg|, which bounds both curvatures. The
    ground's own share of u̇ leaves its chord by at most Δt/2·|ẍg|.
    """
    ground, dt, length, shaking, stretches, _, transition = work
    frequency, stride, span = load(lanes.frequency), lanes.stride, lanes.stride * dt
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    u = v = spread(0.0, lanes.sd)
    peak = lanes.sd if wanted == SD else lanes.sv
    last = stretches[len(stretches) - 1]  # it may end within a stride, so it is always refined
    store(last.sd_bound, spread(np.inf, last.sd_bound))
    store(last.sv_bound, spread(np.inf, last.sv_bound))
    for index in range(len(stretches)):
        stretch, shake = stretches[index], shaking[index].peak
        if _peak_is_past(lanes, u, v, shaking[index].square_integral, load(peak), wanted):
            return index
        store(stretch.displacement, u)
        store(stretch.velocity, v)
        if index == len(stretches) - 1:
            break
        peak_u, peak_v, first = magnitude(u), magnitude(v), index * length
        while first < (index + 1) * length:
            u, v = advance_a_stride(transition, u, v, ground, first, stride)
            peak_u, peak_v = larger(magnitude(u), peak_u), larger(magnitude(v), peak_v)
            first += stride
        sag, most_v = span * span / 8, peak_v + frequency * peak_u + span * shake
        most_a = (viscous + frequency) * most_v + shake
        for _ in range(2):  # each bound tightens the other
            most_v = peak_v + span / 2 * shake + sag * (viscous * most_a + stiffness * most_v)
            most_a = viscous * most_v + stiffness * (peak_u + sag * most_a) + shake
        if wanted == SD:
            store(stretch.sd_bound, peak_u + sag * most_a)
        else:
            store(stretch.sv_bound, most_v)
        raise_peak(peak, peak_u if wanted == SD else peak_v)
    return len(stretches)
