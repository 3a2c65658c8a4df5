"""The calculation report (計算書): one HTML file that loads nothing from outside."""

from typing import Any

from ...closed_form.energy_method import all_hold
from ...motion.measures import measures
from ...motion.spectra import spectrum
from ...response.runs import Runs
from ...response.step_check import DRIFT_TOLERANCE
from ...studies.ida import Ida
from ...studies.study import Study
from ...verification.summary import sentence
from ...verification.verify import Verification
from ..drawing.records import records_figure, spectra
from ..drawing.runs import drift_profile, histories_figure
from ..drawing.studies import ida_figure, study_figure
from ..drawing.style import single
from ..drawing.verification import verification_figure
from ..tables import campaigns, records, runs
from .energy_method import energy_method_parts
from .model import model_parts
from .page import picture, render

_MOST_RUNS = 60  # that get a table each


def _verification_parts(result: Verification, lang: str) -> dict[str, Any]:
    method = result.energy_method
    return {
        **energy_method_parts(result.building, method, lang),
        "holds": all_hold(method.ok),
        "within_limits": result.batch.within_limits.all(),
        "sentence": sentence(result.summary, lang),
        "main_picture": picture(verification_figure(result, lang)),
        "comparisons": [runs.comparison_table(run) for run in result[:_MOST_RUNS]],
        "inputs": runs.inputs_table(result),
        "jumps": result.batch.crosses_jump.any(),
        "coarse": (result.batch.step_error > DRIFT_TOLERANCE).any(),
        "main_tables": [runs.summary_table(result)],
    }


def _parts(result: Runs, lang: str) -> dict[str, Any]:
    if isinstance(result, Ida):
        drawn = picture(ida_figure(result, lang))
        return {"main_picture": drawn, "main_tables": campaigns.ida_tables(result.summary)}
    if isinstance(result, Study):
        drawn = picture(study_figure(result.summary, lang))
        tables = [campaigns.bias_table(result.summary)]
        return {"main_picture": drawn, "main_tables": tables, "fitted": result.summary}
    parts = {
        "responses": [runs.response_table(result, run) for run in result[:_MOST_RUNS]],
        "more_runs": len(result) > _MOST_RUNS,
        "energies": runs.energy_table(result),
        "numerics": runs.numerics_table(result),
        "history_picture": picture(histories_figure(result, lang)),
    }
    if isinstance(result, Verification):
        return parts | _verification_parts(result, lang)
    return parts | {"main_picture": picture(single(drift_profile, result, lang=lang))}


def report_html(result: Runs, lang: str = "en") -> str:
    """Return the report of a verification, of plain runs, or of a campaign."""
    elastic = [spectrum(record) for record in result.records[:_MOST_RUNS]]
    return render(
        "runs.html.jinja",
        title=result.building.name,
        **_parts(result, lang),
        lang=lang,
        result=result,
        **model_parts(result.building),
        records=records.measures_table([measures(record) for record in result.records]),
        records_picture=picture(records_figure(result.records[:6], lang)),
        spectra_picture=picture(single(spectra, elastic, site=result.building, lang=lang)),
    )
