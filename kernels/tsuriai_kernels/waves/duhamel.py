"""Duhamel's integral at one instant for each oscillator, and its transpose.

Oscillator j's response to a unit sample is `impulses[ends[j - 1]:ends[j]]`, stored backwards in
time, and its instant is the sample `instants[j]`.
"""

import numpy as np
from numpy.typing import NDArray

from ..simd.compiler import entry, inlined
from ..simd.structs import Floats

Indices = NDArray[np.int64]


@inlined
def _overlap(
    impulses: Floats, ends: Indices, j: int, samples: Floats, instant: int
) -> tuple[Floats, Floats]:
    """Return oscillator j's impulse response, and the samples that it remembers at `instant`."""
    length = min(ends[j] - (ends[j - 1] if j else 0), instant + 1)
    return impulses[ends[j] - length : ends[j]], samples[instant + 1 - length : instant + 1]


@entry
def convolve(
    impulses: Floats, ends: Indices, instants: Indices, samples: Floats, responses: Floats
) -> None:
    """Set each oscillator's response to the samples, at its instant."""
    for j in range(len(instants)):
        impulse, past = _overlap(impulses, ends, j, samples, instants[j])
        first = second = third = fourth = 0.0  # four sums, which the processor adds side by side
        for i in range(len(impulse) // 4):
            first += impulse[4 * i] * past[4 * i]
            second += impulse[4 * i + 1] * past[4 * i + 1]
            third += impulse[4 * i + 2] * past[4 * i + 2]
            fourth += impulse[4 * i + 3] * past[4 * i + 3]
        for i in range(len(impulse) // 4 * 4, len(impulse)):
            first += impulse[i] * past[i]
        responses[j] = (first + second) + (third + fourth)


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
