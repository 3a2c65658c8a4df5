"""The calculation report (計算書): one HTML file that loads nothing from outside."""

import base64
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
from matplotlib.figure import Figure

from ..closed_form.energy_balance import DESIGN_CYCLES
from ..closed_form.energy_method import all_hold
from ..motion.measures import measures
from ..motion.spectra import spectrum
from ..response.runs import Runs
from ..verification.campaigns.ida import Ida
from ..verification.campaigns.study import Study
from ..verification.comparison import STEP_ERROR_LIMIT
from ..verification.summary import sentence
from ..verification.verify import Verification
from ..version import __version__
from . import figures, plots
from .style import image
from .tables import campaigns, energy, records, runs
from .tables.table import figure
from .words import say

_MOST_RUNS = 60  # that get a table each


def _picture(drawn: Figure) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(image(drawn, "svg")).decode()


def _verification_parts(result: Verification, lang: str) -> dict[str, Any]:
    method = result.energy_method
    return {
        "method": method,
        "holds": all_hold(method.ok),
        "within_limits": result.column("within_limits").all(),
        "sentence": sentence(result.summary, lang),
        "main_picture": _picture(figures.verification(result, lang)),
        "damper_cycles": DESIGN_CYCLES[method.procedure],
        "distribution": energy.distribution_table(method),
        "checks": energy.checks_table(method),
        "usage_picture": _picture(figures.single(plots.demand_capacity, method, lang=lang)),
        "comparisons": [runs.comparison_table(run) for run in result[:_MOST_RUNS]],
        "inputs": runs.inputs_table(result),
        "jumps": result.column("crosses_jump").any(),
        "coarse": (result.column("step_error") > STEP_ERROR_LIMIT).any(),
        "main_tables": [runs.summary_table(result)],
    }


def _parts(result: Runs, lang: str) -> dict[str, Any]:
    if isinstance(result, Ida):
        picture = _picture(figures.ida(result, lang))
        return {"main_picture": picture, "main_tables": campaigns.ida_tables(result.summary)}
    if isinstance(result, Study):
        picture = _picture(figures.study(result.summary, lang))
        tables = [campaigns.bias_table(result.summary)]
        return {"main_picture": picture, "main_tables": tables, "fitted": result.summary}
    parts = {
        "responses": [runs.response_table(result, run) for run in result[:_MOST_RUNS]],
        "more_runs": len(result) > _MOST_RUNS,
        "energies": runs.energy_table(result),
        "numerics": runs.numerics_table(result),
        "history_picture": _picture(figures.histories(result, lang)),
    }
    if isinstance(result, Verification):
        return parts | _verification_parts(result, lang)
    return parts | {
        "main_picture": _picture(figures.single(plots.drift_profile, result, lang=lang))
    }


def report_html(result: Runs, lang: str = "en") -> str:
    """Return the report of a verification, of plain runs, or of a campaign."""
    pages = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    pages.filters["figure"] = figure
    template = Path(__file__).with_name("report.html.jinja").read_text(encoding="utf-8")
    spectra = [spectrum(record) for record in result.records[:_MOST_RUNS]]
    return pages.from_string(template).render(
        **_parts(result, lang),
        t=partial(say, lang=lang),
        lang=lang,
        version=__version__,
        result=result,
        building=result.building,
        model=energy.model_table(result.building),
        records=records.measures_table([measures(record) for record in result.records]),
        records_picture=_picture(figures.records(result.records[:6], lang)),
        spectra_picture=_picture(
            figures.single(plots.spectra, spectra, site=result.building, lang=lang)
        ),
    )
