"""An incremental dynamic analysis as a campaign: one building, many records, rising intensity."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..base.batches import fields_of
from ..base.errors import InputError, number, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, IntArray
from ..closed_form.balance import Balance
from ..motion.arguments import as_records
from ..motion.record import Record
from ..response.cut_short import warn_if_cut_short
from ..response.events import with_event_results
from ..response.integration import Analyses, integrate
from ..response.jobs import checked_step
from ..response.limits import within_limits
from ..response.repeats import first_of_each, warn_of_repeats
from ..response.runs import RunBatch
from ..response.step_check import check_sample, most_demanding
from ..structure.arrays import heights, isolation_index
from ..structure.building import Building
from ..structure.kinds import largest_drift_angle, superstructure, warn_of_flat_springs
from ..structure.limit_drifts import limit_drifts
from ..verification.level import levels, matched
from ..verification.long_motion import lengthened, sequence_factor
from ..verification.prediction import balance_for
from .campaigns.plan import Chunk, Plan
from .ida import Grid, Ida, IdaBatch, IdaSummary, IsolationCurves, percentile_curve, usages_of
from .intensities import checked_intensities, own_intensities
from .single_spring import integrate_single_spring, is_single_spring

# Fewer runs take under a second as buildings, so a second kernel would not repay its compiling.
_LEAST_RUNS_AS_OSCILLATORS = 20_000


@dataclass(frozen=True, eq=False)
class IdaPlan(Plan[IdaBatch]):
    """Each record at each intensity, record by record."""

    batch_type = IdaBatch

    intensities: FloatArray
    measure: str
    drift_limit: float | None  # an angle, in place of the model's limits
    balance: Balance | None  # the closed form, if the model states an earthquake
    own_intensity: FloatArray  # of each record as it stands
    own_level: FloatArray  # likewise; NaN without a closed form

    @property
    def size(self) -> int:
        return len(self.records) * len(self.intensities)

    @property
    def chunk_size(self) -> int:
        return self.runs_in_a_chunk() * (2 if self._runs_as_oscillators else 1)

    def settings(self) -> dict[str, object]:
        return {
            "measure": self.measure,
            "drift_limit": self.drift_limit,
            "intensities": hashlib.sha256(self.intensities.tobytes()).hexdigest(),
        }

    def _analyses(self, rows: IntArray) -> Analyses:
        record, place = np.divmod(rows, len(self.intensities))
        return Analyses(
            buildings=[self.building],
            records=self.records,
            model=np.zeros_like(record),
            record=record,
            scale=self.intensities[place] / self.own_intensity[record],
            threads=1,
        )

    @property
    def _runs_as_oscillators(self) -> bool:
        return self.size >= _LEAST_RUNS_AS_OSCILLATORS and is_single_spring(self.building)

    def load_kernel(self) -> None:
        super().load_kernel()
        if self._runs_as_oscillators:
            integrate_single_spring(self._analyses(np.arange(1)), self.step)

    def _integrate(self, analyses: Analyses) -> RunBatch:
        if self._runs_as_oscillators:
            return integrate_single_spring(analyses, self.step)
        return integrate(analyses, self.step)[0]

    def _limit_drifts(self) -> FloatArray:
        """Return the limits in force. A given angle is no limit for an isolation storey."""
        stated = limit_drifts(self.building).drift
        if self.drift_limit is None:
            return stated
        given = self.drift_limit * heights(self.building)
        return np.where(superstructure(self.building), given, stated)

    def _judged(self, runs: RunBatch) -> RunBatch:
        """Return the runs with any given angle in place of the model's limits on drift."""
        usage = replace(runs.usage, drift=runs.peak_drift / self._limit_drifts())
        return replace(runs, usage=usage, within_limits=within_limits(usage, runs.collapsed))

    def compute(self, chunk: Chunk) -> IdaBatch:
        rows = np.arange(chunk.first, chunk.last)
        analyses = self._analyses(rows)
        runs = self._judged(with_event_results(analyses, self._integrate(analyses)))
        level = self.own_level[analyses.record] * analyses.scale
        code_drift = energy_drift = np.full(len(rows), np.nan)
        if self.balance:
            code_drift = self.balance.code_drift * level
            energy_drift = self.balance.energy_drift(runs.ve)
        return IdaBatch(
            **fields_of(runs),
            intensity=self.intensities[rows % len(self.intensities)],
            drift_angle=largest_drift_angle(self.building, runs.peak_drift),
            drift_usage=np.fmax.reduce(runs.usage.drift, axis=1),
            energy_usage=np.fmax.reduce(runs.usage.frame_energy, axis=1),
            level=level,
            code_drift=code_drift,
            energy_drift=energy_drift,
        )

    def _failing_intensity(self) -> float:
        """Return the median intensity at which a record's level equals the closed form's margin."""
        if self.balance is None:
            return np.nan
        return float(np.median(self.balance.margin().factor / self.own_level * self.own_intensity))

    def _isolation_curves(self, runs: IdaBatch, grid: Grid) -> IsolationCurves | None:
        storey = isolation_index(self.building)
        if storey is None:
            return None
        return IsolationCurves(
            limit_drift=float(self._limit_drifts()[storey]),
            drift=percentile_curve(grid.curves(runs.peak_drift[:, storey]), 50),
            code_drift=grid.median(runs.code_drift),
            energy_drift=grid.median(runs.energy_drift),
        )

    def conclude(self, runs: IdaBatch) -> Ida:
        collapsed, angle = runs.collapsed, runs.drift_angle
        sample = most_demanding(angle, collapsed)
        check_sample(self._analyses(sample), runs.step[sample])
        warn_if_cut_short(self.building, self.records, runs)
        first = first_of_each(runs.ve.reshape(len(self.records), -1))
        warn_of_repeats(first)
        if unjudged := int(np.isinf(runs.usage.member_damage).any(axis=1).sum()):
            template = (
                "in {count:,} of the runs an end without a fatigue curve yields, which counts as "
                "reaching the limit of member damage; give every section a curve."
            )
            warn(Phrase(template, count=unjudged))
        grid = Grid(self.intensities, collapsed, first)
        angles = grid.curves(angle)
        summary = IdaSummary(
            measure=self.measure,
            drift_limit=self.drift_limit,
            energy_method_intensity=self._failing_intensity(),
            fragilities=grid.fragilities(usages_of(runs)),
            intensities=grid.intensities,
            collapsed_share=grid.fallen.mean(axis=0),
            angle_16=percentile_curve(angles, 16),
            angle_50=percentile_curve(angles, 50),
            angle_84=percentile_curve(angles, 84),
            isolation=self._isolation_curves(runs, grid),
        )
        return Ida(
            periods=self.building.periods,
            beta=0.25,
            building=self.building,
            records=self.records,
            batch=runs,
            histories=(),
            summary=summary,
        )


def _optional_balance(building: Building) -> Balance | None:
    """Return the closed form, if the model has all that it needs."""
    try:
        return balance_for(building)
    except InputError as error:
        warn(Phrase("the energy method is left out of this analysis: {error}", error=error))
        return None


def plan_ida(
    building: Building,
    records: Iterable[Record],
    intensities: ArrayLike,
    *,
    measure: str = "scale",
    drift_limit: float | None = None,
    step: float | None = None,
    match: bool = False,
) -> IdaPlan:
    """Check the input of an incremental dynamic analysis. `tsuriai.ida` explains it."""
    records, intensities = as_records(records), checked_intensities(measure, intensities)
    if drift_limit is not None:
        drift_limit = number("drift_limit, an angle,", drift_limit, above=0, below=1)
    warn_of_flat_springs(building)
    balance = balance_for(building) if match else _optional_balance(building)
    if balance and match:
        records = matched(balance, records)
    own_level = levels(balance, records) if balance else np.full(len(records), np.nan)
    if balance and (factor := sequence_factor(balance, records)) != 1:
        building = lengthened(building, factor)
        balance = balance_for(building)
    return IdaPlan(
        building=building,
        records=records,
        step=checked_step(step, records),
        intensities=intensities,
        measure=measure,
        drift_limit=drift_limit,
        balance=balance,
        own_intensity=own_intensities(records, measure, building.periods[0]),
        own_level=own_level,
    )
