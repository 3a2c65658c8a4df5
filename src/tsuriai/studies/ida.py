"""The results of an incremental dynamic analysis (漸増動的解析), and their statistics."""

import math
from dataclasses import dataclass
from typing import ClassVar, Generic

import numpy as np

from ..base.batches import declarations
from ..base.results import BoolArray, FloatArray, Result, hidden_field, value
from ..response.building_runs import Runs
from ..response.limits import Usages
from ..response.repeats import first_of_each
from ..response.runs import Real, Response, RunBatch
from .fragility import Fragility, fit_fragility


@dataclass(frozen=True, eq=False)
class IdaValues(Result, Generic[Real]):
    """What an incremental dynamic analysis adds to a run."""

    intensity: Real = value("", "The record's intensity, in the analysis's measure.")
    drift_angle: Real = value("rad", "The largest drift angle, outside an isolation storey.")
    drift_usage: Real = value("", "The largest drift over its limit.")
    energy_usage: Real = value("", "The largest plastic energy of a frame over its capacity.")
    level: Real = value("", "How strong the record is beside the design earthquake.", since=2)
    code_drift: Real = value(
        "m", "An isolator's drift by Notification 2009, times this run's level.", since=2
    )
    energy_drift: Real = value(
        "m", "An isolator's drift by Akiyama's energy balance, for this run's VE.", since=2
    )


@dataclass(frozen=True, eq=False)
class IdaRun(IdaValues[float], Response):
    """A run at one intensity."""


@dataclass(frozen=True, eq=False)
class IdaBatch(IdaValues[FloatArray], RunBatch):
    """Many runs at their intensities: each field has a row a run."""


@dataclass(frozen=True, eq=False)
class IsolationCurves(Result):
    """An isolation storey's drift at each intensity: medians over the records."""

    limit_drift: float = value("m", "The design limit displacement δs, or NaN.")
    drift: FloatArray = value("m", "The peak drift of the runs.")
    code_drift: FloatArray = value("m", "Notification 2009's, times each run's level.")
    energy_drift: FloatArray = value("m", "Akiyama's, for each run's own VE.")


@dataclass(frozen=True, eq=False)
class IdaSummary(Result):
    """Percentiles over the records of the largest drift angle, by intensity, and fragilities.

    A record counts as collapsed, with an infinite angle, from its first collapse on.
    """

    measure: str = value("", 'What the intensities are: "scale", "pgv", "sa", "sa_avg" or "ve".')
    drift_limit: float | None = value("rad", "The limit that stood in for the model's own.")
    energy_method_intensity: float = value(
        "", "The median intensity at which a record's level reaches the closed form's margin."
    )
    fragilities: tuple[Fragility, ...] = value("", "A fit for each limit, and for collapse.")
    intensities: FloatArray = value("", "The intensities, rising.")
    collapsed_share: FloatArray = value("", "The share of the records that have collapsed.")
    angle_16: FloatArray = value("rad", "The 16th percentile of the largest drift angle.")
    angle_50: FloatArray = value("rad", "Its median.")
    angle_84: FloatArray = value("rad", "Its 84th percentile.")
    isolation: IsolationCurves | None = value("", "For an isolated building.", since=2)

    @property
    def percentiles(self) -> dict[int, FloatArray]:
        """The three curves by their percentage."""
        return {16: self.angle_16, 50: self.angle_50, 84: self.angle_84}


@dataclass(frozen=True, eq=False)
class Ida(Runs[IdaRun]):
    """An IdaRun for each record at each intensity, record by record, and their summary."""

    _row_type: ClassVar[type] = IdaRun

    batch: IdaBatch = hidden_field()
    summary: IdaSummary = value("", "The percentile curves and the fragilities.")

    def _repr_html_(self) -> str:
        return self.summary._repr_html_()


def percentile_curve(curves: FloatArray, percent: int) -> FloatArray:
    """Return a percentile of `curves[record, intensity]`, interpolated between the records.

    Of n sorted values, the lowest is at 0 % and the highest at 100 %. A percentile that draws on a
    collapsed record's infinite value is infinite too.
    """
    rising, place = np.sort(curves, axis=0), percent * (len(curves) - 1) / 100
    below, above = rising[math.floor(place)], rising[math.ceil(place)]
    gap = np.subtract(above, below, out=np.zeros_like(above), where=np.isfinite(above))
    return np.where(np.isfinite(above), below + (place % 1) * gap, above)


class Grid:
    """Lays out a value of each run as [record, rising intensity], for the `counted` records."""

    def __init__(
        self, intensities: FloatArray, collapsed: BoolArray, counted: BoolArray | slice = np.s_[:]
    ) -> None:
        self.counted = counted
        self._order = np.argsort(intensities)
        self.intensities = intensities[self._order]
        self.fallen: BoolArray = np.logical_or.accumulate(self._laid_out(collapsed), axis=1)

    def _laid_out(self, values: np.ndarray) -> np.ndarray:
        return values.reshape(-1, len(self._order))[self.counted][:, self._order]

    def curves(self, values: FloatArray) -> FloatArray:
        """Return each record's curve, which is infinite from its first collapse on."""
        return np.where(self.fallen, np.inf, self._laid_out(values))

    def median(self, values: FloatArray) -> FloatArray:
        """Return the median over the records, collapsed or not, at each intensity."""
        return np.median(self._laid_out(values), axis=0)

    def reached(self, usages: dict[str, FloatArray]) -> dict[str, BoolArray]:
        """Return whether each record has reached each limit whose usage is known, and collapse."""
        past = {
            limit: np.logical_or.accumulate(self.curves(usage) > 1, axis=1)
            for limit, usage in usages.items()
            if not np.isnan(usage).all()
        }
        return past | {"collapse": self.fallen}

    def fragilities(self, usages: dict[str, FloatArray]) -> tuple[Fragility, ...]:
        """Return a fit for each of those limits."""
        reached = self.reached(usages)
        return tuple(fit_fragility(name, self.intensities, own) for name, own in reached.items())


def usages_of(runs: IdaBatch) -> dict[str, FloatArray]:
    """Return each run's largest demand over each kind of limit, or NaN where there is none."""
    largest = {  # a column at a time, since a campaign's batch may be too large to hold
        name.replace("_", " "): np.fmax.reduce(getattr(runs.usage, name), axis=1)
        for name in declarations(Usages)
    }
    return largest | {"drift": runs.drift_usage}  # an older file has any given angle only there


def _grid_of(result: Ida) -> Grid:
    runs = result.batch
    count = len(result.summary.intensities)
    return Grid(runs.intensity[:count], runs.collapsed, first_of_each(runs.ve.reshape(-1, count)))


def reached_shares(result: Ida) -> dict[str, FloatArray]:
    """Return the share of the records that have reached each limit, by rising intensity."""
    reached = _grid_of(result).reached(usages_of(result.batch))
    return {limit: own.mean(axis=0) for limit, own in reached.items()}


def curves(result: Ida) -> FloatArray:
    """Return the largest drift angle [record, rising intensity], infinite once collapsed."""
    return _grid_of(result).curves(result.batch.drift_angle)
