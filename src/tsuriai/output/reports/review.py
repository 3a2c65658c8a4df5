"""The one report of a project: the table of criteria, and all that it rests on."""

from collections.abc import Iterator

from markupsafe import Markup

from ...base.phrases import Phrase, joined
from ...studies.reviews.check import Review, unchecked_of
from ...studies.reviews.project import Level
from ..drawing.review import review_figure
from ..tables import review as tables
from ..tables.runs import envelope_table
from .model import model_parts
from .page import Front, part, picture, render
from .waves import waves_section


def _waves(review: Review, level: Level) -> Iterator[Markup]:
    """Yield a level's records once, or for each model where they were made or scaled for it."""
    sets = {
        model: [(record.name, record.component, record.pga) for record in records]
        for model, records in level.records.items()
    }
    shared = len(set(map(tuple, sets.values()))) == 1
    for model in list(sets)[: 1 if shared else None]:
        place = joined([level.name] if shared else [model, level.name], ", ")
        heading = Phrase("The records: {place}", place=place)
        records, site = level.records[model], review.project.models[model]
        yield waves_section(
            records, site, heading=heading, levels=[level.earthquake] * len(records)
        )


def _results(review: Review, model: str, level: Level) -> dict[str, object]:
    rows = [r for r in tables.governing_rows(review) if (r.model, r.level) == (model, level.name)]
    drawn = [row for row in rows if row.ok is not None]
    envelopes = []
    for case in dict.fromkeys(row.case for row in drawn or rows):
        table = envelope_table(review.runs[model, level.name, case])
        table.columns.pop("drift's usage", None)  # of the model's limit, which is no criterion here
        if tables.has_cases(review):
            table.title = Phrase("Largest values by storey: {case}", case=case)
        envelopes.append(table)
    return {
        "place": joined([model, level.name], ", "),
        "picture": drawn and picture(review_figure(review, drawn)),
        "tables": [tables.runs_table(review, model, level), *envelopes],
    }


def review_html(review: Review) -> str:
    """Return the report of `check`."""
    project, governing = review.project, tables.governing_rows(review)
    every_row = tables.rows_table(review, review.rows)
    every_row.title = "Criteria and verdicts in every case"
    return render(
        "review.html.jinja",
        title=project.name or ", ".join(project.models),
        front=Front(
            Phrase("review by time history"),
            ok=review.ok,
            table=tables.rows_table(review, governing),
            sentences=[tables.verdict(review)],
            unchecked=unchecked_of(project, review.rows, review.runs),
        ),
        cases=tables.has_cases(review),
        case_tables=[tables.cases_table(project.cases), every_row],
        numerics=tables.numerics_table(review),
        models=[
            part("model.html.jinja", **model_parts(model, Phrase("The model: {name}", name=name)))
            for name, model in project.models.items()
        ],
        waves=[section for level in project.levels for section in _waves(review, level)],
        results=[_results(review, model, lv) for model in project.models for lv in project.levels],
    )
