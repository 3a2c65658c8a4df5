"""Elastic response spectra (応答スペクトル)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.errors import InputError, numbers
from ..base.results import FloatArray, Result, value
from .record import Record, one_record

DEFAULT_PERIODS = np.geomspace(0.02, 10, 100)


@dataclass(frozen=True, eq=False)
class Spectrum(Result):
    """Peak responses of linear oscillators: `sv` is relative and `sa` absolute."""

    name: str
    component: str | None
    scale: float
    periods: FloatArray = value("s")
    damping: FloatArray = value()
    sd: FloatArray = value("m")
    sv: FloatArray = value("m/s")
    sa: FloatArray = value("m/s²")
    psv: FloatArray = value("m/s")
    psa: FloatArray = value("m/s²")
    ve: FloatArray = value("m/s")


def broadcast(**arrays: FloatArray) -> tuple[FloatArray, ...]:
    """Return the arrays in their common shape."""
    try:
        return np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"these shapes do not broadcast together: {shapes}.") from None


def spectrum(
    record: Record, periods: ArrayLike | None = None, damping: ArrayLike = 0.05
) -> Spectrum:
    """Return the spectra at `periods` (s) and `damping` ratios, which broadcast.

    They are exact for a record that is linear between samples, and count peaks between samples.
    VE = √(2E/M), from the input energy E at the record's end.
    """
    from tsuriai_kernels.spectra import linear_peaks, substeps_for

    record = one_record(record)
    period, ratio = broadcast(
        periods=numbers(
            "period", DEFAULT_PERIODS if periods is None else periods, above=0, below=1e4
        ),
        damping=numbers("damping", damping, least=0),
    )
    frequency = 2 * np.pi / period
    if substeps_for(record.dt, frequency, ratio).max() * record.samples > limits.STEPS:
        raise InputError(
            f"a period of {period.min():g} s with damping up to {ratio.max():g} needs more than "
            f"{limits.STEPS:,} steps, the limit; leave it out."
        )
    peaks = linear_peaks(record.acceleration, record.dt, frequency.ravel(), ratio.ravel())
    sd, sv, sa, energy = peaks.reshape(4, *period.shape)
    if not np.isfinite(peaks).all():
        raise InputError("the response overflows; check the unit and the scale.", record.name)
    return Spectrum(
        *(record.name, record.component, record.scale, period.copy(), ratio.copy()),
        *(sd, sv, sa, frequency * sd, frequency**2 * sd, np.sqrt(2 * np.maximum(energy, 0))),
    )
