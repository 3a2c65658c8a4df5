"""Integrating, correcting and filtering a row of samples."""

import numpy as np

from ..base.errors import InputError
from ..base.limits import check_samples
from ..base.results import FloatArray


def integrate(values: FloatArray, dt: float) -> FloatArray:
    """Return the running trapezoid integral, from 0."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * (dt / 2)])


def without_baseline(acceleration: FloatArray, dt: float) -> FloatArray:
    """Remove the straight line of acceleration whose velocity best fits the record's."""
    time = np.linspace(0, 1, len(acceleration))
    shapes = np.stack([np.ones_like(time), time], axis=1)
    velocities = np.stack([integrate(shape, dt) for shape in shapes.T], axis=1)
    return acceleration - shapes @ np.linalg.lstsq(velocities, integrate(acceleration, dt))[0]


def band_passed(acceleration: FloatArray, dt: float, low: float, high: float) -> FloatArray:
    """Filter forward and back with a fourth-order Butterworth, over zeros added for its ringing.

    An offset would be a step at the zeros, so it goes first. The ringing is part of the result,
    which integrates to rest only with it.
    """
    from scipy import signal

    if high >= 0.5 / dt:
        raise InputError(f"band must end below {0.5 / dt:g} Hz, half the sampling rate.")
    edges, kind = ([low, high], "bandpass") if low else (high, "lowpass")
    sections = signal.butter(4, edges, kind, fs=1 / dt, output="sos")
    zeros = round(min(3 / (low or high) / dt, 1e6))
    check_samples(len(acceleration) + 2 * zeros)
    centred = acceleration - acceleration.mean() if low else acceleration
    return signal.sosfiltfilt(sections, np.pad(centred, zeros), padlen=0)
