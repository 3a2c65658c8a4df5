"""The spectrum that a wave is fitted to, and the oscillators on which it is read."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...base.results import FloatArray, IntArray
from ..record import Record, quiet_record
from ..spectra import ElasticOscillators
from .envelopes import DT

DAMPING = 0.05
SHORTEST, LONGEST = 0.02, 5.0  # s, the periods over which a fit is judged

_MEMORY = 3.0  # an impulse response is followed until it has decayed to exp(−3)


@dataclass(frozen=True)
class Target:
    """A 5 % spectrum in m/s² at any period: of Sa, or if `pseudo` of pSa = (2π/T)·pSv.

    `longest` is a period that matters to the wave's user, to which the fit then reaches.
    """

    acceleration: Callable[[FloatArray], FloatArray]
    pseudo: bool = False
    longest: float = LONGEST


class Gauges:
    """Oscillators that read Sa, or if `pseudo` pSa, off a wave."""

    def __init__(self, periods: FloatArray, pseudo: bool) -> None:
        self.periods, self.pseudo = periods, pseudo
        self._oscillators = ElasticOscillators(periods, DAMPING)

    def peaks(self, wave: FloatArray) -> tuple[FloatArray, IntArray]:
        """Return each oscillator's peak in m/s², and the sample nearest to it."""
        quantity = "sd" if self.pseudo else "sa"
        peaks, when = self._oscillators.respond(quiet_record(wave, DT), quantity, "peak_sample")
        if self.pseudo:
            peaks = peaks * self._oscillators.frequency**2
        return peaks, np.rint(when).astype(np.int64)

    @cached_property
    def impulses(self) -> tuple[FloatArray, IntArray]:
        """The responses to a unit sample, backwards in time and end to end; and where each ends."""
        rows = [self._impulse_response(period)[::-1] for period in self.periods]
        return np.concatenate(rows), np.cumsum([len(row) for row in rows], dtype=np.int64)

    def _impulse_response(self, period: float) -> FloatArray:
        """Return the response to a unit sample: the second difference of that to ẍg = t."""
        frequency = 2 * np.pi / period
        damped = frequency * np.sqrt(1 - DAMPING**2)
        time = np.arange(int(_MEMORY / (DAMPING * frequency * DT)) + 2) * DT
        decay, sine = np.exp(-DAMPING * frequency * time), np.sin(damped * time) / damped
        if self.pseudo:
            lag = 2 * DAMPING / frequency
            free = lag * np.cos(damped * time) - (1 - 2 * DAMPING**2) * sine
            ramp_response = time - lag + decay * free
        else:
            ramp_response = time - decay * sine
        return np.diff(np.append(0, ramp_response), 2) / DT


def cycle_band(periods: FloatArray) -> ElasticOscillators:
    """Return the oscillators of `stepped_ve_over_sv`, at these periods in s."""
    return ElasticOscillators(periods, [[0.10], [0.05]])


def stepped_ve_over_sv(band: ElasticOscillators, wave: Record) -> FloatArray:
    """Return VE(h = 0.10)/Sv(h = 0.05) at each period, without the shortcuts that records take."""
    energy, sv = band.respond(wave, "input_energy", "sv")
    return np.sqrt(2 * energy[0]) / sv[1]


def _fit_periods() -> FloatArray:
    """Return periods 1.4 % apart, and fewer below 0.05 s, where a spectrum is smooth."""
    periods = np.geomspace(SHORTEST, 2 * LONGEST, 450)
    return periods[(periods > 0.05) | (np.arange(len(periods)) % 4 == 0)]


_FIT_PERIODS = _fit_periods()


@lru_cache(maxsize=8)
def _gauges(count: int, stride: int, pseudo: bool) -> Gauges:
    return Gauges(_FIT_PERIODS[:count:stride], pseudo)


def fit_gauges(target: Target, duration: float, stride: int = 1) -> Gauges:
    """Return the oscillators of a fit, or every `stride`-th of them.

    They reach past the judged periods, where a hump would ratchet a yielding structure.
    """
    longest = max(duration / 5, target.longest, LONGEST)
    count = min(int(np.searchsorted(_FIT_PERIODS, longest)) + 1, len(_FIT_PERIODS))
    return _gauges(count, stride, target.pseudo)
