"""What a simulated wave keeps while it is fitted: its envelope (包絡関数) and its Fourier phase."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...base.errors import InputError
from ...base.results import FloatArray
from ..record import Record

DT = 0.01  # s, of every simulated wave
SHORTEST_WAVE, LONGEST_WAVE = 10.0, 1000.0  # s

ComplexArray = NDArray[np.complex128]


@dataclass(frozen=True)
class Envelope:
    """(t/rise)² up to `rise`, 1 up to `flat`, then exp(−decay·(t − flat)) up to `end`; in s."""

    rise: float
    flat: float
    end: float
    decay: float

    @classmethod
    def to_a_tenth(cls, rise: float, flat: float, end: float) -> "Envelope":
        """Return the envelope that has decayed to a tenth at its end."""
        return cls(rise, flat, end, decay=math.log(10) / (end - flat))

    def samples(self) -> FloatArray:
        """Return its value at each sample."""
        time = np.arange(round(self.end / DT) + 1) * DT
        decayed = np.exp(-self.decay * np.maximum(time - self.flat, 0))
        return np.minimum((time / self.rise) ** 2, decayed)


USUAL_ENVELOPES = {
    "very-rare": Envelope(rise=5, flat=35, end=120, decay=0.027),
    "rare": Envelope(rise=5, flat=25, end=60, decay=0.066),
}

# The length in s at which waves have, on average, each cycle factor. Measured on waves that were
# not steered to one; a fit then steers out the scatter of some 10 % between seeds.
_LENGTHS = {0.7: 11.5, 1.0: 22.0, 1.2: 30.0, 2.0: 62.0, 3.0: 120.0, 4.0: 180.0}
LEAST_CYCLE_FACTOR, MOST_CYCLE_FACTOR = min(_LENGTHS), max(_LENGTHS)
_QUIET_END = 5.0  # s, in which an oscillator of 10 s can finish its swing after a short wave


def envelope_for_cycles(cycle_factor: float, stretch: float = 1.0) -> FloatArray:
    """Return an envelope that gives about this cycle factor, with its length times `stretch`."""
    factors, lengths = np.log(list(_LENGTHS)), np.log(list(_LENGTHS.values()))
    length = stretch * np.exp(np.interp(np.log(cycle_factor), factors, lengths))
    envelope = Envelope.to_a_tenth(rise=min(length / 12, 5), flat=0.35 * length, end=length)
    return np.pad(envelope.samples(), (0, round(_QUIET_END / DT)))


@dataclass(frozen=True)
class Phasing:
    """An envelope's samples, and the Fourier terms, of unit size, that go under it."""

    envelope: FloatArray
    terms: ComplexArray


def random_phase(envelope: FloatArray, seed: int) -> Phasing:
    """Return the seed's random phase under an envelope."""
    angles = np.random.default_rng(seed).uniform(0, 2 * np.pi, _fft_size(len(envelope)) // 2 + 1)
    return Phasing(envelope, np.exp(1j * angles))


def record_phase(record: Record) -> Phasing:
    """Return a record's phase, under an envelope that only eases the ends."""
    if record.pga == 0 or not SHORTEST_WAVE <= record.time[-1] <= LONGEST_WAVE:
        raise InputError(
            f"a phase needs a record that moves and lasts from {SHORTEST_WAVE:g} to "
            f"{LONGEST_WAVE:g} s; use --pad or --trim.",
            record.name,
        )
    time = np.arange(int(record.time[-1] / DT + 1e-6) + 1) * DT
    terms = np.fft.rfft(np.interp(time, record.time, record.acceleration), _fft_size(len(time)))
    envelope = np.minimum(np.minimum(time / 0.3, time[::-1] / 2), 1)
    return Phasing(envelope, np.exp(1j * np.angle(terms)))


def _fft_size(samples: int) -> int:
    return 1 << int(np.ceil(np.log2(1.3 * samples)))
