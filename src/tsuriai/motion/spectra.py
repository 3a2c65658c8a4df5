"""Elastic response spectra (応答スペクトル)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..base import limits
from ..base.errors import InputError, numbers, warn
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray, Result, Several, value
from ..base.threads import Progress
from .arguments import as_records
from .batches import for_each_record
from .record import Record, labels

if TYPE_CHECKING:
    from tsuriai_kernels.oscillators.spectra import LinearOscillators

DEFAULT_PERIODS = np.geomspace(0.02, 10, 100)

_CUT_SHORT = 0.05  # by this much the swing after a record's end may pass Sd without a warning


@dataclass(frozen=True, eq=False)
class Spectrum(Result):
    """Peak responses of linear oscillators under one record."""

    name: str = value(meaning="The record's name.")
    component: str | None = value(meaning="The record's component.")
    scale: float = value(meaning="The factor on the record's samples.")
    periods: FloatArray = value("s", "Each oscillator's natural period T = 2π/ω.")
    damping: FloatArray = value(meaning="Each oscillator's damping ratio h.")
    sd: FloatArray = value("m", "Sd, the peak displacement relative to the ground.")
    sv: FloatArray = value("m/s", "Sv, the peak velocity relative to the ground.")
    sa: FloatArray = value("m/s²", "Sa, the peak absolute acceleration.")
    psv: FloatArray = value("m/s", "The pseudo-velocity pSv = ω·Sd.")
    psa: FloatArray = value("m/s²", "The pseudo-acceleration pSa = ω²·Sd.")
    ve: FloatArray = value("m/s", "VE = √(2E/M), from the input energy E at the record's end.")


def broadcast(**arrays: FloatArray) -> tuple[FloatArray, ...]:
    """Return the arrays in their common shape."""
    try:
        return np.broadcast_arrays(*arrays.values())
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(f"these shapes do not broadcast together: {shapes}.") from None


class ElasticOscillators:
    """Oscillators of these periods (s) and damping ratios, to be run under many records.

    Asking for Sd or Sv alone takes a fraction of the time of a whole spectrum, and gives the same
    to rounding.
    """

    def __init__(self, periods: ArrayLike, damping: ArrayLike) -> None:
        self.periods, self.damping = broadcast(
            periods=numbers("period", periods, above=0, below=1e4),
            damping=numbers("damping", damping, least=0),
        )
        self.frequency = 2 * np.pi / self.periods
        self._by_interval: dict[float, tuple[LinearOscillators, float]] = {}

    def sd(self, record: Record) -> FloatArray:
        """Return the peak displacements in m."""
        return self.respond(record, "sd")[0]

    def sv(self, record: Record) -> FloatArray:
        """Return the peak relative velocities in m/s."""
        return self.respond(record, "sv")[0]

    def ve(self, record: Record) -> FloatArray:
        """Return the velocities √(2E/M) of the input energy, in m/s."""
        return _energy_velocity(self.respond(record, "input_energy")[0])

    def respond(self, record: Record, *results: str) -> list[FloatArray]:
        """Return results by the kernel's names for them, each in the shape of the periods."""
        return [result[0, ...] for result in self.respond_to_each([record], *results)]

    def respond_to_each(self, records: Sequence[Record], *results: str) -> list[FloatArray]:
        """Do as `respond` does for records of one interval, with a first axis for them."""
        grounds = [each.unscaled if each.scale == 1 else each.acceleration for each in records]
        longest = max(records, key=lambda record: record.samples)
        found = self._in_lanes(longest).respond(grounds, *results)
        if not (finite := np.isfinite(found).all(axis=(0, 2))).all():
            name = records[int(finite.argmin())].name
            raise InputError("the response overflows; check the unit and the scale.", name)
        return [result.reshape(len(records), *self.periods.shape) for result in found]

    def _in_lanes(self, record: Record) -> LinearOscillators:
        from tsuriai_kernels.oscillators.spectra import LinearOscillators, substeps_for

        frequency, damping = self.frequency.ravel(), self.damping.ravel()
        lanes, substeps = self._by_interval.get(record.dt) or (
            None,
            substeps_for(record.dt, frequency, damping).max(),
        )
        if substeps * record.samples > limits.STEPS:
            raise InputError(
                f"a period of {self.periods.min():g} s with damping up to {damping.max():g} needs "
                f"more than {limits.STEPS:,} steps, the limit; leave it out."
            )
        if lanes is None:
            lanes = LinearOscillators(record.dt, frequency, damping)
            self._by_interval[record.dt] = lanes, substeps
        return lanes


def _energy_velocity(energy: FloatArray) -> FloatArray:
    return np.sqrt(2 * np.maximum(energy, 0))


def _next_swing(
    displacement: FloatArray, velocity: FloatArray, frequency: FloatArray, damping: FloatArray
) -> FloatArray:
    """Return |u| at the first turn of a free vibration from this state; 0 from critical damping."""
    ratio = np.where(damping < 1, damping, 0)
    root, speed = np.sqrt(1 - ratio**2), velocity / frequency
    angle = np.arctan2(root * speed, displacement + ratio * speed) % np.pi
    swing = displacement * np.cos(angle) + (speed + ratio * displacement) / root * np.sin(angle)
    return np.where(damping < 1, np.abs(swing) * np.exp(-ratio / root * angle), 0)


def _whole_spectrum(oscillators: ElasticOscillators, record: Record) -> tuple[Spectrum, BoolArray]:
    """Return a record's spectrum, and the oscillators whose peak is still to come at its end."""
    sd, sv, sa, energy, displacement, velocity = oscillators.respond(
        record, "sd", "sv", "sa", "input_energy", "final_displacement", "final_velocity"
    )
    frequency = oscillators.frequency
    result = Spectrum(
        name=record.name,
        component=record.component,
        scale=record.scale,
        periods=oscillators.periods.copy(),
        damping=oscillators.damping.copy(),
        sd=sd[()],
        sv=sv[()],
        sa=sa[()],
        psv=frequency * sd,
        psa=frequency**2 * sd,
        ve=_energy_velocity(energy),
    )
    swing = _next_swing(displacement, velocity, frequency, oscillators.damping)
    return result, swing > (1 + _CUT_SHORT) * sd


def spectra(
    records: Sequence[Record],
    periods: ArrayLike | None = None,
    damping: ArrayLike = 0.05,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> list[Spectrum]:
    """Return each record's `spectrum`, with one warning for all those that end too soon."""
    oscillators = ElasticOscillators(DEFAULT_PERIODS if periods is None else periods, damping)
    if (largest := oscillators.damping.max()) > 1:
        warn(
            Phrase(
                "a damping of {largest:g} is past critical; 5 % is written 0.05.", largest=largest
            )
        )
    found = for_each_record(
        lambda record: _whole_spectrum(oscillators, record),
        records,
        oscillators.periods.size,
        threads,
        progress,
    )
    cut_short = np.array([late for _, late in found])
    if cut_short.any():
        _warn_of_early_end(
            [record for record, late in zip(records, cut_short, strict=True) if late.any()],
            oscillators.periods[cut_short.any(axis=0)],
        )
    return [result for result, _ in found]


def _warn_of_early_end(records: Sequence[Record], periods: FloatArray) -> None:
    shortest, longest = periods.min(), periods.max()
    span = Phrase(
        "{low:.3g} to {high:.3g}" if longest > shortest else "{low:.3g}", low=shortest, high=longest
    )
    warn(
        Phrase(
            "{records}: the record ends before the response at {span} s has reached its peak, so "
            "the spectrum is too low there; add zeros with --pad {longest:g}.",
            records=labels(records),
            span=span,
            longest=np.ceil(longest),
        )
    )


def spectrum(
    record: Record | Iterable[Record], periods: ArrayLike | None = None, damping: ArrayLike = 0.05
) -> Spectrum | Several[Spectrum]:
    """Return a record's elastic response spectra (応答スペクトル).

    Each oscillator obeys ü + 2hω·u̇ + ω²·u = −ẍg from rest, with ω = 2π/T. The solution is exact
    for a record that is linear between samples, and peaks between samples count.

    Parameters
    ----------
    record : Record, or several
        The ground acceleration ẍg. Several give a spectrum each, and fields with a row a record.
    periods : array_like, optional
        The periods T in s. By default 100 of them from 0.02 to 10 s, evenly spaced in log T.
    damping : array_like, default 0.05
        The damping ratios h, which broadcast against `periods`.

    Returns
    -------
    Spectrum
        Sd, Sv, Sa, pSv, pSa and VE, each in the broadcast shape.

    Warns
    -----
    InputWarning
        If the record ends so early that an oscillator would still swing more than 5 % past its Sd,
        or if a damping ratio is above 1.
    """
    found = spectra(as_records(record), periods, damping)
    return found[0] if isinstance(record, Record) else Several(tuple(found))
