"""Peak responses of linear oscillators, exact for a piecewise-linear record, WIDE at a time.

A first pass steps from sample to sample, and notes for each stretch of the record how high its
peaks between samples could be. A second pass returns only to the stretches that could beat the
record's peak, and finds their peaks on cubics through exact values and slopes. Where only Sd
or Sv is wanted, the first pass of slow oscillators takes exact steps of several samples.
"""

import numpy as np

from ..simd.compiler import entry, inlined, inner
from ..simd.lanes import (
    Vector,
    above,
    larger,
    load,
    magnitude,
    raise_peak,
    spread,
    store,
    where_above,
)
from ..simd.structs import WIDE, Array, Floats
from .linear_state import Oscillators, Pass, Shaking, Stretch, Transition
from .linear_step import advance, advance_a_stride, crest, set_stride, set_transition

# What is wanted. The passes are inlined for each choice, so what it leaves out costs nothing.
SD, SV, SA, ENERGY, TIMING = 1, 2, 4, 8, 16
EVERYTHING = SD | SV | SA | ENERGY
Wanted = int | np.int64

_ALL_LANES = (1 << WIDE) - 1


@inner
def _measure_shaking(ground: Floats, dt: float, shaking: Array[Shaking], length: int) -> None:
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
def _survey(lanes: Oscillators, work: Pass, wanted: Wanted) -> int:
    """Step through the samples, and bound each stretch's peaks. Return the stretches passed.

    Between two samples the relative acceleration a = ü vibrates freely, so |ȧ| stays below
    √(ω²a² + ȧ²), and a curve rises at most Δt²/8 of its curvature above its ends.
    """
    ground, dt, length, shaking, stretches, transition, _ = work
    frequency = load(lanes.frequency)
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    zero = spread(0.0, lanes.sd)
    u = v = sd = sv = sa = zero
    resistance = zero  # c·u̇ + k·u = −(ü + ẍg)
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
            resistance = viscous * v + stiffness * u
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
def _survey_in_strides(lanes: Oscillators, work: Pass, wanted: Wanted) -> int:
    """Do as `_survey` does for Sd or Sv, in steps of several samples.

    Within a stride Δt, √(u̇² + k·u²) grows by at most Δt·|ẍg|, which bounds both curvatures. The
    ground's own share of u̇ leaves its chord by at most Δt/2·|ẍg|.
    """
    ground, dt, length, shaking, stretches, _, transition = work
    frequency, stride, span = load(lanes.frequency), lanes.stride, lanes.stride * dt
    stiffness, viscous = load(lanes.stiffness), load(lanes.viscous)
    u = v = spread(0.0, lanes.sd)
    peak = lanes.sd if wanted == SD else lanes.sv
    last = stretches[len(stretches) - 1]  # it may end within a stride, so it is always refined
    last.sd_bound[:] = last.sv_bound[:] = np.inf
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


@inlined
def _refine(lanes: Oscillators, work: Pass, index: int, wanted: Wanted) -> None:
    """Raise the peaks to those between the samples of one stretch."""
    stretch, first_sample = work.stretches[index], index * work.length
    samples = work.ground[first_sample : first_sample + work.length + 1]
    dt, substeps, transition = work.dt, lanes.substeps, work.transition
    stiffness, viscous, step = load(lanes.stiffness), load(lanes.viscous), dt / substeps
    u, v = load(stretch.displacement), load(stretch.velocity)
    total = 0.0 - (viscous * v + stiffness * u)  # ü + ẍg
    a = total - samples[0]
    jerk = 0.0 - (viscous * a + stiffness * v)  # the rate of ü + ẍg
    sd, sv, sa = load(lanes.sd), load(lanes.sv), load(lanes.sa)
    timed_peak, peak_sample = load(lanes.timed_peak), load(lanes.peak_sample)
    for i in range(len(samples) - 1):
        rate = (samples[i + 1] - samples[i]) / dt
        for part in range(substeps):
            ground = samples[i] + rate * step * part
            next_u, next_v = advance(transition, u, v, ground, rate)
            next_total = 0.0 - (viscous * next_v + stiffness * next_u)
            next_a = next_total - (ground + rate * step)
            next_jerk = 0.0 - (viscous * next_a + stiffness * next_v)
            u_crest = crest(u, next_u, v * step, next_v * step)
            v_crest = crest(v, next_v, a * step, next_a * step)
            total_crest = crest(total, next_total, jerk * step, next_jerk * step)
            sd, sv, sa = larger(u_crest, sd), larger(v_crest, sv), larger(total_crest, sa)
            timed_crest = u_crest if wanted & SD else total_crest
            now = first_sample + i + (part + 0.5) / substeps
            peak_sample = where_above(timed_crest, timed_peak, now, peak_sample)
            timed_peak = larger(timed_crest, timed_peak)
            u, v, total, a, jerk = next_u, next_v, next_total, next_a, next_jerk
        if wanted in (SD, SV):  # a survey in strides has not seen this sample
            sd, sv = larger(magnitude(u), sd), larger(magnitude(v), sv)
    # A lane takes only what its own bound asked for, so its result never depends on the others.
    if wanted & SD:
        store(lanes.sd, where_above(load(stretch.sd_bound), load(lanes.sd), sd, load(lanes.sd)))
    if wanted & SV:
        store(lanes.sv, where_above(load(stretch.sv_bound), load(lanes.sv), sv, load(lanes.sv)))
    if wanted & SA:
        store(lanes.sa, where_above(load(stretch.sa_bound), load(lanes.sa), sa, load(lanes.sa)))
    if wanted & TIMING:
        store(lanes.timed_peak, timed_peak)
        store(lanes.peak_sample, peak_sample)


@inlined
def _may_beat_peak(lanes: Oscillators, stretch: Stretch, wanted: Wanted) -> int:
    """Return a mask of the lanes in which a wanted peak could lie within the stretch."""
    mask = 0
    if wanted & SD:
        mask |= above(load(stretch.sd_bound), load(lanes.sd))
    if wanted & SV:
        mask |= above(load(stretch.sv_bound), load(lanes.sv))
    if wanted & SA:
        mask |= above(load(stretch.sa_bound), load(lanes.sa))
    return mask


@inlined
def _respond(groups: Array[Oscillators], work: Pass, wanted: Wanted) -> None:
    for group in range(len(groups)):
        lanes = groups[group]
        step = work.dt / lanes.substeps
        set_transition(lanes, work.transition, step, lanes.substeps)
        if wanted in (SD, SV) and lanes.stride > 1:
            set_stride(lanes, work.transition, step, work.stride_transition)
            passed = _survey_in_strides(lanes, work, wanted)
        else:
            passed = _survey(lanes, work, wanted)
        if lanes.substeps > 1:
            set_transition(lanes, work.transition, step, np.int64(1))
        for index in range(passed):
            if _may_beat_peak(lanes, work.stretches[index], wanted):
                _refine(lanes, work, index, wanted)


@entry
def respond(
    groups: Array[Oscillators],
    ground: Floats,
    dt: float,
    length: int,
    shaking: Array[Shaking],
    stretches: Array[Stretch],
    transition: Array[Transition],
    wanted: int,
) -> None:
    """Fill in the wanted results of each group of oscillators. The rest is as in `Pass`."""
    _measure_shaking(ground, dt, shaking, length)
    work = Pass(ground, dt, length, shaking, stretches, transition[:4], transition[4:])
    # As int64, the constants share one compiled function, which LLVM then folds for each.
    if wanted == SD:
        _respond(groups, work, np.int64(SD))
    elif wanted == SV:
        _respond(groups, work, np.int64(SV))
    elif wanted == SD | TIMING:
        _respond(groups, work, np.int64(SD | TIMING))
    elif wanted == SA | TIMING:
        _respond(groups, work, np.int64(SA | TIMING))
    else:
        _respond(groups, work, np.int64(EVERYTHING))
