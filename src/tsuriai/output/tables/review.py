"""A project's table of criteria (判定表), and its verdict in a sentence."""

from collections.abc import Sequence

import numpy as np

from ...base.phrases import Phrase, joined
from ...structure.storey_names import storey_names
from ...studies.reviews.cases import DeviceCase
from ...studies.reviews.check import CriterionRow, Review, unchecked_of
from ...studies.reviews.criteria import Criterion, Limit
from ...studies.reviews.project import Level
from .runs import record_names
from .screen import shortened
from .table import MM, Page, Table, angle, ok_or_ng

_NAME_WIDTH = 20  # of a record on the terminal
_FACTOR_WORDS = {
    "damper.strength": "dampers' strength",
    "damper.stiffness": "dampers' stiffness",
    "viscous.coefficient": "viscous coefficient",
    "viscous.relief_force": "relief force",
    "viscous.stiffness": "viscous devices' stiffness",
    "isolator.strength": "bearings' strength",
    "isolator.stiffness": "bearings' stiffness",
}


def limit_of(review: Review, row: CriterionRow) -> Limit:
    """Return the limit that a row applies."""
    level = next(level for level in review.project.levels if level.name == row.level)
    return next(limit for limit in level.limits if limit.key == row.criterion)


def has_cases(review: Review) -> bool:
    """Return whether the project states cases of its devices, which tables then name."""
    return len(review.project.cases) > 1 or bool(review.project.cases[0].factors())


def place_of(review: Review, row: CriterionRow) -> Phrase:
    """Return a row's model and level, and its case if there are any."""
    return joined([row.model, row.level, *[row.case] * has_cases(review)], ", ")


def with_unit(size: float, unit: str) -> Phrase | str | None:
    """Return a criterion's figure as a reviewer writes it."""
    if np.isinf(size):
        return Phrase("unknown")
    if np.isnan(size):
        return None
    if unit == "rad":
        return angle(size) or "0"
    if unit == "m":
        return f"{MM * size:.1f} mm"
    return f"{size:.{3 if size < 1 else 2 if size < 100 else 0}f} {unit}".strip()


def with_heading(criterion: Criterion) -> tuple[str, float]:
    """Return an axis's label for a criterion, and the factor to the unit that it names."""
    unit, size = {"m": ("mm", MM), "rad": ("", 1)}.get(criterion.unit, (criterion.unit, 1))
    return criterion.words + f" [{unit}]" * bool(unit), size


def governing_rows(review: Review) -> list[CriterionRow]:
    """Return for each model, level and criterion the row of the worst case."""
    groups: dict[tuple[str, ...], list[CriterionRow]] = {}
    for row in review.rows:
        groups.setdefault((row.model, row.level, row.criterion), []).append(row)
    return [
        max(rows, key=lambda row: (row.collapsed, np.nan_to_num(row.value)))
        for rows in groups.values()
    ]


def rows_table(review: Review, rows: Sequence[CriterionRow], *, name_width: int = 200) -> Table:
    """Return the criteria of these rows, with what governs each."""
    names = {model: storey_names(building) for model, building in review.project.models.items()}
    records = [" ".join(filter(None, (row.record, row.component))) for row in rows]
    table = (
        Table("Criteria and verdicts")
        .name("model", [row.model for row in rows])
        .name("level", [row.level for row in rows])
    )
    if has_cases(review):
        table.name("case", [row.case for row in rows])
    return (
        table.name("criterion", [Phrase(limit_of(review, row).criterion.words) for row in rows])
        .add("limit", [with_unit(row.limit, row.unit) for row in rows])
        .add(
            "largest value",
            [Phrase("collapse") if r.collapsed else with_unit(r.value, r.unit) for r in rows],
        )
        .add(
            "usage", [None if np.isinf(row.value) else row.value / row.limit for row in rows], ".3f"
        )
        .name("governed by", [shortened(record, name_width) or None for record in records])
        .add("storey", [row.storey and names[row.model][row.storey - 1] for row in rows])
        .add("verdict", [ok_or_ng(row.ok) for row in rows])
    )


def verdict(review: Review) -> Phrase:
    """Return the project's verdict, and the row that is used most."""
    judged = [row for row in review.rows if row.ok is not None]
    if not judged:
        return Phrase("Nothing was checked: no criterion applies to these models.")
    worst = max(judged, key=lambda r: (r.collapsed, np.nan_to_num(r.value / r.limit, posinf=0)))
    place = place_of(review, worst)
    failing = sum(not row.ok for row in judged)
    if failing:
        head = Phrase("NG: {count} of {total} checks fail.", count=failing, total=len(judged))
    else:
        head = Phrase("OK: all {total} checks that were made hold.", total=len(judged))
    if worst.collapsed:
        return joined([head, Phrase("A storey collapses ({place}).", place=place)])
    if np.isinf(worst.value):
        return head
    most = Phrase(
        "The largest usage is {usage:.3f}, for {criterion} ({place}).",
        usage=worst.value / worst.limit,
        criterion=Phrase(limit_of(review, worst).criterion.words),
        place=place,
    )
    return joined([head, most])


def review_page(review: Review) -> Page:
    """Return the terminal's page: every row, then the verdict and what was not checked."""
    table = rows_table(review, review.rows, name_width=_NAME_WIDTH)
    unchecked = unchecked_of(review.project, review.rows, review.runs)
    return [table, joined([verdict(review), *unchecked], "\n")]


def cases_table(cases: Sequence[DeviceCase]) -> Table:
    """Return each case's factors."""
    table = Table("Factors on the devices").name("case", [case.name for case in cases])
    for key in dict.fromkeys(key for case in cases for key in case.factors()):
        factors = [case.factors().get(key, 1.0) for case in cases]
        table.add(Phrase(_FACTOR_WORDS[key]), factors, ".2f")
    return table


def runs_table(review: Review, model: str, level: Level) -> Table:
    """Return each criterion's largest value in each of a model's runs at one level."""
    cases = [case.name for case in review.project.cases]
    each = [review.runs[model, level.name, case] for case in cases]
    table = Table("Largest values by record")
    if len(cases) > 1:
        table.name("case", [case for case in cases for _ in level.records[model]])
    table.name("record", [name for runs in each for name in record_names(runs)])
    for limit in level.limits:
        values = np.concatenate([limit.criterion.measure(r.building, r.batch) for r in each])
        cells = [with_unit(size, limit.criterion.unit) for size in np.fmax.reduce(values, axis=1)]
        table.add(Phrase(limit.criterion.words), cells)
    collapses = [fell or None for runs in each for fell in runs.batch.collapsed]
    return table.add("collapse", collapses)


def numerics_table(review: Review) -> Table:
    """Return the longest step and the largest errors of each model's runs at each level."""
    places = list(dict.fromkeys(names[:2] for names in review.runs))

    def largest(column: str) -> list[float]:
        groups = ([r for names, r in review.runs.items() if names[:2] == at] for at in places)
        joined_columns = (np.concatenate([runs.column(column) for runs in own]) for own in groups)
        return [np.fmax.reduce(np.abs(values)) for values in joined_columns]

    return (
        Table("Numerical checks")
        .name("model", [model for model, _ in places])
        .name("level", [level for _, level in places])
        .add("step [s]", largest("step"))
        .add("step error", largest("step_error"), ".2%")
        .add("balance error", largest("energy/balance_error"), ".0e")
    )
