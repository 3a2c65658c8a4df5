"""Running a project, and setting its results against its criteria."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...base.errors import at
from ...base.phrases import Phrase, joined
from ...base.results import Result, hidden_field, place_of_largest
from ...base.results import value as declare  # `value` is a field here
from ...base.threads import Progress
from ...response.building_runs import Runs
from ...response.buildings import run_buildings
from ...structure.storey_names import storeys_called
from ...structure.unchecked import blind_spots, not_checked
from .cases import keys_that_act
from .criteria import CRITERIA, Limit
from .project import Level, Project, read_project

Place = tuple[str, str, str]  # the names of a model, a level and a case


@dataclass(frozen=True, eq=False)
class CriterionRow(Result):
    """One criterion, for one model under one level's records in one case."""

    model: str = declare("", "The model's name.")
    level: str = declare("", "The level's name.")
    case: str = declare("", "The case's name.")
    criterion: str = declare("", "The criterion's key.")
    limit: float = declare("", "Its limit, in `unit`.")
    value: float = declare("", "The largest of any record and storey; NaN if none applies.")
    unit: str = declare("", "The unit of both: rad, m, m/s², or none.")
    record: str | None = declare("", "The record that governs.")
    component: str | None = declare("", "Its component.")
    storey: int | None = declare("", "The storey that governs, from 1.")
    collapsed: bool = declare("", "Whether that storey collapsed, which fails every criterion.")
    ok: bool | None = declare("", "Whether the criterion is met; None if it was not checked.")


@dataclass(frozen=True, eq=False)
class Review(Result):
    """A project's table of criteria (判定表)."""

    name: str = declare("", "The project's name.")
    ok: bool | None = declare("", "Whether no row fails; None if none was checked.")
    unchecked: tuple[str, ...] = declare("", "What the rows do not show, in sentences.")
    rows: tuple[CriterionRow, ...] = declare("", "By model, then level, case and criterion.")
    project: Project = hidden_field()
    runs: Mapping[Place, Runs] = hidden_field(
        "The runs behind the rows, under the names of their (model, level, case)."
    )


def _row(names: Place, limit: Limit, runs: Runs) -> CriterionRow:
    batch, values = runs.batch, limit.criterion.measure(runs.building, runs.batch)
    row = CriterionRow(
        *names,
        criterion=limit.key,
        limit=limit.size,
        value=np.nan,
        unit=limit.criterion.unit,
        record=None,
        component=None,
        storey=None,
        collapsed=bool(batch.collapsed.any()),
        ok=None,
    )
    if not np.isnan(values).all():
        run, storey = place_of_largest(values)
        largest = float(values[run, storey])
        row = replace(row, value=largest, storey=storey + 1, ok=largest <= limit.size)
    if row.collapsed:  # the run ended there, so no value is its largest
        run = int(np.argmax(batch.collapsed))
        row = replace(row, value=np.nan, storey=int(batch.collapse_storey[run]), ok=False)
    if row.ok is None:
        return row
    return replace(row, record=runs.records[run].name, component=runs.records[run].component)


def _by_level_and_case(
    project: Project, model: str, step: float | None, progress: Progress | None
) -> Iterator[tuple[Level, str, Runs]]:
    """Run a model's cases under all levels' records as one batch, and part the results."""
    buildings = [case.applied(project.models[model]) for case in project.cases]
    records = [record for level in project.levels for record in level.records[model]]
    with at(f"model {model}"):
        every = run_buildings(buildings, records, step=step, progress=progress)
    first = 0
    for level in project.levels:
        own = level.records[model]
        for index, case in enumerate(project.cases):
            yield level, case.name, every.of_building(index, slice(first, first + len(own)))
        first += len(own)


def _beyond_own_limits(project: Project, runs: Mapping[Place, Runs]) -> Iterator[Phrase]:
    """Say where runs pass a limit of the model's own, which the level's criteria would hide."""
    for model, level in product(project.models, project.levels):
        batches = [runs[model, level.name, case.name].batch for case in project.cases]
        beyond = np.concatenate([~batch.within_limits & ~batch.collapsed for batch in batches])
        if beyond.any() and "usage" not in [limit.key for limit in level.limits]:
            yield Phrase(
                "{place}: {count} of {total} runs are beyond limits that the model itself states, "
                "which are no criterion of this level; the criterion usage = 1 makes them one.",
                place=joined([model, level.name], ", "),
                count=beyond.sum(),
                total=len(beyond),
            )


def _unchecked_in(project: Project, model: str, rows: Sequence[CriterionRow]) -> Iterator[Phrase]:
    """Yield what one model's rows do not show."""
    building = project.models[model]
    for key in dict.fromkeys(row.criterion for row in rows if row.ok is None):
        words = "{criterion} is not checked, since the model has nothing that it applies to."
        yield Phrase(words, criterion=Phrase(CRITERIA[key].words))
    if any(np.isinf(row.value) for row in rows):
        yield Phrase(
            "a member end without a fatigue curve yields, so its damage is not known, and counts "
            "as NG."
        )
    yield from not_checked(blind_spots(building))
    bare = [not all(damper.fatigue for damper in storey.dampers) for storey in building.storeys]
    if any(bare) and any(row.criterion == "damage" for row in rows):
        words = "fatigue damage leaves out the dampers of {storeys}, which have no fatigue curve."
        yield Phrase(words, storeys=storeys_called(building, bare))
    acting = set(keys_that_act(building))
    if idle := [c.name for c in project.cases if c.factors() and acting.isdisjoint(c.factors())]:
        words = "it runs unchanged in {cases}, since it has none of the devices that vary there."
        yield Phrase(words, cases=joined(idle, ", "))


def unchecked_of(
    project: Project, rows: Sequence[CriterionRow], runs: Mapping[Place, Runs]
) -> list[Phrase]:
    """Return a sentence for each thing that the rows do not show."""
    return [*_beyond_own_limits(project, runs)] + [
        Phrase("{model}: {sentence}", model=model, sentence=sentence)
        for model in project.models
        for sentence in _unchecked_in(project, model, [row for row in rows if row.model == model])
    ]


def review(project: Project, *, step: float | None, progress: Progress | None = None) -> Review:
    """Run a project that has been read, and judge it."""
    rows, kept = [], {}
    for model in project.models:
        for level, case, runs in _by_level_and_case(project, model, step, progress):
            names = model, level.name, case
            kept[names] = runs
            rows += [_row(names, limit, runs) for limit in level.limits]
    return Review(
        name=project.name,
        ok=min((row.ok for row in rows if row.ok is not None), default=None),
        unchecked=tuple(sentence.english for sentence in unchecked_of(project, rows, kept)),
        rows=tuple(rows),
        project=project,
        runs=kept,
    )


def check(
    project: str | os.PathLike[str] | Mapping[str, object], *, step: float | None = None
) -> Review:
    """Run each model of a project under each level's records in each case, against its criteria.

    Parameters
    ----------
    project : str, path or dict
        A project file, "example:project", or a dict of its keys. In a dict, a model's `file` may
        be a Building and a level's `records` a list of Record.
    step : float, optional
        The time step in s. By default it is chosen, checked and refined as in `run_many`.

    Returns
    -------
    Review
        `ok`, and a row for each model, level, case and criterion. `report` writes it up.
    """
    return review(read_project(project), step=step)
