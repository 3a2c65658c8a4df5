"""A simulated wave, with the figures by which it is accepted."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from ...base.results import FloatArray, Result, hidden_field, value
from ..measures import CYCLE_PERIODS, cycle_factor, integrate, ve_over_sv
from ..record import Record, quiet_record
from .envelopes import DT
from .oscillators import LONGEST, SHORTEST, Gauges, Target, cycle_band, stepped_ve_over_sv

ACCEPTANCE = {"min_ratio": 0.85, "cov": 0.05, "mean_error": 0.02, "at_rest": 0.01, "cycles": 0.10}

_BAND = cycle_band(CYCLE_PERIODS)


@dataclass(frozen=True, eq=False)
class Wave(Result):
    """A simulated wave (模擬地震動), and the ratios of its spectrum to the target up to 5 s."""

    name: str = value(meaning="The target, the site and the phase.")
    ok: bool = value(meaning="Whether every figure is accepted.")
    min_ratio: float = value(meaning="The smallest ratio; 0.85 or more is accepted.")
    cov: float = value(meaning="The ratios' root-mean-square departure from 1; up to 0.05.")
    mean_error: float = value(meaning="The departure of their mean from 1; up to 0.02.")
    final_velocity: float = value(meaning="The last velocity over its peak; under 0.01.")
    final_displacement: float = value(meaning="The last displacement over its peak; under 0.01.")
    pga: float = value("m/s²", "The peak ground acceleration.")
    duration: float = value("s", "The wave's length.")
    cycle_factor: float = value(
        meaning="The wave's own cycle factor; within 10 % of one asked for."
    )
    record: Record = hidden_field("The wave itself, ready to run.")
    periods: FloatArray = hidden_field("The periods of the ratios, in s.")
    target: FloatArray = hidden_field("The target at those periods, in m/s².")
    spectrum: FloatArray = hidden_field("The wave's Sa there, or for the energy target its pSa.")
    pseudo: bool = hidden_field("Whether `target` and `spectrum` are pSa.")
    wanted_cycle_factor: float | None = hidden_field("The cycle factor that was asked for.")


@cache
def _judges(pseudo: bool) -> Gauges:
    return Gauges(np.geomspace(SHORTEST, LONGEST, 500), pseudo)


def _final_over_peak(motion: FloatArray) -> float:
    return float(abs(motion[-1]) / np.abs(motion).max())


def rated(name: str, samples: FloatArray, target: Target, wanted_cycles: float | None) -> Wave:
    """Return a wave with its figures, which are read at other periods than it was fitted at."""
    record, judges = quiet_record(samples, DT, name), _judges(target.pseudo)
    spectrum, wanted = judges.peaks(samples)[0], target.acceleration(judges.periods)
    ratios = spectrum / wanted
    min_ratio = float(ratios.min())
    cov = float(np.sqrt(np.mean((ratios - 1) ** 2)))
    mean_error = float(abs(ratios.mean() - 1))
    velocity = integrate(samples, DT)
    final_velocity = _final_over_peak(velocity)
    final_displacement = _final_over_peak(integrate(velocity, DT))
    # A wave that misses its cycles sets the next one's length, so their last bits count.
    ratios_by_period = stepped_ve_over_sv(_BAND, record) if wanted_cycles else ve_over_sv(record)
    cycles = cycle_factor(float(ratios_by_period.mean()))
    ok = (
        min_ratio >= ACCEPTANCE["min_ratio"]
        and cov <= ACCEPTANCE["cov"]
        and mean_error <= ACCEPTANCE["mean_error"]
        and max(final_velocity, final_displacement) < ACCEPTANCE["at_rest"]
        and abs(cycles / (wanted_cycles or cycles) - 1) <= ACCEPTANCE["cycles"]
    )
    return Wave(
        name=name,
        ok=ok,
        min_ratio=min_ratio,
        cov=cov,
        mean_error=mean_error,
        final_velocity=final_velocity,
        final_displacement=final_displacement,
        pga=record.pga,
        duration=float(record.time[-1]),
        cycle_factor=cycles,
        record=record,
        periods=judges.periods.copy(),
        target=wanted,
        spectrum=spectrum,
        pseudo=target.pseudo,
        wanted_cycle_factor=wanted_cycles,
    )
