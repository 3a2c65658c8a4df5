"""A parameter study: `verify` on every variation of a base building."""

import json
import os
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Generic, TypeVar

import numpy as np
from pydantic import Field, StrictInt

from ..base.batches import Column, fields_of, from_columns, joined, take_rows
from ..base.errors import at, warn
from ..base.results import FloatArray, IntArray, Result, by_storey, hidden_field, value
from ..base.schema import Checked, Time
from ..closed_form.energy_balance import EnergyBalance
from ..files.text import read_toml
from ..motion.options import RecordOptions
from ..motion.reading import suite_entries
from ..response.integration import Analyses, integrate
from ..response.jobs import checked_step
from ..response.runs import Real, Runs
from ..response.step_check import DRIFT_TOLERANCE, peaks_of, step_change
from ..structure.model_file import locate, read_model
from ..structure.modes import periods
from ..verification.comparison import VerifiedBatch, VerifiedRun, band_ratios, compare
from ..verification.site_records import SiteReader
from .bias import Bias, RunRatios, fitted_concentration, fitted_cycles
from .campaigns.plan import Plan
from .parameters import draw_cases, varied
from .rules import under_rule


class _StudyFile(Checked):
    model: str
    samples: Annotated[StrictInt, Field(gt=0)] | None = None
    seed: Annotated[StrictInt, Field(ge=0)] = 1
    step: Time | None = None
    parameters: dict[str, Any]
    record: list[Any]


Whole = TypeVar("Whole")
Text = TypeVar("Text")


@dataclass(frozen=True, eq=False)
class Parameters(Result, Generic[Real, Text]):
    """A case's values: NaN, or an empty rule, for what the study does not vary."""

    strength: Real
    stiffness: Real
    damper_share: Real
    weak_storey: Real
    weak_factor: Real
    rule: Text
    damping: Real


@dataclass(frozen=True, eq=False)
class StudyValues(Result, Generic[Real, Whole, Text]):
    """What a study adds to a verified run."""

    case: Whole = value("", "The building's number, from 0.")
    parameters: Parameters[Real, Text] = value("", "The values that made the building.")
    s: FloatArray = by_storey("", "The energy method's s.")
    p: FloatArray = by_storey("", "The energy method's p·pt.")
    storey_energy: FloatArray = by_storey(
        "kN·m", "The frame's plastic energy times Qu/Qfu: the run's counterpart of Esi."
    )


@dataclass(frozen=True, eq=False)
class StudyRun(StudyValues[float, int, str], VerifiedRun):
    """A verified run of one of a study's buildings."""


@dataclass(frozen=True, eq=False)
class StudyBatch(StudyValues[FloatArray, IntArray, Column], VerifiedBatch):
    """Many runs of a study: each field has a row a run."""


@dataclass(frozen=True, eq=False)
class StudySummary(Result):
    """The bias of all runs and by parameter, and the n and sNe that the runs bear out."""

    settings: str
    buildings: int
    concentration: float
    cycle_factor: float
    groups: tuple[Bias, ...]


@dataclass(frozen=True, eq=False)
class Study(Runs[StudyRun]):
    """A StudyRun for each case under each record, case by case. `building` is the base."""

    _row_type: ClassVar[type] = StudyRun

    batch: StudyBatch = hidden_field()
    summary: StudySummary = value()

    def _repr_html_(self) -> str:
        return self.summary._repr_html_()


@dataclass(frozen=True, eq=False)
class StudyPlan(Plan[StudyBatch]):
    """Each case under each record. `ratios` are the records' VE/Sv."""

    batch_type = StudyBatch

    given: dict[str, Any]
    cases: dict[str, Any]
    ratios: FloatArray

    @property
    def size(self) -> int:
        return len(self.records) * max(map(len, self.cases.values()), default=1)

    @property
    def chunk_size(self) -> int:
        # A verification is three runs' work, with the one at half the step.
        return len(self.records) * max(self.runs_in_a_chunk() // (3 * len(self.records)), 1)

    def settings(self) -> dict[str, Any]:
        return self.given

    def case(self, index: int) -> dict[str, Any]:
        """Return the values of one case."""
        return {name: values[index].item() for name, values in self.cases.items()}

    def compute(self, first: int, last: int) -> StudyBatch:
        case, count = np.arange(first, last) // len(self.records), len(self.records)
        buildings = [varied(self.building, self.case(index)) for index in np.unique(case)]
        balances = [EnergyBalance(building) for building in buildings]
        analyses = Analyses.of(buildings, self.records, threads=1)
        runs, _ = integrate(analyses, self.step)
        finer, _ = integrate(analyses, runs.step / 2)
        runs.step_error[:] = step_change(peaks_of(runs), peaks_of(finer)).drift
        compared = joined(
            [
                compare(
                    building,
                    balance,
                    take_rows(runs, slice(i * count, (i + 1) * count)),
                    self.ratios,
                )
                for i, (building, balance) in enumerate(zip(buildings, balances, strict=True))
            ]
        )
        by_case = [(b.s, b.p * b.pt, b.storeys.strength / b.storeys.frame_force) for b in balances]
        s, p, whole = np.array(by_case)[case - case[0]].swapaxes(0, 1)

        def parameter(name: str) -> Column:
            unvaried = np.full(len(case), "" if name == "rule" else np.nan)
            return self.cases[name][case] if name in self.cases else unvaried

        return StudyBatch(
            **fields_of(compared),
            case=case,
            parameters=from_columns(Parameters, parameter),
            s=s,
            p=p,
            storey_energy=runs.frame_plastic_energy * whole,
        )

    def conclude(self, runs: StudyBatch) -> Study:
        ratios = RunRatios(runs)
        groups = [ratios.bias("all", "")]
        for name, values in self.cases.items():
            groups += ratios.by_parameter(name, np.repeat(values, len(self.records)))
        cycles, energy = runs.cycles, runs.storey_energy
        yielded = (cycles > 0).any(axis=1) & ~ratios.fell
        summary = StudySummary(
            json.dumps(self.given | {"step": self.step}),
            self.size // len(self.records),
            fitted_concentration(runs.s[yielded], runs.p[yielded], energy[yielded]),
            fitted_cycles(runs.frame_plastic_energy[yielded], cycles[yielded]),
            tuple(groups),
        )
        if coarse := int((runs.step_error > DRIFT_TOLERANCE).sum()):
            warn(f"in {coarse} of {self.size} runs, halving the step changes a drift by over 2 %.")
        return Study(periods(self.building), 0.25, self.building, self.records, runs, (), summary)


def plan_study(source: str | os.PathLike[str]) -> StudyPlan:
    """Read a study file, and try its extreme cases so that a bad value shows at once."""
    with at(source):
        path = locate(source)
        file = _StudyFile(**read_toml(path))
        is_example = file.model.startswith("example:")
        building = read_model(file.model if is_example else path.parent / file.model)
        EnergyBalance(building)
        with at("parameters"):
            cases = draw_cases(file.parameters, file.samples, file.seed)
            for rule in np.unique(cases.get("rule", [])):
                under_rule(building, str(rule))
            for values in cases.values():
                firsts = np.unique(values, return_index=True)[1]
                for index in firsts if len(firsts) < 100 else firsts[[0, -1]]:
                    varied(building, {name: own[index].item() for name, own in cases.items()})
        entries = suite_entries(file.record, path.parent, RecordOptions())
        records = tuple(SiteReader(building).read_entries(entries))
        given = file.model_dump(include={"parameters", "samples", "seed"})
        step = checked_step(file.step, records)
        return StudyPlan(building, records, step, given, cases, band_ratios(records))
