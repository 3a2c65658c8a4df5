"""The pages of a closed-form check. `wording_of` is the one place that tells its kinds apart."""

from collections.abc import Sequence

from ...base.phrases import Phrase, joined
from ...closed_form.energy_result import EnergyMethod, MotionCase, all_hold
from ...structure.building import Building
from ...structure.limit_drifts import with_yield_points
from ...structure.stiffness import bends
from ...structure.unchecked import NO_TERM_FOR_BENDING, not_checked
from .energy import EnergyWording
from .isolation import IsolationWording
from .model import model_tables
from .screen import side_by_side
from .table import Page, Table

_ESTIMATE = (
    "The model states no limit drift δs for sNe = {cycle_factor:.3g}, so δs is an estimate: it "
    "falls as sNe rises, and never rises. by_motion states it, with the yield point that goes "
    "with it."
)
_CASES_FAIL = (
    "The verdict is for the model's own earthquake. In {failing} of these {count} cases, a check "
    "does not hold."
)
_CASES_ESTIMATED = "Where δs is an estimate, the model states none for that motion."


def wording_of(result: EnergyMethod) -> EnergyWording | IsolationWording:
    """Return the names, sentences and tables of the closed form that gave a result."""
    return IsolationWording(result, result.isolation) if result.isolation else EnergyWording(result)


def unchecked(result: EnergyMethod) -> list[Phrase]:
    """Return `result.unchecked` as messages."""
    if result.building is None:
        return list(map(Phrase, result.unchecked))
    of_springs = wording_of(result).unchecked(result.building)
    of_members = () if result.isolation else result.unchecked[len(of_springs) :]  # without values
    return [*of_springs, *map(Phrase, of_members)]


def notes(result: EnergyMethod, *, with_unchecked: bool = True) -> list[Phrase]:
    """Return what a reader of the verdict must also know: estimates, and what is left out."""
    phrases = not_checked(unchecked(result) if with_unchecked else [])
    if any(result.limit_is_estimate):
        phrases.append(Phrase(_ESTIMATE, cycle_factor=result.cycle_factor))
    phrases += wording_of(result).notes()
    if result.building and bends(result.building):
        phrases.append(NO_TERM_FOR_BENDING)
    return phrases


def energy_page(building: Building, result: EnergyMethod) -> Page:
    """Return the whole check."""
    wording, models = wording_of(result), model_tables(with_yield_points(building))
    return [
        joined([building.name, wording.heading()], "\n"),
        *(part for table in models for part in side_by_side(table)),
        *wording.steps(),
        joined([wording.verdict(), *notes(result)], "\n"),
    ]


def motions_table(cases: Sequence[MotionCase]) -> Table:
    """Return a row for each kind of motion and level."""
    return wording_of(cases[0].energy_method).cases_table(cases)


def case_notes(cases: Sequence[MotionCase]) -> list[Phrase]:
    """Return what a reader of that table must also know, or nothing without cases."""
    if not cases:
        return []
    results = [case.energy_method for case in cases]
    failing = sum(all_hold(each.ok) is False for each in results)
    phrases = [Phrase(_CASES_FAIL, failing=failing, count=len(cases))] if failing else []
    if any(any(each.limit_is_estimate) for each in results):
        phrases.append(Phrase(_CASES_ESTIMATED))
    return phrases + wording_of(results[0]).case_notes(cases)


def motions_page(cases: Sequence[MotionCase]) -> Page:
    """Return the table of motions and levels with its notes, or nothing without cases."""
    return [motions_table(cases), *case_notes(cases)] if cases else []
