"""Incremental dynamic analysis (漸増動的解析): one building, many records, rising intensity."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar, Generic

import numpy as np
from numpy.typing import ArrayLike

from ..base.batches import fields_of
from ..base.errors import InputError, number, numbers, unknown, warn
from ..base.results import FloatArray, Result, hidden_field, value
from ..closed_form.energy_balance import EnergyBalance
from ..motion.measures import peak_velocity
from ..motion.record import Record, as_records, label
from ..motion.spectra import spectrum
from ..response.integration import Analyses, integrate
from ..response.jobs import checked_step
from ..response.runs import Real, Response, RunBatch, Runs
from ..structure.building import Building, heights, spring_values
from ..structure.modes import periods
from .campaigns.plan import Plan
from .fragility import Fragility, fit_fragility

MEASURES = {"scale": "", "pgv": "m/s", "sa": "m/s²", "ve": "m/s"}


@dataclass(frozen=True, eq=False)
class IdaValues(Result, Generic[Real]):
    """What an incremental dynamic analysis adds to a run."""

    intensity: Real = value("", "The record's intensity, in the analysis's measure.")
    drift_angle: Real = value("rad", "The largest drift angle of any storey.")
    drift_usage: Real = value("", "The largest drift over its limit.")
    energy_usage: Real = value("", "The largest plastic energy of a frame over its capacity.")


@dataclass(frozen=True, eq=False)
class IdaRun(IdaValues[float], Response):
    """A run at one intensity."""


@dataclass(frozen=True, eq=False)
class IdaBatch(IdaValues[FloatArray], RunBatch):
    """Many runs at their intensities: each field has a row a run."""


@dataclass(frozen=True, eq=False)
class IdaSummary(Result):
    """Percentiles over the records of the largest drift angle, by intensity, and fragilities.

    A record counts as collapsed, with an infinite angle, from its first collapse on.
    `energy_method_intensity` is the median over the records of the intensity at which their 5 %
    pseudo-velocity at Td reaches the Vs at which the energy method's first check fails.
    """

    measure: str
    drift_limit: float | None = value("rad")
    energy_method_intensity: float = value()
    fragilities: tuple[Fragility, ...] = value()
    intensities: FloatArray = value()
    collapsed_share: FloatArray = value()
    angle_16: FloatArray = value("rad")
    angle_50: FloatArray = value("rad")
    angle_84: FloatArray = value("rad")


@dataclass(frozen=True, eq=False)
class Ida(Runs[IdaRun]):
    """An IdaRun for each record at each intensity, record by record, and their summary."""

    _row_type: ClassVar[type] = IdaRun

    batch: IdaBatch = hidden_field()
    summary: IdaSummary = value()

    def _repr_html_(self) -> str:
        return self.summary._repr_html_()


def curves(runs: IdaBatch, intensities: FloatArray) -> FloatArray:
    """Return the largest drift angle [record, rising intensity], infinite once collapsed."""
    order, shape = np.argsort(intensities), (-1, len(intensities))
    fallen = np.logical_or.accumulate(runs.collapsed.reshape(shape)[:, order], axis=1)
    return np.where(fallen, np.inf, runs.drift_angle.reshape(shape)[:, order])


@dataclass(frozen=True, eq=False)
class IdaPlan(Plan[IdaBatch]):
    """Each record at each intensity. `own_intensity` is each record's as it stands."""

    batch_type = IdaBatch

    intensities: FloatArray
    measure: str
    drift_limit: float | None
    own_intensity: FloatArray
    balance: EnergyBalance | None

    @property
    def size(self) -> int:
        return len(self.records) * len(self.intensities)

    @property
    def chunk_size(self) -> int:
        return self.runs_in_a_chunk()

    def settings(self) -> dict[str, Any]:
        own = {"measure": self.measure, "drift_limit": self.drift_limit}
        return own | {"intensities": self.intensities.tolist()}

    def compute(self, first: int, last: int) -> IdaBatch:
        record, level = np.divmod(np.arange(first, last), len(self.intensities))
        intensity = self.intensities[level]
        analyses = Analyses(
            buildings=[self.building],
            records=self.records,
            model=np.zeros_like(record),
            record=record,
            scale=intensity / self.own_intensity[record],
            threads=1,
        )
        runs, _ = integrate(analyses, self.step)
        height, drift = heights(self.building), runs.peak_drift
        limit = spring_values(self.building, "frame", "limit_drift")
        limit = self.drift_limit * height if self.drift_limit else limit
        capacity = np.maximum(self.balance.frame_capacity, 1e-300) if self.balance else np.nan
        return IdaBatch(
            **fields_of(runs),
            intensity=intensity,
            drift_angle=(drift / height).max(axis=1),
            drift_usage=np.fmax.reduce(drift / limit, axis=1),
            energy_usage=np.fmax.reduce(runs.frame_plastic_energy / capacity, axis=1),
        )

    def _energy_method_intensity(self) -> float:
        if self.balance is None:
            return np.nan
        failing = self.balance.margin()[0] * self.balance.velocity
        own = np.array([spectrum(record, self.balance.period).psv for record in self.records])
        return float(np.median(failing / own * self.own_intensity))

    def conclude(self, runs: IdaBatch) -> Ida:
        order, angles = np.argsort(self.intensities), curves(runs, self.intensities)
        rising, fallen = self.intensities[order], np.isinf(angles)
        fragilities = []
        for limit, column in (("drift", runs.drift_usage), ("frame energy", runs.energy_usage)):
            usage = column.reshape(angles.shape)[:, order]
            if not np.isnan(usage).all():
                fragilities.append(fit_fragility(limit, rising, (usage > 1) | fallen))
        summary = IdaSummary(
            *(self.measure, self.drift_limit, self._energy_method_intensity()),
            (*fragilities, fit_fragility("collapse", rising, fallen)),
            *(rising, fallen.mean(axis=0)),
            *np.quantile(angles, [0.16, 0.5, 0.84], axis=0, method="inverted_cdf"),
        )
        return Ida(periods(self.building), 0.25, self.building, self.records, runs, (), summary)


def _intensity(record: Record, measure: str, period: float) -> float:
    if record.pga == 0:
        raise InputError("every sample is zero.", label(record.name, record.component))
    if measure == "sa":
        return float(spectrum(record, period, 0.05).psa)
    if measure == "ve":
        return float(spectrum(record, period, 0.10).ve)
    return peak_velocity(record) if measure == "pgv" else 1.0


def _balance(building: Building) -> EnergyBalance | None:
    """Return the energy method, if the model has all that it needs."""
    try:
        return EnergyBalance(building)
    except InputError as error:
        warn(f"the energy method is left out of this analysis: {error}")
        return None


def plan_ida(
    building: Building,
    records: Iterable[Record],
    intensities: ArrayLike,
    measure: str,
    drift_limit: float | None,
    step: float | None,
) -> IdaPlan:
    """Check the input of an incremental dynamic analysis."""
    records, levels = as_records(records), numbers("intensity", intensities, above=0).flatten()
    if measure not in MEASURES:
        raise unknown("measure", measure, MEASURES)
    if measure in ("pgv", "ve") and levels.min() > 5:
        raise InputError(f"intensities of {measure} are in m/s: 50 kine is 0.5.")
    if drift_limit is not None:
        drift_limit = number("drift_limit, an angle,", drift_limit, above=0, below=1)
    first = periods(building)[0]
    own = np.array([_intensity(record, measure, first) for record in records])
    step = checked_step(step, records)
    return IdaPlan(building, records, step, levels, measure, drift_limit, own, _balance(building))
