"""Fitting a wave's Fourier amplitudes to a spectrum, and if asked to a cycle factor.

The fit magnifies rounding: one changed last bit can move a sample by a tenth of the PGA. So that a
seed keeps its wave, no sum in this folder may change its order, and no shortcut is taken here.
"""

from dataclasses import dataclass

import numpy as np

from ...base.results import FloatArray
from ..measures import CYCLE_PERIODS, cycle_factor
from ..record import quiet_record
from .envelopes import DT, Phasing
from .oscillators import LONGEST, Target, cycle_band, fit_gauges, stepped_ve_over_sv
from .slopes import Slopes, Synthesis

_ROUGH_ROUNDS, _FINE_ROUNDS = 6, 30
# A fit stops at these misfits of ln(spectrum), far inside the acceptance, and of ln(cycle factor).
_GOOD_RMS, _GOOD_SHORTFALL, _GOOD_CYCLES = 0.0155, 0.10, 0.05
_LARGEST_STEP = 0.5  # of an ln(amplitude)

_SPARSE_BAND = cycle_band(np.linspace(0.52, 1.48, 24))  # to steer by


def _rough_amplitudes(target: Target, phasing: Phasing, synthesis: Synthesis) -> FloatArray:
    """Return amplitudes that were scaled a few times by the misfit at their own period."""
    frequency = synthesis.frequency
    amplitude = target.acceleration(1 / frequency) / np.sqrt(frequency)
    amplitude /= np.sqrt((1 + (0.1 / frequency) ** 8) * (1 + (frequency / 15) ** 4))
    gauges = fit_gauges(target, len(phasing.envelope) * DT, stride=3)
    wanted = target.acceleration(gauges.periods)
    for _ in range(_ROUGH_ROUNDS):
        misfit = np.log(wanted / gauges.peaks(synthesis.wave(amplitude * phasing.terms))[0])
        beyond = min(misfit[-1], np.median(misfit))
        amplitude *= np.exp(
            np.interp(-np.log(frequency), np.log(gauges.periods), misfit, right=beyond)
        )
    return amplitude


class _CycleSteering:
    """Steers the cycle factor (VE/Sv)² through VE, since the spectrum's fit holds Sv."""

    def __init__(self, wanted: float, synthesis: Synthesis, periods: FloatArray) -> None:
        self._wanted, self._size = wanted, synthesis.size
        self._in_band = (periods >= CYCLE_PERIODS[0]) & (periods <= CYCLE_PERIODS[-1])
        # VE² is the wave's power seen through the real part of an oscillator's mobility.
        band = CYCLE_PERIODS[::10, None]
        ratio = synthesis.frequency * band
        self._window = (band * ratio**2 / ((1 - ratio**2) ** 2 + (0.2 * ratio) ** 2)).sum(axis=0)

    def misfit(self, wave: FloatArray) -> float:
        """Return ln(wanted/present) of the cycle factor."""
        ratio = stepped_ve_over_sv(_SPARSE_BAND, quiet_record(wave, DT)).mean()
        return float(np.log(self._wanted / cycle_factor(ratio)))

    def energy_misfit(self, own_misfit: float, spectrum_misfit: FloatArray) -> float:
        """Return the change of ln VE that is needed once the spectrum fits."""
        return own_misfit / 2 + float(spectrum_misfit[self._in_band].mean())

    def energy_slopes(self, wave: FloatArray) -> FloatArray:
        """Return the slope of ln VE on each sample."""
        seen = np.fft.irfft(self._window * np.fft.rfft(wave, self._size))[: len(wave)]
        return seen / (seen * wave).sum()


@dataclass(frozen=True)
class _Misfit:
    """How far a wave is from what is wanted, in logarithms."""

    rms: float  # over the spectrum
    shortfall: float  # the largest, at the periods that matter
    cycles: float  # of the cycle factor; 0 if none is wanted

    @property
    def is_small(self) -> bool:
        return (
            self.rms < _GOOD_RMS
            and self.shortfall < _GOOD_SHORTFALL
            and abs(self.cycles) < _GOOD_CYCLES
        )

    @property
    def score(self) -> float:
        return self.rms + 0.2 * self.shortfall + max(abs(self.cycles) - _GOOD_CYCLES, 0)


def fitted_wave(target: Target, phasing: Phasing, cycles: float | None = None) -> FloatArray:
    """Return the samples of the wave that came closest to `target` and the cycle factor `cycles`.

    Scaling each amplitude by the misfit at its own period cannot set the short periods, which
    follow the PGA. So Levenberg–Marquardt steps on all amplitudes finish the fit.
    """
    synthesis = Synthesis(phasing)
    amplitude = _rough_amplitudes(target, phasing, synthesis)
    gauges = fit_gauges(target, len(phasing.envelope) * DT)
    wanted = target.acceleration(gauges.periods)
    matters = gauges.periods <= max(LONGEST, target.longest)
    steering = _CycleSteering(cycles, synthesis, gauges.periods) if cycles else None
    tried: list[tuple[float, FloatArray]] = []
    caution = 1.0
    for _ in range(_FINE_ROUNDS):
        terms = amplitude * phasing.terms
        wave = synthesis.wave(terms)
        peaks, instants = gauges.peaks(wave)
        needed = np.log(wanted / peaks)
        misfit = _Misfit(
            rms=np.sqrt(np.mean(needed**2)),
            shortfall=needed[matters].max(),
            cycles=steering.misfit(wave) if steering else 0.0,
        )
        if misfit.is_small:
            return wave
        if tried:  # bolder after a step that helped, and much less so after one that did not
            caution *= 0.77 if misfit.score <= tried[-1][0] else 3.0
        tried.append((misfit.score, wave))

        further = np.empty((0, len(wave)))
        if steering:
            further = steering.energy_slopes(wave)[None]
            needed = np.append(needed, steering.energy_misfit(misfit.cycles, needed))
        slopes = Slopes(synthesis, terms, wave, gauges, peaks, instants, further)
        step = slopes.step(needed, restraint=caution * (0.1 + 3 * misfit.rms))
        amplitude *= np.exp(np.clip(step, -_LARGEST_STEP, _LARGEST_STEP))
    return min(tried, key=lambda trial: trial[0])[1]
