"""Single figures that describe a record."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.errors import InputError, unknown
from ..base.results import FloatArray, Result, value
from ..base.units import G
from .record import Record, label, one_record
from .spectra import spectrum

PGV_METHODS = ("pendulum", "integral")
CYCLE_PERIODS = np.linspace(0.5, 1.5, 101)
STANDARD_VE_OVER_SV = 1.75


@dataclass(frozen=True)
class Measures(Result):
    """A record's size. `pgv` is the pendulum's, and the significant duration is from 5 to 95 %."""

    name: str
    component: str | None
    samples: int
    dt: float = value("s")
    scale: float = value()
    pga: float = value("m/s²")
    pgv: float = value("m/s")
    pgv_integral: float = value("m/s")
    arias: float = value("m/s")
    significant_duration: float = value("s")


def integrate(values: FloatArray, dt: float) -> FloatArray:
    """Return the running trapezoid integral, from 0."""
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * (dt / 2)])


def peak_velocity(record: Record, method: str = "pendulum") -> float:
    """Return the peak ground velocity (最大速度) in m/s.

    The pendulum of Japanese practice has T = 10 s and h = 1/√2, and counts peaks between samples.
    `integral` is the plain trapezoid rule from rest.
    """
    if method not in PGV_METHODS:
        raise unknown("PGV method", method, PGV_METHODS)
    if method == "pendulum":
        return float(spectrum(record, 10.0, np.sqrt(0.5)).sv)
    return float(np.abs(integrate(record.acceleration, record.dt)).max())


def measures(record: Record) -> Measures:
    """Return PGA, PGV, Arias intensity π/(2g)·∫a² dt and significant duration."""
    arias = np.pi / (2 * G) * integrate(one_record(record).acceleration ** 2, record.dt)
    start, end = np.interp([0.05 * arias[-1], 0.95 * arias[-1]], arias, record.time)
    return Measures(
        *(record.name, record.component, record.samples, record.dt, record.scale, record.pga),
        *(peak_velocity(record), peak_velocity(record, "integral"), float(arias[-1])),
        float(end - start) if arias[-1] else np.nan,
    )


def ve_over_sv(record: Record, periods: FloatArray = CYCLE_PERIODS) -> FloatArray:
    """Return VE(h = 0.10)/Sv(h = 0.05) at each period."""
    if record.pga == 0:
        name = label(record.name, record.component)
        raise InputError("every sample is zero, so there is nothing to measure.", name)
    spectra = spectrum(record, periods, [[0.10], [0.05]])
    return spectra.ve[0] / spectra.sv[1]


def cycle_factor(mean_ve_over_sv: Any) -> Any:
    """Return r = (ρ/1.75)²: a record's cycles as a multiple of a standard motion's."""
    return (mean_ve_over_sv / STANDARD_VE_OVER_SV) ** 2


def mean_cycle_factor(ratios: FloatArray) -> float:
    """Return the mean of the cycle factors of records with these mean VE/Sv."""
    return float(cycle_factor(ratios).mean())
