"""The runs of a ductility study: each gives one point of F against μ."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from ..base.batches import joined
from ..base.phrases import Phrase
from ..base.results import FloatArray, Result, value, verdicts
from ..base.units import G
from ..closed_form.ductility_index import ductility_index
from ..motion.record import Record
from ..response.endings import ends_quietly, still_swinging, warn_of_early_end
from ..response.integration import Analyses
from ..response.oscillator_set import OscillatorSet
from ..response.oscillators import Oscillators, results_of
from ..response.step_check import check_sample, most_demanding
from ..structure.building import Building, altered
from ..structure.spring import Spring


@dataclass(frozen=True)
class Point(Result):
    """One run of a ductility study. Below a ductility of 1, and after a collapse, no verdict."""

    record: str = value("", "The record's name.")
    component: str | None = value("", "The record's component.")
    rule: str = value("", "The hysteresis rule.")
    period: float = value("s", "The period asked for; without `periods`, the initial period.")
    strength: float = value("", "Qy over the weight.")
    ductility: float = value("", "μ: the mean of the two directions' peak drifts, over δy.")
    index: float = value("", "F: the mean of the elastic oscillator's two peak shears, over Qy.")
    formula: float = value("", "The formula's F at that μ.")
    safe: bool | None = value("", "Whether the run's F is at least the formula's.")
    collapsed: bool = value("", "Whether the spring lost all its strength.")
    ve: float = value("m/s", "VE = √(2E/M) of the run.")
    elastic_ve: float = value("m/s", "VE of the elastic oscillator.")
    initial_period: float = value(
        "s", "The period under this rule, which is longer if the rule drops a crack point."
    )


@dataclass(frozen=True, eq=False)
class Series:
    """One spring under each mass and each record, record by record, and its elastic twin."""

    building: Building
    spring: Spring
    records: Sequence[Record]
    masses: FloatArray
    yielding: Oscillators
    elastic: Oscillators

    def building_of(self, row: int, *, elastic: bool) -> Building:
        """Return the oscillator of one run as a building."""
        frame = self.spring
        if elastic:
            frame = Spring(rule="elastic", stiffness=frame.initial_stiffness)
        mass = self.masses[row % len(self.masses)]
        storey = self.building.storeys[0].replace(mass=mass, frame=frame)
        return altered(self.building, storeys=[storey])


def _yield_point(spring: Spring) -> tuple[float, float]:
    return spring.yield_force or np.nan, spring.yield_drift or np.nan


def run_series(
    building: Building, records: Sequence[Record], masses: FloatArray, step: float | None
) -> Series:
    """Run a one-storey building's only spring with each mass (t) under each record."""
    spring = building.storeys[0].frames[0]
    force, drift = _yield_point(spring)
    secant_ratio = force / drift / spring.initial_stiffness

    def run(rule: str, **skeleton: FloatArray | float | None) -> Oscillators:
        sets = (
            OscillatorSet(
                record,
                rule=rule,
                period=2 * np.pi * np.sqrt(masses / spring.initial_stiffness),
                damping=building.damping.ratio,
                # With one storey, the other models of damping are all the same dashpot.
                damping_model="tangent" if building.damping.model == "tangent" else "initial",
                step=step,
                **skeleton,  # type: ignore[arg-type]
            )
            for record in records
        )
        return joined([results_of(one) for one in sets])

    yielding = run(
        spring.rule,
        strength=force / (G * masses),
        post_yield=spring.post_yield,
        crack_ratio=spring.crack_force / force if spring.crack_force else None,
        yield_stiffness_ratio=secant_ratio if spring.crack_force else None,
        **spring.model_extra or {},
    )
    return Series(building, spring, records, masses, yielding, elastic=run("elastic"))


def points_of(series: Series, asked_periods: FloatArray | None, rule: str) -> list[Point]:
    """Return each run's F and μ beside the formula."""
    force, drift = _yield_point(series.spring)
    runs, count = series.yielding, len(series.masses)
    index = series.spring.initial_stiffness * series.elastic.mean_peak_drift / force
    ductility = runs.mean_peak_drift / drift
    judged = (ductility >= 1) & ~runs.collapsed
    formula = np.where(judged, ductility_index(np.maximum(ductility, 1)), np.nan)
    safe, initial_period = verdicts(index >= formula, judged), np.round(runs.period, 12)
    period = initial_period[:count] if asked_periods is None else np.round(asked_periods, 12)
    return [
        Point(
            record=series.records[row // count].name,
            component=series.records[row // count].component,
            rule=rule,
            period=float(period[row % count]),
            strength=float(runs.strength[row]),
            ductility=float(ductility[row]),
            index=float(index[row]),
            formula=float(formula[row]),
            safe=safe[row],
            collapsed=bool(runs.collapsed[row]),
            ve=float(runs.ve[row]),
            elastic_ve=float(series.elastic.ve[row]),
            initial_period=float(initial_period[row]),
        )
        for row in range(len(index))
    ]


def check_steps(all_series: Sequence[Series]) -> None:
    """Repeat each series' most demanding runs at half the step, and warn once if they change.

    They are those of the greatest ductility, and the elastic ones of the longest step per period.
    """
    buildings, record_index, steps = [], [], []
    for series in all_series:
        for runs, elastic in ((series.yielding, False), (series.elastic, True)):
            demand = runs.step / runs.period if elastic else runs.ductility
            for row in most_demanding(demand, runs.collapsed):
                buildings.append(series.building_of(row, elastic=elastic))
                record_index.append(row // len(series.masses))
                steps.append(runs.step[row])
    sample = Analyses(
        buildings=buildings,
        records=all_series[0].records,
        model=np.arange(len(steps)),
        record=np.array(record_index),
        scale=np.ones(len(steps)),
    )
    check_sample(sample, np.array(steps))


def warn_of_short_records(all_series: Sequence[Series]) -> None:
    """Warn once of the records that end while an oscillator is still near its peak."""
    records = all_series[0].records
    cut_short, quiet = np.zeros(len(records), bool), list(map(ends_quietly, records))
    for series in all_series:
        force, drift = _yield_point(series.spring)
        secant_ratio = force / drift / series.spring.initial_stiffness
        for runs, softening in ((series.yielding, secant_ratio), (series.elastic, 1)):
            swinging = still_swinging(
                runs.energy,
                peak_shear=runs.peak_shear[:, None],
                peak_drift=runs.peak_drift[:, None],
                residual_drift=runs.residual_drift[:, None],
                stiffness=softening * (2 * np.pi / runs.period[:, None]) ** 2,
                quiet=np.repeat(quiet, len(runs.period) // len(records)),
            )
            cut_short |= (swinging & ~runs.collapsed).reshape(len(records), -1).any(axis=1)
    warn_of_early_end(list(compress(records, cut_short)), Phrase("an oscillator"))
