"""A parameter study as a campaign: its file, its runs, and their summary."""

import json
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import Field, StrictInt

from ..base.batches import Column, fields_of, from_columns, joined, take_rows
from ..base.errors import InputError, at, warn
from ..base.phrases import Phrase
from ..base.results import FloatArray, IntArray
from ..base.schema import Checked, Time
from ..closed_form.balance import Balance
from ..files.text import read_toml
from ..motion.measures import band_ratios
from ..response.cut_short import warn_if_cut_short
from ..response.events import with_event_results
from ..response.integration import Analyses, integrate
from ..response.jobs import checked_step
from ..response.repeats import first_of_each, warn_of_repeats
from ..response.runs import RunBatch
from ..response.step_check import (
    DRIFT_TOLERANCE,
    check_sample,
    most_demanding,
    peaks_of,
    step_change,
)
from ..structure.building import Building
from ..structure.kinds import as_moment_frame, largest_drift_angle, warn_of_flat_springs
from ..structure.model_file import locate
from ..verification.comparison import VerifiedBatch, compare
from ..verification.level import DesignEarthquakes
from ..verification.long_motion import lengthened, sequence_factor
from ..verification.prediction import balance_for
from .bias import RunRatios
from .campaigns.plan import LANES, Chunk, Plan
from .fitted_constants import fitted_concentration, fitted_cycles
from .inputs import model_of, records_of
from .parameters import draw_cases
from .scatter import Scatter, scattered
from .study import Parameters, Study, StudyBatch, StudySummary, doubts_of_fit
from .variations import Case, check_case, under_rule, varied

_SECONDS_A_BUILDING = 0.004  # to make it and to predict its drifts
_SECONDS_A_FRAME = 0.1  # with its pushover
_MOST_BUILDINGS = 32  # in a chunk
_MOST_RUNS_ALL_CHECKED = 1000  # a larger study checks the step only on its most demanding runs
_PASSES = 2  # a run's work with its checks and its comparison, in plain runs
_MOST_VALUES_TRIED = 100


class _StudyFile(Checked):
    model: object
    samples: Annotated[StrictInt, Field(gt=0)] | None = None
    seed: Annotated[StrictInt, Field(ge=0)] = 1
    step: Time | None = None
    parameters: dict[str, object] = Field(default_factory=dict)
    scatter: Scatter | None = None
    record: list[object]


def _case(cases: dict[str, Column], index: int) -> Case:
    return Case(**{name: values[index].item() for name, values in cases.items()})


@dataclass(frozen=True, eq=False)
class StudyPlan(Plan[StudyBatch]):
    """Each case under each record, case by case."""

    batch_type = StudyBatch

    balance: Balance  # the base building's
    given: dict[str, object]  # the file's parameters, samples and seed
    cases: dict[str, Column]  # each parameter's value in each case
    ve_over_sv: FloatArray  # of each record
    scatter: FloatArray  # the factors of `Scatter`, which the cases take in turn; it may be empty

    @property
    def size(self) -> int:
        return len(self.records) * max(
            map(len, self.cases.values()), default=len(self.scatter) or 1
        )

    @property
    def chunk_size(self) -> int:
        buildings = self.runs_in_a_chunk(_PASSES) // len(self.records)
        if buildings > LANES:  # those under one record then fill the kernel's lanes
            buildings = LANES * round(buildings / LANES)
        return len(self.records) * min(max(buildings, 1), _MOST_BUILDINGS)

    @property
    def python_seconds(self) -> float:
        seconds = _SECONDS_A_FRAME if self.building.planes else _SECONDS_A_BUILDING
        return seconds * self.size / len(self.records)

    def settings(self) -> dict[str, object]:
        return self.given

    def _building(self, case: int) -> Building:
        building = varied(self.building, _case(self.cases, case))
        draws = len(self.scatter)
        return scattered(building, self.scatter[case % draws]) if draws else building

    def _analyses(self, rows: IntArray) -> Analyses:
        case, record = np.divmod(rows, len(self.records))
        cases, model = np.unique(case, return_inverse=True)
        return Analyses(
            buildings=list(map(self._building, cases)),
            records=self.records,
            model=model,
            record=record,
            scale=np.ones(len(rows)),
            threads=1,
        )

    def _building_of(self, row: int) -> Building:
        return self._analyses(np.array([row])).buildings[0]

    def _compared(self, balances: Sequence[Balance], runs: RunBatch) -> VerifiedBatch:
        count, batches = len(self.records), []
        levels = DesignEarthquakes(balances).levels(self.records, threads=1)
        for index, balance in enumerate(balances):
            own = take_rows(runs, slice(index * count, (index + 1) * count))
            batches.append(compare(balance, own, ve_over_sv=self.ve_over_sv, levels=levels[index]))
        return joined(batches)

    def compute(self, chunk: Chunk) -> StudyBatch:
        rows = np.arange(chunk.first, chunk.last)
        analyses, case = self._analyses(rows), rows // len(self.records)
        balances = [balance_for(building) for building in analyses.buildings]
        runs = with_event_results(analyses, integrate(analyses, self.step)[0])
        if self.size <= _MOST_RUNS_ALL_CHECKED:
            finer, _ = integrate(analyses, runs.step / 2)
            runs.step_error[:] = step_change(peaks_of(runs), peaks_of(finer)).drift
        terms = np.array([balance.concentration_terms() for balance in balances])
        s, p, strength_over_frame = terms[analyses.model].swapaxes(0, 1)

        def parameter(name: str) -> Column:
            unvaried = np.full(len(case), "" if name == "rule" else np.nan)
            return self.cases[name][case] if name in self.cases else unvaried

        return StudyBatch(
            **fields_of(self._compared(balances, runs)),
            case=case,
            parameters=from_columns(Parameters, parameter),
            s=s,
            p=p,
            storey_energy=runs.frame_plastic_energy * strength_over_frame,
        )

    def _check_steps(self, runs: StudyBatch) -> None:
        """Warn once: of every run's drifts if they were checked, or else of a sample."""
        coarse = runs.step_error > DRIFT_TOLERANCE
        if coarse.any():
            warn(
                Phrase(
                    "in {coarse:,} of {size:,} runs, halving the step changes a peak drift by over "
                    "{drift_tolerance:g} %; give the study file a step below {step:.3g} s.",
                    coarse=coarse.sum(),
                    size=self.size,
                    drift_tolerance=100 * DRIFT_TOLERANCE,
                    step=runs.step[coarse].min(),
                )
            )
            return
        angle = largest_drift_angle(self.building, runs.peak_drift)
        sample = most_demanding(angle, runs.collapsed)
        check_sample(self._analyses(sample), runs.step[sample])

    def _summary(self, runs: StudyBatch) -> StudySummary:
        first = first_of_each(runs.ve.reshape(-1, len(self.records)).T)
        warn_of_repeats(first)
        counted = first[runs.record_index]
        ratios = RunRatios.of(runs, counted)
        groups = [ratios.of_all()]
        for name, values in self.cases.items():
            groups += ratios.by_parameter(name, np.repeat(values, first.sum()))
        cycles, energy = runs.cycles, runs.storey_energy
        fitted = (cycles > 0).any(axis=1) & ~runs.collapsed & np.isfinite(energy).all(axis=1)
        fitted &= counted
        return StudySummary(
            settings=json.dumps(self.given | {"step": self.step}),
            buildings=self.size // len(self.records),
            concentration=fitted_concentration(runs.s[fitted], runs.p[fitted], energy[fitted]),
            cycle_factor=fitted_cycles(runs.frame_plastic_energy[fitted], cycles[fitted]),
            groups=tuple(groups),
            fitted_runs=int(fitted.sum()),
        )

    def conclude(self, runs: StudyBatch) -> Study:
        self._check_steps(runs)
        warn_if_cut_short(self.building, self.records, runs, self._building_of)
        summary = self._summary(runs)
        for doubt in doubts_of_fit(summary):
            warn(doubt)
        return Study(
            periods=self.building.periods,
            beta=0.25,
            building=self.building,
            records=self.records,
            batch=runs,
            histories=(),
            summary=summary,
        )


def _try_cases(building: Building, cases: dict[str, Column]) -> None:
    """Make a case for each value, or each extreme, so that a bad one shows before any run."""
    for rule in np.unique(cases.get("rule", [])):
        if not building.planes:
            under_rule(building, str(rule))
    tried: set[int] = set()
    for values in cases.values():
        firsts = np.unique(values, return_index=True)[1]
        tried.update(firsts if len(firsts) < _MOST_VALUES_TRIED else firsts[[0, -1]])
    extremes = [_case(cases, index) for index in sorted(tried)]
    for case in extremes:
        check_case(building, case)
        varied(building, case)
    stated = building.energy_method.period
    if stated and any(case.moves_period for case in extremes):
        warn(
            Phrase(
                "the model's period, {stated:g} s, is the base building's. In each variation it is "
                "scaled with the secant period of the springs.",
                stated=stated,
            )
        )


def _plan(keys: Mapping[str, Any], folder: Path, match: bool, as_frame: bool) -> StudyPlan:
    file = _StudyFile(**keys)
    if not (file.parameters or file.scatter or "parameters" in keys):
        raise InputError("parameters is missing; add it, or a [scatter] table.")
    building = as_moment_frame(model_of(file.model, folder), as_frame)
    warn_of_flat_springs(building)
    balance = balance_for(building)
    with at("parameters"):
        cases = draw_cases(file.parameters, file.samples, file.seed)
        _try_cases(building, cases)
    given, scatter = file.model_dump(include={"parameters", "samples", "seed"}), np.zeros(0)
    if file.scatter:
        with at("scatter"):
            spread = Scatter(**{"seed": file.seed} | keys["scatter"])
            scatter, given["scatter"] = spread.factors(len(building.storeys)), spread.model_dump()
            scattered(building, scatter[0])
        cases = {name: np.repeat(values, len(scatter)) for name, values in cases.items()}
    records = records_of(file.record, folder, building, balance=balance, match=match)
    if (factor := sequence_factor(balance, records)) != 1:
        building = lengthened(building, factor)
        balance = balance_for(building)
    return StudyPlan(
        building=building,
        records=records,
        step=checked_step(file.step, records),
        balance=balance,
        given=given,
        cases=cases,
        ve_over_sv=band_ratios(records),
        scatter=scatter,
    )


def plan_study(
    source: str | os.PathLike[str] | Mapping[str, Any],
    *,
    match: bool = False,
    as_frame: bool = False,
) -> StudyPlan:
    """Read and check a study file, or a dict of its keys. `match` matches all its records."""
    if isinstance(source, Mapping):
        return _plan(source, Path(), match, as_frame)
    with at(source):
        path = locate(source)
        return _plan(read_toml(path), path.parent, match, as_frame)
