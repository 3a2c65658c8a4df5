"""The calculation report of runs, of a verification, or of a campaign."""

from dataclasses import replace

import numpy as np

from ...base.phrases import Phrase
from ...base.results import IntArray
from ...closed_form.energy_result import all_hold
from ...response.building_runs import Runs
from ...response.step_check import DRIFT_TOLERANCE
from ...structure.building import Building
from ...structure.unchecked import conditions, unchecked_in_runs
from ...studies.ida import Ida
from ...studies.study import Study
from ...verification.fairness import FAIR_LEVELS
from ...verification.prediction import balance_for, members_pushover
from ...verification.verify import Verification, verdict_of
from ..drawing.envelopes import envelopes_figure
from ..drawing.frames import elevations_figure
from ..drawing.runs import can_draw_history, histories_figure
from ..drawing.studies import ida_figure, study_figure
from ..drawing.verification import verification_figure
from ..tables import campaigns, runs, verification
from ..tables.closed_form import wording_of
from ..tables.criteria import method_lines, run_lines, verdict_table
from ..tables.events import events_tables
from ..tables.frames import ends_tables
from ..tables.outcome import outcome
from .energy_method import energy_method_parts
from .model import model_parts, springs_table
from .page import Front, picture, render
from .pushover import pushover_parts
from .waves import waves_section

Parts = dict[str, object]

_MOST_LISTED = 100  # runs that get a row each
_MOST_ENDS = 20
_MOST_TABLES = 12  # runs that get tables of their own
_MOST_STOREY_ROWS = 500  # in those tables together


def _chosen(result: Runs, count: int) -> IntArray:
    """Return every run in order, or if there are more than `count`, the worst."""
    if len(result) <= count:
        return np.arange(len(result))
    return runs.worst_runs(result, count)


def _springs(result: Verification) -> Building:
    """Return the storey springs that were predicted, which for a frame no file holds."""
    return balance_for(result.building).building if result.building.planes else result.building


def _front(result: Runs) -> Front:
    unchecked = unchecked_in_runs(result.building)
    if isinstance(result, Ida):
        remarks = campaigns.ida_remarks(result.summary)
        return Front(Phrase("incremental dynamic analysis"), sentences=remarks, unchecked=unchecked)
    if isinstance(result, Study):
        remarks = [
            campaigns.study_outcome(result.summary),
            *campaigns.study_remarks(result.summary),
        ]
        return Front(Phrase("parameter study"), sentences=remarks, unchecked=unchecked)
    lines = run_lines(result)
    if isinstance(result, Verification):
        method = result.energy_method
        lines = [*method_lines(method, _springs(result)), *lines]
        front = Front(
            Phrase("a closed form and time histories"),
            sentences=verdict_of(result).phrases(with_unchecked=False),
            unchecked=[
                *unchecked,
                *conditions(method.procedure, has_members=bool(result.building.planes)),
            ],
            notification=wording_of(method).notification(),
        )
    else:
        sentences = [outcome(result, with_unchecked=False)]
        front = Front(Phrase("time histories"), sentences=sentences, unchecked=unchecked)
    *limits, collapses = [line.ok for line in lines]
    return replace(front, ok=collapses and all_hold(limits), table=verdict_table(lines))


def _verification_parts(result: Verification, listed: IntArray, detailed: IntArray) -> Parts:
    springs, pushed = _springs(result), members_pushover(result.building)
    return {
        **energy_method_parts(springs, result.energy_method),
        **(pushover_parts(pushed) if pushed else {}),
        "springs": springs_table(springs),
        "main_picture": picture(verification_figure(result)),
        "main_tables": [
            verification.summary_table(result),
            verification.worst_table(
                result, runs.worst_runs(result, _MOST_LISTED), whole_names=True
            ),
        ],
        "has_levels": np.isfinite(result.summary.level),  # a file of format 1 has none, nor δ2′
        "scatter_table": verification.scatter_table(result),
        "inputs": verification.inputs_table(result, listed),
        "jumps": verification.jumps_of(result),
        "comparisons": [
            verification.comparison_table(result[i], result.building) for i in detailed.tolist()
        ],
    }


def _history_parts(result: Runs, listed: IntArray) -> Parts:
    count = max(min(_MOST_TABLES, _MOST_STOREY_ROWS // len(result.building.storeys)), 1)
    detailed = _chosen(result, count)
    tables = [
        runs.response_table(
            result, np.array([index]), runs.run_title(result[index], result.building)
        )
        for index in detailed.tolist()
    ]
    parts: Parts = {
        "envelopes_picture": picture(envelopes_figure(result)),
        "envelopes": [runs.envelope_table(result)] if len(result) > 1 else [],
        "history_picture": can_draw_history(result) and picture(histories_figure(result)),
        "responses": tables,
        "only_worst": len(detailed) < len(result),
        "listed": len(listed) if len(listed) < len(result) else None,
        "events": events_tables(result, listed),
        "energies": runs.energy_table(result, listed),
        "numerics": runs.numerics_table(result, listed),
        "coarse": (result.batch.step_error > DRIFT_TOLERANCE).any(),
    }
    if result.building.planes:
        parts["elevations"] = picture(elevations_figure(result))
        parts["ends"] = ends_tables(result, _MOST_ENDS)
        parts["unjudged"] = np.isinf(result.batch.usage.member_damage).any()
    if isinstance(result, Verification):
        return parts | _verification_parts(result, listed, detailed)
    worst = runs.worst_table(result, runs.worst_runs(result, _MOST_LISTED), whole_names=True)
    return parts | {"main_tables": [worst]}


def _campaign_parts(result: Ida | Study) -> Parts:
    if isinstance(result, Ida):
        return {
            "main_picture": picture(ida_figure(result)),
            "main_tables": campaigns.ida_tables(result.summary),
        }
    return {
        "main_picture": picture(study_figure(result.summary)),
        "main_tables": [campaigns.bias_table(result.summary)],
    }


def _levels(result: Runs) -> list[str | None]:
    """Return the level of each record that is known to stand for the very rare earthquake."""
    is_scaled = isinstance(result, Ida)  # through every level, so none is its own
    levels: list[str | None] = ["very-rare" if is_scaled else None] * len(result.records)
    if isinstance(result, Verification):
        for index in result.batch.record_index[result.batch.level >= FAIR_LEVELS[0]]:
            levels[index] = "very-rare"
    return levels


def report_html(result: Runs) -> str:
    """Return the report of a verification, of plain runs, or of a campaign."""
    if isinstance(result, Ida | Study):
        parts = _campaign_parts(result)
    else:
        parts = _history_parts(result, _chosen(result, _MOST_LISTED))
    heading = Phrase("The model that the study varies") if isinstance(result, Study) else None
    return render(
        "runs.html.jinja",
        title=result.building.name,
        front=_front(result),
        beta=result.beta,
        waves=waves_section(result.records, result.building, levels=_levels(result)),
        **parts | model_parts(result.building, heading),
    )
