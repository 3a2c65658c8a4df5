"""A parameter study: `verify` on every variation of a base building."""

import json
import os
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
from pydantic import Field, StrictInt

from ..base.errors import at, warn
from ..base.results import FloatArray, Result, by_storey, value
from ..base.schema import Checked, Time
from ..closed_form.energy_balance import EnergyBalance
from ..files.text import read_toml
from ..motion.options import RecordOptions
from ..motion.reading import suite_entries
from ..response.jobs import checked_step
from ..response.runs import Columns, Runs
from ..structure.model_file import locate, read_model
from ..structure.modes import periods
from ..verification.comparison import STEP_ERROR_LIMIT, VerifiedRun, band_ratios, compare
from ..verification.site_records import SiteReader
from .bias import Bias, RunRatios, fitted_concentration, fitted_cycles
from .campaigns.plan import Plan
from .parameters import NAMES, draw_cases, varied
from .rules import under_rule


class _StudyFile(Checked):
    model: str
    samples: Annotated[StrictInt, Field(gt=0)] | None = None
    seed: Annotated[StrictInt, Field(ge=0)] = 1
    step: Time | None = None
    parameters: dict[str, Any]
    record: list[Any]


@dataclass(frozen=True, eq=False)
class Parameters(Result):
    """A case's values: NaN, or an empty rule, for what the study does not vary."""

    strength: float
    stiffness: float
    damper_share: float
    weak_storey: float
    weak_factor: float
    rule: str
    damping: float


@dataclass(frozen=True, eq=False)
class StudyRun(VerifiedRun):
    """A verified run of building number `case`, with its s and p·pt.

    `storey_energy` is the frame's plastic energy times Qu/Qfu: the run's counterpart of Esi.
    """

    case: int = value()
    parameters: Parameters = value()
    s: FloatArray = by_storey()
    p: FloatArray = by_storey()
    storey_energy: FloatArray = by_storey("kN·m")


@dataclass(frozen=True, eq=False)
class StudySummary(Result):
    """The bias of all runs and by parameter, and the n and sNe that the runs bear out."""

    settings: str
    buildings: int
    concentration: float
    cycle_factor: float
    groups: tuple[Bias, ...]


@dataclass(frozen=True, eq=False)
class Study(Runs):
    """A StudyRun for each case under each record, case by case. `building` is the base."""

    _row_type: ClassVar[type] = StudyRun

    summary: StudySummary = value()

    def _repr_html_(self) -> str:
        return self.summary._repr_html_()


@dataclass(frozen=True, eq=False)
class StudyPlan(Plan):
    """Each case under each record. `ratios` are the records' VE/Sv."""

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

    def compute(self, first: int, last: int) -> Columns:
        case = np.arange(first, last) // len(self.records)
        buildings = [varied(self.building, self.case(index)) for index in np.unique(case)]
        balances = [EnergyBalance(building) for building in buildings]
        columns, _ = compare(
            buildings, balances, self.records, self.ratios, step=self.step, threads=1
        )
        by_case = [(b.s, b.p * b.pt, b.storeys.strength / b.storeys.frame_force) for b in balances]
        s, p, whole = np.array(by_case)[case - case[0]].swapaxes(0, 1)
        for name in NAMES:
            unvaried = np.full(len(case), "" if name == "rule" else np.nan)
            columns[f"parameters/{name}"] = (
                self.cases[name][case] if name in self.cases else unvaried
            )
        energy = columns["frame_plastic_energy"] * whole
        return columns | {"case": case, "s": s, "p": p, "storey_energy": energy}

    def conclude(self, columns: Columns) -> Study:
        ratios = RunRatios(columns)
        groups = [ratios.bias("all", "")]
        for name, values in self.cases.items():
            groups += ratios.by_parameter(name, np.repeat(values, len(self.records)))
        cycles, energy = columns["cycles"], columns["storey_energy"]
        yielded = (cycles > 0).any(axis=1) & ~ratios.fell
        summary = StudySummary(
            json.dumps(self.given | {"step": self.step}),
            self.size // len(self.records),
            fitted_concentration(columns["s"][yielded], columns["p"][yielded], energy[yielded]),
            fitted_cycles(columns["frame_plastic_energy"][yielded], cycles[yielded]),
            tuple(groups),
        )
        if coarse := int((columns["step_error"] > STEP_ERROR_LIMIT).sum()):
            warn(f"in {coarse} of {self.size} runs, halving the step changes a drift by over 2 %.")
        return Study(
            periods(self.building), 0.25, self.building, self.records, columns, (), summary
        )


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
