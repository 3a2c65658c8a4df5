"""Single figures that describe a record."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..base.errors import InputError, number, unknown
from ..base.results import FloatArray, Result, Several, value
from ..base.threads import Progress
from ..base.units import G
from .arguments import one_or_several
from .batches import for_each_record, in_turns, originals
from .energy_spectrum import EnergySpectrum
from .processing import integrate
from .record import Record, label
from .spectra import ElasticOscillators

PGV_METHODS = ("pendulum", "integral")
CYCLE_PERIODS = np.linspace(0.5, 1.5, 101)
STANDARD_VE_OVER_SV = 1.75

_AVERAGE_BAND = np.linspace(0.2, 3, 100)
_PENDULUM = ElasticOscillators(periods=10.0, damping=np.sqrt(0.5))

Ratio = TypeVar("Ratio", float, FloatArray)


@dataclass(frozen=True)
class Measures(Result):
    """A record's size."""

    name: str = value(meaning="The record's name.")
    component: str | None = value(meaning="The record's component.")
    samples: int = value(meaning="The number of samples.")
    dt: float = value("s", "The sampling interval.")
    scale: float = value(meaning="The factor on the samples of the file.")
    pga: float = value("m/s²", "The peak ground acceleration.")
    pgv: float = value("m/s", "The peak ground velocity, by the pendulum of Japanese practice.")
    pgv_integral: float = value("m/s", "The peak ground velocity, by plain integration.")
    arias: float = value("m/s", "The Arias intensity, π/(2g)·∫ẍg² dt.")
    significant_duration: float = value("s", "The time from 5 to 95 % of the Arias intensity.")
    cav: float = value("m/s", "The cumulative absolute velocity, ∫|ẍg| dt.")
    sa_avg: float = value("m/s²", "The average spectral acceleration, if a period is given.")


def peak_velocity(record: Record, method: str = "pendulum") -> float:
    """Return the peak ground velocity (最大速度) in m/s.

    The pendulum of Japanese practice has T = 10 s and h = 1/√2, and counts peaks between samples.
    `integral` is the plain trapezoid rule from rest.
    """
    if method not in PGV_METHODS:
        raise unknown("PGV method", method, PGV_METHODS)
    if method == "pendulum":
        return float(_PENDULUM.sv(record))
    return float(np.abs(record.velocity).max())


def peak_velocities(records: Sequence[Record], method: str = "pendulum") -> FloatArray:
    """Return each record's `peak_velocity`."""
    return np.array(for_each_record(lambda record: peak_velocity(record, method), records, 1))


def average_accelerations(records: Sequence[Record], period: float) -> FloatArray:
    """Return each record's average spectral acceleration in m/s², for a building's period T in s.

    It is the geometric mean of the 5 % pSa at 100 even periods from 0.2·T to 3·T, after Eads,
    Miranda and Lignos (2015).
    """
    band = ElasticOscillators(number("period", period, above=0) * _AVERAGE_BAND, 0.05)
    sd = np.array(for_each_record(band.sd, records, len(_AVERAGE_BAND)))
    with np.errstate(divide="ignore"):  # a record of zeros has 0
        return np.exp(np.log(band.frequency**2 * sd).mean(axis=1))


def measures(
    record: Record | Iterable[Record], *, period: float | None = None
) -> Measures | Several[Measures]:
    """Return the figures that describe a record's size.

    Parameters
    ----------
    record : Record, or several
        The ground acceleration ẍg. Several give a result each, and fields by record.
    period : float, optional
        A building's period T in s, for `sa_avg`: the geometric mean of the 5 % pSa from 0.2·T
        to 3·T.

    Returns
    -------
    Measures
        The peak ground acceleration and velocity, the Arias intensity π/(2g)·∫ẍg² dt, and the
        significant duration. `pgv` is the peak relative velocity of a pendulum with a period of
        10 s and a damping ratio of 1/√2, which is what 25 or 50 kine means in Japanese practice.
    """
    return one_or_several(record, lambda one: measures_of(one, period))


def measures_of(record: Record, period: float | None = None) -> Measures:
    """Return one record's `measures`."""
    arias = np.pi / (2 * G) * integrate(record.acceleration**2, record.dt)
    start, end = np.interp([0.05 * arias[-1], 0.95 * arias[-1]], arias, record.time)
    return Measures(
        name=record.name,
        component=record.component,
        samples=record.samples,
        dt=record.dt,
        scale=record.scale,
        pga=record.pga,
        pgv=peak_velocity(record),
        pgv_integral=peak_velocity(record, "integral"),
        arias=float(arias[-1]),
        significant_duration=float(end - start) if arias[-1] else np.nan,
        cav=float(np.trapezoid(np.abs(record.acceleration), dx=record.dt)),
        sa_avg=np.nan if period is None else float(average_accelerations([record], period)[0]),
    )


def refuse_silence(record: Record) -> None:
    """Refuse a record that does not move."""
    if record.pga == 0:
        name = label(record.name, record.component)
        raise InputError("every sample is zero, so there is nothing to measure.", name)


class CycleBand:
    """The oscillators from which a cycle factor is read, at these periods in s."""

    def __init__(self, periods: FloatArray = CYCLE_PERIODS) -> None:
        self._for_energy = EnergySpectrum(periods, damping=0.10)
        self._for_velocity = ElasticOscillators(periods, damping=0.05)

    def ratios(self, records: Sequence[Record]) -> FloatArray:
        """Return VE(h = 0.10)/Sv(h = 0.05), by record and period. The records have one interval."""
        for record in records:
            refuse_silence(record)
        (sv,) = self._for_velocity.respond_to_each(records, "sv")  # which refuses an overflow
        return self._for_energy.ve(records) / sv


STANDARD_BAND = CycleBand()


def ve_over_sv(record: Record) -> FloatArray:
    """Return VE(h = 0.10)/Sv(h = 0.05) at each period of the standard band."""
    return STANDARD_BAND.ratios([record])[0]


def band_ratios(
    records: Sequence[Record], *, threads: int | None = None, progress: Progress | None = None
) -> FloatArray:
    """Return each record's mean VE/Sv over the standard band, which its scaled copies share."""
    for record in records:
        if record.scale == 0:
            refuse_silence(record)
    firsts, places = originals(records)
    oscillators = 2 * len(CYCLE_PERIODS)
    ratios = in_turns(STANDARD_BAND.ratios, firsts, oscillators, threads, progress)
    return np.mean(ratios, axis=1)[places]


def cycle_factor(mean_ve_over_sv: Ratio) -> Ratio:
    """Return r = (ρ/1.75)²: a record's cycles as a multiple of a standard motion's."""
    return (mean_ve_over_sv / STANDARD_VE_OVER_SV) ** 2


def mean_cycle_factor(ratios: FloatArray) -> float:
    """Return the mean of the cycle factors of records with these mean VE/Sv."""
    return float(cycle_factor(ratios).mean())
