"""Peak responses of linear oscillators, exact for a piecewise-linear record, WIDE at a time.

A first pass steps from sample to sample, and notes for each stretch of the record how high its
peaks between samples could be. A second pass returns only to the stretches that could beat the
record's peak, and finds their peaks on cubics through exact values and slopes. Where only Sd
or Sv is wanted, the first pass of slow oscillators takes exact steps of several samples.
"""

import numpy as np

from ..simd.compiler import entry, inlined
from ..simd.lanes import (
    above,
    larger,
    load,
    magnitude,
    rounded,
    store,
    where_above,
)
from ..simd.structs import Array, Floats
from .linear_state import Cut, Oscillators, Pass, Shaking, Stretch, Transition
from .linear_step import advance, crest, set_stride, set_transition
from .linear_survey import (
    EVERYTHING,
    SA,
    SD,
    SV,
    TIMING,
    Wanted,
    measure_shaking,
    survey,
    survey_in_strides,
)


@inlined
def _refine(lanes: Oscillators, work: Pass, index: int, wanted: Wanted) -> None:
    """Raise the peaks to those between the samples of one stretch."""
    stretch, first_sample = work.stretches[index], index * work.length
    samples = work.ground[first_sample : first_sample + work.length + 1]
    dt, substeps, transition = work.dt, lanes.substeps, work.transition
    stiffness, viscous, step = load(lanes.stiffness), load(lanes.viscous), dt / substeps
    u, v = load(stretch.displacement), load(stretch.velocity)
    total = 0.0 - (rounded(viscous * v) + stiffness * u)  # ü + ẍg
    a = total - samples[0]
    jerk = 0.0 - (viscous * a + stiffness * v)  # the rate of ü + ẍg
    sd, sv, sa = load(lanes.sd), load(lanes.sv), load(lanes.sa)
    timed_peak, peak_sample = load(lanes.timed_peak), load(lanes.peak_sample)
    for i in range(len(samples) - 1):
        rate = (samples[i + 1] - samples[i]) / dt
        for part in range(substeps):
            ground = samples[i] + rate * step * part
            next_u, next_v = advance(transition, u, v, ground, rate)
            next_total = 0.0 - (rounded(viscous * next_v) + stiffness * next_u)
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
            passed = survey_in_strides(lanes, work, wanted)
        else:
            passed = survey(lanes, work, wanted)
        if lanes.substeps > 1:
            set_transition(lanes, work.transition, step, np.int64(1))
        for index in range(passed):
            if _may_beat_peak(lanes, work.stretches[index], wanted):
                _refine(lanes, work, index, wanted)


@entry
def respond(
    groups: Array[Oscillators],
    ground: Floats,
    records: Array[Cut],
    dt: float,
    shaking: Array[Shaking],
    stretches: Array[Stretch],
    transitions: Array[Transition],
    wanted: int,
) -> None:
    """Fill in the wanted results of the groups, of which each record has an equal share.

    `ground` holds the records end to end. The rest is room for the longest, as in `Pass`.
    """
    share = len(groups) // len(records)
    for index in range(len(records)):
        cut, own = records[index], groups[index * share : (index + 1) * share]
        work = Pass(
            ground[cut.start : cut.end],
            dt,
            cut.length,
            shaking[: cut.count],
            stretches[: cut.count],
            transitions[:4],
            transitions[4:],
        )
        measure_shaking(work.ground, dt, work.shaking, work.length)
        # As int64, the constants share one compiled function, which LLVM then folds for each.
        if wanted == SD:
            _respond(own, work, np.int64(SD))
        elif wanted == SV:
            _respond(own, work, np.int64(SV))
        elif wanted == SD | TIMING:
            _respond(own, work, np.int64(SD | TIMING))
        elif wanted == SA | TIMING:
            _respond(own, work, np.int64(SA | TIMING))
        else:
            _respond(own, work, np.int64(EVERYTHING))
