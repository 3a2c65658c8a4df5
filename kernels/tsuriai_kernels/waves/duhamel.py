"""Duhamel's integral at one instant for each oscillator, and its transpose.

Oscillator j's response to a unit sample is `impulses[ends[j - 1]:ends[j]]`, stored backwards in
time, and its instant is the sample `instants[j]`.
"""

import numpy as np
from numpy.typing import NDArray

from ..simd.compiler import entry, inlined
from ..simd.lanes import rounded, spread, store
from ..simd.structs import Array, Floats, Lanes, Struct

Indices = NDArray[np.int64]


class Sums(Struct):
    """Four sums, which the processor adds side by side."""

    sums: Lanes


@inlined
def _overlap(
    impulses: Floats, ends: Indices, j: int, samples: Floats, instant: int
) -> tuple[Floats, Floats]:
    """Return oscillator j's impulse response, and the samples that it remembers at `instant`."""
    length = min(ends[j] - (ends[j - 1] if j else 0), instant + 1)
    return impulses[ends[j] - length : ends[j]], samples[instant + 1 - length : instant + 1]


@entry
def convolve(
    impulses: Floats,
    ends: Indices,
    instants: Indices,
    samples: Floats,
    responses: Floats,
    room: Array[Sums],
) -> None:
    """Set each oscillator's response to the samples, at its instant. `room` is four lanes wide."""
    sums = room[0].sums
    for j in range(len(instants)):
        impulse, past = _overlap(impulses, ends, j, samples, instants[j])
        whole, total = len(impulse) // 4 * 4, spread(0.0, sums)
        for i in range(0, whole, 4):
            at = np.uint64(i)
            total = total + rounded(spread(impulse[at:], sums) * spread(past[at:], sums))
        store(sums, total)
        for i in range(whole, len(impulse)):
            sums[0] += impulse[i] * past[i]
        responses[j] = (sums[0] + sums[1]) + (sums[2] + sums[3])


@entry
def superpose(
    impulses: Floats, ends: Indices, instants: Indices, weights: Floats, samples: Floats
) -> None:
    """Add to the samples the slope of Σ weight·response with respect to each of them."""
    for j in range(len(instants)):
        impulse, past = _overlap(impulses, ends, j, samples, instants[j])
        weight = weights[j]
        for i in range(len(impulse)):
            past[i] += weight * impulse[i]
