"""The energy spectrum (エネルギースペクトル) of many periods, from one Fourier transform.

An oscillator's input energy is the record's power, seen through the real part of its mobility:
E = (1/π)·∫|F(ω)|²·c·ω²/((k − ω²)² + c²·ω²) dω. The sum over a transform's frequencies is within
0.1 % of the VE found step by step, in a fifth of the time.
"""

from functools import lru_cache

import numpy as np

from ..base.results import FloatArray
from .record import Record
from .spectra import ElasticOscillators

_DECAYS = (
    8.0  # the zeros added let the slowest oscillator fall to exp(−8) before the record repeats
)
_FAR = 4.0  # from this multiple of the highest frequency, a short series stands for the mobility
_TERMS = 4
_MOST_WEIGHTS = 500_000
_LARGEST_ANGLE = 0.3  # ω·dt; in a coarser record, the images of its spectrum would count
_LARGEST_END = 0.002  # of the least VE: a first or last sample times dt, past which a jump counts


class EnergySpectrum:
    """Oscillators of these periods (s) and one damping ratio, to be run under many records."""

    def __init__(self, periods: FloatArray, damping: float) -> None:
        self._stepped = ElasticOscillators(periods, damping)
        self._frequency, self._damping = self._stepped.frequency, damping
        self._slowest, self._fastest = float(self._frequency.min()), float(self._frequency.max())
        self._weights = lru_cache(maxsize=64)(self._weights_for)

    def _weights_for(self, size: int, dt: float) -> tuple[FloatArray, FloatArray]:
        """Return the weights of the far powers in the series' terms, and those that give 2E.

        The latter are for each near power, and then for each term.
        """
        omega, spacing = 2 * np.pi * np.fft.rfftfreq(size, dt), 2 * np.pi / (size * dt)
        # A record that is linear between samples has these powers, and their mirror images.
        cycles, own = omega * dt / (2 * np.pi), self._frequency[:, None]
        held, mirrored = (
            np.sinc(cycles) ** 4,
            np.sinc(1 - cycles) ** 4 * (cycles / (1 - cycles)) ** 2,
        )
        held = (held + mirrored) * (2 / np.pi * spacing * dt**2)
        held[-1] /= 2
        count, viscous = np.searchsorted(omega, _FAR * self._fastest), 2 * self._damping * own
        near = omega[:count] ** 2
        mobility = viscous * near / ((own**2 - near) ** 2 + viscous**2 * near)
        # 1/(1 − 2r·cos θ + r²) = Σ rⁿ·sin((n + 1)θ)/sin θ, with r = k/ω² and cos θ = 1 − 2h².
        order, angle = np.arange(_TERMS), 2 * np.arcsin(self._damping)
        series = viscous * own ** (2 * order) * np.sin((order + 1) * angle) / np.sin(angle)
        far = held[count:] * np.vander(omega[count:] ** -2, _TERMS + 1, increasing=True).T[1:]
        return np.ascontiguousarray(far), np.hstack([mobility * held[:count], series])

    def ve(self, record: Record) -> FloatArray:
        """Return the velocities √(2E/M) in m/s. A record that the sum does not suit is stepped."""
        dt, samples = record.dt, record.unscaled
        needed = len(samples) + int(_DECAYS / (self._damping * self._slowest * dt))
        grain = 1 << max(needed.bit_length() - 3, 1)  # so that the size has only small factors
        size = -(-needed // grain) * grain
        near = size * dt * _FAR * self._fastest / (2 * np.pi)
        if (
            self._fastest * dt > _LARGEST_ANGLE
            or max(near * self._frequency.size, size) > _MOST_WEIGHTS
        ):
            return self._stepped.ve(record)
        padded = np.zeros(size)
        padded[: len(samples)] = samples
        padded[[0, len(samples) - 1]] /= 2  # only half of each of their triangles is in the record
        terms = np.fft.rfft(padded)
        power = terms.real**2 + terms.imag**2
        far, weights = self._weights(size, dt)
        count = len(power) - far.shape[1]
        # These sums avoid BLAS, whose rounding depends on its number of threads.
        sums = np.concatenate([power[:count], np.einsum("nf,f->n", far, power[count:])])
        ve = np.sqrt(np.einsum("pf,f->p", weights, sums))
        if max(abs(samples[0]), abs(samples[-1])) * dt > _LARGEST_END * ve.min():
            return self._stepped.ve(record)
        return abs(record.scale) * ve
