"""Simulated waves (模擬地震動): Fourier amplitudes fitted to a spectrum, under a fixed phase."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import InputError
from ..base.results import FloatArray, Result, hidden_field, value
from .measures import integrate
from .record import Record
from .spectra import spectrum

DT = 0.01
DAMPING = 0.05
SHORTEST, LONGEST = 0.02, 5.0
ACCEPTANCE = {"min_ratio": 0.85, "cov": 0.05, "mean_error": 0.02, "at_rest": 0.01}

# By level: the end of the flat part, the decay rate, and the duration.
_ENVELOPES = {"very-rare": (35, 0.027, 120), "rare": (25, 0.066, 60)}
_LONGEST_PHASE = 1000.0  # s
_ROUGH_ROUNDS, _FINE_ROUNDS = 6, 30

Target = Callable[[FloatArray], FloatArray]


@dataclass(frozen=True, eq=False)
class Wave(Result):
    """A simulated wave, and its 5 % Sa over the target's, from 0.02 to 5 s.

    `final_velocity` and `final_displacement` are fractions of their peaks.
    """

    name: str
    ok: bool = value()
    min_ratio: float = value()
    cov: float = value()
    mean_error: float = value()
    final_velocity: float = value()
    final_displacement: float = value()
    pga: float = value("m/s²")
    duration: float = value("s")
    record: Record = hidden_field()
    periods: FloatArray = hidden_field()
    target: FloatArray = hidden_field()


def random_phase(level: str, seed: int) -> tuple[FloatArray, Any]:
    """Return the level's envelope, and Fourier terms of unit size and random phase."""
    flat, decay, duration = _ENVELOPES[level]
    time = np.arange(round(duration / DT) + 1) * DT
    envelope = np.minimum((time / 5) ** 2, np.exp(-decay * np.maximum(time - flat, 0)))
    angles = np.random.default_rng(seed).uniform(0, 2 * np.pi, _fft_size(len(time)) // 2 + 1)
    return envelope, np.exp(1j * angles)


def record_phase(record: Record) -> tuple[FloatArray, Any]:
    """Return an envelope that only eases the ends, and the record's Fourier terms at unit size."""
    if record.pga == 0 or not 2 * LONGEST <= record.time[-1] <= _LONGEST_PHASE:
        raise InputError(
            f"a phase needs a record that moves and lasts from {2 * LONGEST:g} to "
            f"{_LONGEST_PHASE:g} s; use --pad or --trim.",
            record.name,
        )
    time = np.arange(int(record.time[-1] / DT + 1e-6) + 1) * DT
    terms = np.fft.rfft(np.interp(time, record.time, record.acceleration), _fft_size(len(time)))
    return np.minimum(np.minimum(time / 0.3, time[::-1] / 2), 1), np.exp(1j * np.angle(terms))


def _fft_size(samples: int) -> int:
    return 1 << int(np.ceil(np.log2(1.3 * samples)))


def _at_rest(acceleration: FloatArray, envelope: FloatArray) -> FloatArray:
    """Take out the slow shapes that best cancel the displacement while ending it at rest."""
    time = np.linspace(-1, 1, len(envelope))
    shapes = np.polynomial.chebyshev.chebvander(time, 7).T * envelope
    velocities = np.array([integrate(row, DT) for row in (*shapes, acceleration)])
    moves = np.array([integrate(row, DT) for row in velocities])
    heavy = 1e3 * len(time)  # the weight that turns the last two equations into constraints
    system = np.vstack([moves.T, heavy * moves[:, -1], heavy * velocities[:, -1]])
    return acceleration - np.linalg.lstsq(system[:, :-1], system[:, -1])[0] @ shapes


def _sensitivities(wave: FloatArray, envelope: FloatArray, terms: Any, periods: FloatArray) -> Any:
    """Return ∂ln Sa/∂ln(amplitude), a row a period, with each peak held at its present time."""
    size, count = 2 * (len(terms) - 1), len(wave)
    # Single precision halves the time, and these slopes only steer: the fit is judged exactly.
    wave, envelope, terms = wave.astype("f4"), envelope.astype("f4"), terms.astype("c8")
    beat = (np.fft.rfftfreq(size, DT) * periods[:, None]).astype("f4")
    transfer = (1 + 2j * DAMPING * beat) / (1 - beat**2 + 2j * DAMPING * beat)
    responses = np.fft.irfft(transfer * np.fft.rfft(wave, size))[:, :count]
    peaks = np.abs(responses).argmax(axis=1)[:, None]
    impulses = np.take_along_axis(np.fft.irfft(transfer), (peaks - np.arange(count)) % size, axis=1)
    parts = (np.fft.rfft(impulses * envelope, size).conj() * terms).real
    return parts / parts.sum(axis=1, keepdims=True)


def _rated(name: str, wave: FloatArray, periods: FloatArray, wanted: FloatArray) -> Wave:
    record = Record(wave, DT, name)
    ratios = spectrum(record, periods, DAMPING).sa / wanted
    velocity = integrate(wave, DT)
    ends = [float(abs(row[-1]) / np.abs(row).max()) for row in (velocity, integrate(velocity, DT))]
    least, mean_error = float(ratios.min()), float(abs(ratios.mean() - 1))
    cov = float(np.sqrt(np.mean((ratios - 1) ** 2)))
    ok = (
        least >= ACCEPTANCE["min_ratio"]
        and cov <= ACCEPTANCE["cov"]
        and mean_error <= ACCEPTANCE["mean_error"]
        and max(ends) < ACCEPTANCE["at_rest"]
    )
    figures = least, cov, mean_error, ends[0], ends[1], record.pga, float(record.time[-1])
    return Wave(name, ok, *figures, record, periods, wanted)


def simulate(name: str, target: Target, envelope: FloatArray, phase: Any) -> Wave:
    """Fit a wave to `target`, which gives Sa in m/s² at any period.

    The first rounds scale each amplitude by the misfit at its own period. That cannot set the
    short periods, which follow the PGA, so Gauss–Newton steps on all amplitudes finish the fit.
    """
    # The fit reaches past the judged periods, where a hump would ratchet a yielding structure.
    periods = np.geomspace(SHORTEST, np.clip(len(envelope) * DT / 5, LONGEST, 2 * LONGEST), 450)
    wanted = target(periods)
    frequency = np.maximum(np.fft.rfftfreq(2 * (len(phase) - 1), DT), 1e-9)
    amplitude = target(1 / frequency) / np.sqrt(frequency)
    amplitude /= np.sqrt((1 + (0.1 / frequency) ** 8) * (1 + (frequency / 15) ** 4))
    best, best_misfit = envelope, np.inf
    for round_ in range(_ROUGH_ROUNDS + _FINE_ROUNDS):
        terms = amplitude * phase
        wave = _at_rest(np.fft.irfft(terms)[: len(envelope)] * envelope, envelope)
        ratios = spectrum(Record(wave, DT), periods, DAMPING).sa / wanted
        misfit = -np.log(ratios)
        score = np.sqrt(np.mean(misfit**2)) + 0.2 * misfit.max()
        if score < best_misfit:
            best, best_misfit = wave, score
        if best_misfit < 0.033:
            break
        if round_ < _ROUGH_ROUNDS:
            beyond = min(misfit[-1], np.median(misfit))
            amplitude *= np.exp(
                np.interp(-np.log(frequency), np.log(periods), misfit, right=beyond)
            )
            continue
        rows = slice(round_ % 2, None, 2)
        slopes = _sensitivities(wave, envelope, terms, periods[rows])
        weighted = (
            slopes * frequency
        )  # an octave's terms together then weigh the same at any height
        normal = weighted @ slopes.T
        normal += np.diag(0.3 * np.diag(normal))
        amplitude *= np.exp(np.clip(np.linalg.solve(normal, misfit[rows]) @ weighted, -0.5, 0.5))
    judged = np.geomspace(SHORTEST, LONGEST, 500)
    return _rated(name, best, judged, target(judged))
