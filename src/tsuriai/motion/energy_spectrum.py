"""The energy spectrum (エネルギースペクトル) of many periods, from one Fourier transform.

An oscillator's input energy is the record's power, seen through the real part of its mobility:
E = (1/π)·∫|F(ω)|²·c·ω²/((k − ω²)² + c²·ω²) dω. The sum over a transform's frequencies is within
0.1 % of the VE found step by step, in a fifth of the time.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

import numpy as np

from ..base.results import FloatArray
from .record import Record
from .spectra import ElasticOscillators

_DECAYS = 8.0  # added zeros let the slowest oscillator fall to exp(−8) before the record repeats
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

    def _size_for(self, record: Record) -> int:
        """Return the length of a record's transform, or 0 if the sum does not suit it."""
        needed = record.samples + int(_DECAYS / (self._damping * self._slowest * record.dt))
        grain = 1 << max(needed.bit_length() - 3, 1)  # so that the size has only small factors
        size = -(-needed // grain) * grain
        near = size * record.dt * _FAR * self._fastest / (2 * np.pi)
        is_coarse = self._fastest * record.dt > _LARGEST_ANGLE
        return 0 if is_coarse or max(near * self._frequency.size, size) > _MOST_WEIGHTS else size

    def _summed(self, records: list[Record], size: int) -> FloatArray:
        """Return the unscaled VE of records of one interval, by transforms of this size."""
        padded = np.zeros((len(records), size))
        for row, record in zip(padded, records, strict=True):
            row[: record.samples] = record.unscaled
            row[record.samples - 1] /= 2  # only half of an end's triangle is in the record
        padded[:, 0] /= 2
        terms = np.fft.rfft(padded)
        power = terms.real**2 + terms.imag**2
        far, weights = self._weights(size, records[0].dt)
        count = power.shape[1] - far.shape[1]
        # These sums avoid BLAS, whose rounding depends on its number of threads.
        sums = np.hstack([power[:, :count], np.einsum("nf,rf->rn", far, power[:, count:])])
        return np.sqrt(np.einsum("pf,rf->rp", weights, sums))

    def ve(self, records: Sequence[Record]) -> FloatArray:
        """Return √(2E/M) in m/s, by record and period. The records have one interval.

        One that the sum does not suit is stepped.
        """
        rows = []
        for size, group in groupby(records, self._size_for):
            alike = list(group)
            summed = self._summed(alike, size) if size else np.full((len(alike), 1), np.nan)
            for record, ve, least in zip(alike, summed, summed.min(axis=1), strict=True):
                jump = max(abs(record.unscaled[0]), abs(record.unscaled[-1])) * record.dt
                suits = jump <= _LARGEST_END * least
                rows.append(abs(record.scale) * ve if suits else self._stepped.ve(record))
        return np.array(rows)
