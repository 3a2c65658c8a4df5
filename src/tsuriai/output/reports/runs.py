"""The calculation report of runs, of a verification, or of a campaign."""

import warnings

import numpy as np

from ...base.errors import InputWarning
from ...base.results import IntArray
from ...closed_form.energy_method import all_hold
from ...motion.measures import measures
from ...motion.record import Record
from ...motion.spectra import spectra as elastic_spectra
from ...response.runs import Runs
from ...response.step_check import DRIFT_TOLERANCE
from ...structure.kinds import angle_heights
from ...studies.ida import Ida
from ...studies.study import Study
from ...verification.verify import Verification, verdict_of
from ..drawing.envelopes import envelopes_figure
from ..drawing.records import records_figure, spectra
from ..drawing.runs import can_draw_history, histories_figure
from ..drawing.studies import ida_figure, study_figure
from ..drawing.style import single
from ..drawing.verification import verification_figure
from ..tables import campaigns, runs, verification
from ..tables.outcome import outcome
from ..tables.records import measures_table
from ..tables.screen import side_by_side
from .energy_method import energy_method_parts
from .model import model_parts
from .page import picture, render

Parts = dict[str, object]

_MOST_LISTED = 20  # runs or records that get a row each
_MOST_TABLES = 6  # runs that get tables of their own
_MOST_STOREY_ROWS = 500  # in those tables together
_MOST_DRAWN = 6  # records


def _chosen(result: Runs, count: int) -> IntArray:
    """Return every run in order, or if there are more than `count`, the worst."""
    if len(result) <= count:
        return np.arange(len(result))
    return runs.worst_runs(result, count)


def _verification_parts(result: Verification, listed: IntArray, detailed: IntArray) -> Parts:
    method, height = result.energy_method, angle_heights(result.building)
    return {
        **energy_method_parts(result.building, method),
        "fails": all_hold(method.ok) is False or not result.batch.within_limits.all(),
        "verdict": verdict_of(result).phrases(),
        "main_picture": picture(verification_figure(result)),
        "main_tables": [
            *side_by_side(verification.summary_table(result)),
            verification.worst_table(result, runs.worst_runs(result, runs.WORST_ROWS)),
        ],
        "has_levels": np.isfinite(result.summary.level),  # a file of format 1 has none, nor δ2′
        "scatter_table": verification.scatter_table(result),
        "inputs": verification.inputs_table(result, listed),
        "jumps": verification.jumps_of(result),
        "comparisons": [
            verification.comparison_table(result[i], height) for i in detailed.tolist()
        ],
    }


def _history_parts(result: Runs, listed: IntArray) -> Parts:
    count = max(min(_MOST_TABLES, _MOST_STOREY_ROWS // len(result.building.storeys)), 1)
    detailed = _chosen(result, count)
    tables = [
        runs.response_table(result, np.array([index]), runs.run_title(result[index]))
        for index in detailed.tolist()
    ]
    parts: Parts = {
        "envelopes_picture": picture(envelopes_figure(result)),
        "envelopes": side_by_side(runs.envelope_table(result)) if len(result) > 1 else [],
        "history_picture": can_draw_history(result) and picture(histories_figure(result)),
        "responses": [part for table in tables for part in side_by_side(table)],
        "only_worst": len(detailed) < len(result),
        "energies": runs.energy_table(result, listed),
        "numerics": runs.numerics_table(result, listed),
        "coarse": (result.batch.step_error > DRIFT_TOLERANCE).any(),
    }
    if isinstance(result, Verification):
        return parts | _verification_parts(result, listed, detailed)
    worst = runs.worst_table(result, runs.worst_runs(result, runs.WORST_ROWS))
    fails = not result.batch.within_limits.all()
    return parts | {"main_tables": [worst], "outcome": outcome(result), "fails": fails}


def _campaign_parts(result: Ida | Study) -> Parts:
    if isinstance(result, Ida):
        return {
            "main_picture": picture(ida_figure(result)),
            "main_tables": campaigns.ida_tables(result.summary),
            "remarks": campaigns.ida_remarks(result.summary),
        }
    return {
        "main_picture": picture(study_figure(result.summary)),
        "main_tables": [campaigns.bias_table(result.summary)],
        "remarks": campaigns.study_remarks(result.summary),
    }


def _record_parts(result: Runs, records: list[Record]) -> Parts:
    # Whether a record is long enough matters for the building, which the runs have checked.
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        elastic = elastic_spectra(records)
    return {
        "records": measures_table([measures(record) for record in records]),
        "record_counts": {"shown": len(records), "all": len(result.records)},
        "records_picture": picture(records_figure(records[:_MOST_DRAWN])),
        "spectra_picture": picture(single(spectra, elastic, site=result.building)),
    }


def report_html(result: Runs) -> str:
    """Return the report of a verification, of plain runs, or of a campaign."""
    if isinstance(result, Ida | Study):
        records, parts = list(result.records[:_MOST_LISTED]), _campaign_parts(result)
    else:
        listed = _chosen(result, _MOST_LISTED)
        records = [result.records[index] for index in result.batch.record_index[listed]]
        parts = _history_parts(result, listed)
    return render(
        "runs.html.jinja",
        title=result.building.name,
        beta=result.beta,
        **parts | model_parts(result.building) | _record_parts(result, records),
    )
