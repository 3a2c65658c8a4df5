"""The results of a parameter study: `verify` on every variation of a base building."""

from dataclasses import dataclass
from typing import ClassVar, Generic, TypeVar

import numpy as np

from ..base.batches import Column
from ..base.phrases import Phrase
from ..base.results import FloatArray, IntArray, Result, by_storey, hidden_field, value
from ..response.building_runs import Runs
from ..response.runs import Real
from ..verification.comparison import VerifiedBatch, VerifiedRun
from .bias import Bias
from .fitted_constants import CONCENTRATION_BOUNDS, ENOUGH_RUNS

Whole = TypeVar("Whole")
Text = TypeVar("Text")


@dataclass(frozen=True, eq=False)
class Parameters(Result, Generic[Real, Text]):
    """A case's values: NaN, or an empty rule, for what the study does not vary."""

    strength: Real = value("", "The factor on every spring's forces.")
    stiffness: Real = value("", "The factor on every spring's stiffness.")
    damper_share: Real = value("", "The dampers' share of each storey's strength.")
    weak_storey: Real = value("", "The storey that is weakened, from 1.")
    weak_factor: Real = value("", "The factor on that storey's forces.")
    rule: Text = value("", "The frames' hysteresis rule.")
    damping: Real = value("", "The damping ratio.")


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

    settings: str = value("", "The study file's parameters, samples, seed and step, as JSON.")
    buildings: int = value("", "The number of buildings.")
    concentration: float = value("", "The concentration exponent n that fits the runs best.")
    cycle_factor: float = value("", "The runs' sNe = ΣWp/Σ4·Qfu·(δmax − δfu).")
    groups: tuple[Bias, ...] = value("", "The bias of all runs, and then by parameter.")
    fitted_runs: int | None = value(
        "", "The runs on which n and sNe rest: those that stood, and yielded a frame.", since=2
    )


@dataclass(frozen=True, eq=False)
class Study(Runs[StudyRun]):
    """A StudyRun for each case under each record, case by case. `building` is the base."""

    _row_type: ClassVar[type] = StudyRun

    batch: StudyBatch = hidden_field()
    summary: StudySummary = value("", "The bias, and the fitted constants.")

    def _repr_html_(self) -> str:
        return self.summary._repr_html_()


def doubts_of_fit(summary: StudySummary) -> list[Phrase]:
    """Return the reasons not to rely on the fitted constants."""
    doubts = []
    if summary.concentration in CONCENTRATION_BOUNDS:
        low, high = CONCENTRATION_BOUNDS
        doubts.append(
            Phrase(
                "The fitted n lies on a bound of its search, {low:g} to {high:g}: no n in that "
                "range explains where the energy went.",
                low=low,
                high=high,
            )
        )
    if np.isfinite(summary.cycle_factor) and 0 < (summary.fitted_runs or 0) < ENOUGH_RUNS:
        doubts.append(
            Phrase(
                "The fitted constants rest on few runs: a frame yields in only {count}, where "
                "{enough} or more are wanted. Add buildings, records or strength of shaking.",
                count=summary.fitted_runs,
                enough=ENOUGH_RUNS,
            )
        )
    return doubts
