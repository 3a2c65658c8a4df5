"""A Gauss–Newton step of the fit, by conjugate gradients, without ever forming the slopes.

The slopes S = ∂ln(peak)/∂ln(amplitude) would be hundreds of rows of thousands of terms. But S and
its transpose each cost only one Fourier transform and one Duhamel integral an oscillator.
"""

from functools import lru_cache

import numpy as np

from ...base.results import FloatArray, IntArray
from .baseline import Baseline
from .envelopes import DT, ComplexArray, Phasing
from .oscillators import Gauges

_ITERATIONS = 14
_FURTHER_WEIGHT = 20  # a further figure must hold its own against many peaks


@lru_cache(maxsize=4)
def _baseline_under(envelope: bytes) -> Baseline:
    """Return an envelope's baseline, which the waves of all seeds share."""
    return Baseline(np.frombuffer(envelope))


class Synthesis:
    """The linear way from Fourier terms to a wave that follows its envelope and ends at rest."""

    def __init__(self, phasing: Phasing) -> None:
        self.envelope = phasing.envelope
        self.size = 2 * (len(phasing.terms) - 1)
        self.frequency = np.maximum(np.fft.rfftfreq(self.size, DT), 1e-9)  # in Hz
        self._baseline = _baseline_under(phasing.envelope.tobytes())

    def wave(self, terms: ComplexArray) -> FloatArray:
        """Return the wave of these terms."""
        return self._baseline.removed(np.fft.irfft(terms)[: len(self.envelope)] * self.envelope)

    def slopes(self, weights: FloatArray, terms: ComplexArray) -> FloatArray:
        """Return the slope of weights·wave(terms) with respect to each ln(amplitude)."""
        under_envelope = self._baseline.removed_transposed(weights) * self.envelope
        return (np.fft.rfft(under_envelope, self.size).conj() * terms).real * (2 / self.size)


class Slopes:
    """How a wave's ln(peaks) follow its ln(amplitudes), with each peak held at its present time.

    `further` holds a row for each other figure that is steered: its slope on each sample.
    """

    def __init__(
        self,
        synthesis: Synthesis,
        terms: ComplexArray,
        wave: FloatArray,
        gauges: Gauges,
        peaks: FloatArray,
        instants: IntArray,
        further: FloatArray,
    ) -> None:
        from tsuriai_kernels.waves.duhamel import Sums

        self._synthesis, self._terms, self._further = synthesis, terms, further
        self._impulses, self._ends = gauges.impulses
        self._room = Sums.array(1, 4)
        self._instants = instants
        self._signed_peaks = np.copysign(peaks, self._responses(wave))
        # The diagonal of S·f·Sᵀ. A peak's Σ slope² is the inverse square of its peak factor, about
        # 0.15, and it lies at its own frequency, or for a stiff oscillator at the ground's.
        of_peaks = 0.15 * np.minimum(1 / gauges.periods, 5.0)
        of_further = [
            (synthesis.frequency * synthesis.slopes(row, terms) ** 2).sum() / _FURTHER_WEIGHT
            for row in further
        ]
        self._diagonal = np.append(of_peaks, of_further)

    def _responses(self, wave: FloatArray) -> FloatArray:
        from tsuriai_kernels.waves.duhamel import convolve

        responses = np.empty(len(self._instants))
        convolve(self._impulses, self._ends, self._instants, wave, responses, self._room)
        return responses

    def times(self, change: FloatArray) -> FloatArray:
        """Return S·change."""
        wave = self._synthesis.wave(change * self._terms)
        of_peaks = self._responses(wave) / self._signed_peaks
        return np.append(of_peaks, np.einsum("it,t->i", self._further, wave))

    def transposed_times(self, weights: FloatArray) -> FloatArray:
        """Return Sᵀ·weights."""
        from tsuriai_kernels.waves.duhamel import superpose

        count = len(self._instants)
        samples = np.einsum("i,it->t", weights[count:], self._further)
        of_peaks = weights[:count] / self._signed_peaks
        superpose(self._impulses, self._ends, self._instants, of_peaks, samples)
        return self._synthesis.slopes(samples, self._terms)

    def step(self, misfit: FloatArray, restraint: float) -> FloatArray:
        """Return the change f·Sᵀ·λ of ln(amplitudes): (S·f·Sᵀ + restraint·diagonal)·λ = misfit.

        The frequency f makes an octave's terms together weigh the same at any height.
        """
        change = np.zeros(len(self._terms))
        residual = misfit.copy()
        direction = residual / self._diagonal
        size = residual @ direction
        for _ in range(_ITERATIONS):
            trial = self._synthesis.frequency * self.transposed_times(direction)
            effect = self.times(trial) + restraint * self._diagonal * direction
            length = size / (direction @ effect)
            change += length * trial
            residual -= length * effect
            descent = residual / self._diagonal
            size, size_before = residual @ descent, size
            direction = descent + size / size_before * direction
        return change
