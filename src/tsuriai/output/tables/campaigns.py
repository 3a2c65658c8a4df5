"""Tables of campaigns."""

import re

import numpy as np

from ...base.phrases import Phrase
from ...base.results import FloatArray, IntArray
from ...studies.bias import Bias
from ...studies.ida import IdaSummary, IsolationCurves
from ...studies.intensities import MEASURES
from ...studies.study import StudySummary, doubts_of_fit
from .table import MM, Page, Table, angle, figure

_COLLAPSE = Phrase("collapse")
_MOST_ROWS = 25
_FAIR_LEVELS = 0.8, 1.25


def intensity_heading(measure: str) -> str:
    """Return the name and unit of an intensity measure."""
    about = MEASURES[measure]
    return f"{about.symbol} [{about.unit}]" if about.unit else about.symbol


def _shown_rows(summary: IdaSummary) -> IntArray:
    count = len(summary.intensities)
    return np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int)


def _angle_cells(angles: FloatArray) -> list[Phrase | str]:
    return [_COLLAPSE if np.isinf(a) else f"{a:.5f} {angle(a) or '':<6}" for a in angles]


def _curves_table(summary: IdaSummary) -> Table:
    rows = _shown_rows(summary)
    title = (
        "Largest drift angle above the isolators" if summary.isolation else "Largest drift angle"
    )
    table = Table(title).add(intensity_heading(summary.measure), summary.intensities[rows])
    for percent, angles in summary.percentiles.items():
        table.add(f"{percent} % [rad]", _angle_cells(angles[rows]))
    return table.add("collapsed", summary.collapsed_share[rows], ".0%")


def _isolation_table(summary: IdaSummary, isolation: IsolationCurves) -> Table:
    rows = _shown_rows(summary)
    drifts = [_COLLAPSE if np.isinf(d) else f"{MM * d:.0f}" for d in isolation.drift[rows]]
    return (
        Table("Median drift of the isolators")
        .add(intensity_heading(summary.measure), summary.intensities[rows])
        .add("time history [mm]", drifts)
        .add("Notification 2009 [mm]", MM * isolation.code_drift[rows], ".0f")
        .add("energy balance [mm]", MM * isolation.energy_drift[rows], ".0f")
    )


def _fragility_table(summary: IdaSummary) -> Table:
    fits = summary.fragilities
    return (
        Table("Fragilities")
        .words("limit", [fit.limit for fit in fits])
        .add("records reaching it", [fit.reached for fit in fits])
        .add(f"median {intensity_heading(summary.measure)}", [fit.median for fit in fits])
        .add("dispersion", [fit.dispersion for fit in fits], ".3f")
    )


def ida_tables(summary: IdaSummary) -> list[Table]:
    """Return the percentile curves, the isolators' drifts and the fragilities."""
    isolation = [_isolation_table(summary, summary.isolation)] if summary.isolation else []
    return [_curves_table(summary), *isolation, _fragility_table(summary)]


def _at(summary: IdaSummary, intensity: float) -> Phrase:
    about = MEASURES[summary.measure]
    return Phrase(
        "{a} = {b}", a=Phrase(about.symbol), b=f"{figure(intensity)} {about.unit}".strip()
    )


def ida_remarks(summary: IdaSummary) -> list[Phrase]:
    """Return the sentences that go with an IDA's tables."""
    remarks = []
    if len(summary.intensities) > _MOST_ROWS:
        template = "The table shows {shown} of the {count:,} intensities."
        remarks.append(Phrase(template, shown=_MOST_ROWS, count=len(summary.intensities)))
    if any(fit.reached and np.isnan(fit.median) for fit in summary.fragilities):
        template = "A fragility without a median needs more records, or finer intensities."
        remarks.append(Phrase(template))
    if fitted := [fit for fit in summary.fragilities if np.isfinite(fit.median)]:
        first = min(fitted, key=lambda fit: fit.median)
        template = "In the runs, half of the records reach the first limit ({limit}) at {at}."
        remarks.append(Phrase(template, limit=Phrase(first.limit), at=_at(summary, first.median)))
    if np.isfinite(summary.energy_method_intensity):
        remarks.append(
            Phrase(
                "By {method} the building fails at {at}: there the median record's level equals "
                "the margin.",
                method=Phrase("Notification 2009" if summary.isolation else "the energy method"),
                at=_at(summary, summary.energy_method_intensity),
            )
        )
    return remarks


def ida_page(summary: IdaSummary) -> Page:
    """Return the tables, and the closed form's intensity beside them."""
    return [*ida_tables(summary), *ida_remarks(summary)]


def group_names(group: Bias) -> tuple[str, str]:
    """Return a group's parameter and its value or range, in the language being shown."""
    if group.parameter == "all":
        return str(Phrase("all")), ""
    ends = re.fullmatch(r"([\d.e+-]+) to ([\d.e+-]+)", group.value)
    words = "{low:.3g} to {high:.3g}"
    span = ends and str(Phrase(words, low=float(ends[1]), high=float(ends[2])))
    return group.parameter, span or group.value


def bias_table(summary: StudySummary) -> Table:
    """Return the bias of each group of runs."""
    groups = summary.groups
    parameters, values = zip(*map(group_names, groups), strict=True)
    return (
        Table("Drift over prediction")
        .name("parameter", parameters)
        .name("value", values)
        .add("runs", [group.runs for group in groups])
        .add("collapses", [group.collapses or None for group in groups])
        .add("breaks", [group.breaks for group in groups])
        .add("level", [group.level for group in groups], ".2f")
        .add("bias", [group.bias for group in groups], ".2f")
        .add("scatter", [group.scatter for group in groups], ".2f")
        .add("unsafe runs", [group.unsafe_share for group in groups], ".0%")
        .add("worst storey's bias", [group.worst_bias for group in groups], ".2f")
        .add("input", [group.input for group in groups], ".2f")
        .add("distribution", [group.distribution for group in groups], ".2f")
        .add("cycles", [group.cycles for group in groups], ".2f")
    )


def study_outcome(summary: StudySummary) -> Phrase:
    """Return the first row of a study's table as a sentence."""
    return Phrase(
        "Over all {it.runs:,} runs, of which {it.collapses:,} collapse, the drift is "
        "{it.bias:.2f} times the prediction, and {it.worst_bias:.2f} times in the worst storey. "
        "The prediction is on the unsafe side in {it.unsafe_share:.0%} of them.",
        it=summary.groups[0],
    )


def study_remarks(summary: StudySummary) -> list[Phrase]:
    """Return the sentences that go with a study's table: its key, the level, and the fit."""
    key = Phrase(
        "Of {count:,} buildings. Bias is a geometric mean over the runs that stood, "
        "and scatter the standard deviation of its logarithm. The three factors are those of each "
        "run's worst storey.",
        count=summary.buildings,
    )
    remarks, level = [key], summary.groups[0].level
    if level < _FAIR_LEVELS[0] or level > _FAIR_LEVELS[1]:
        remarks.append(
            Phrase(
                "The records are {level:.2f} times as strong as the design earthquake, and that is "
                "part of the bias. For a fair test, give them match = true.",
                level=level,
            )
        )
    if np.isfinite(summary.cycle_factor):
        remarks.append(
            Phrase(
                "Fitted to the runs in which a frame yields ({fitted} of {runs:,}): concentration "
                "n = {n}, sNe = {cycles:.2f}.",
                fitted=figure(summary.fitted_runs, ","),
                runs=summary.groups[0].runs,
                n=figure(summary.concentration),
                cycles=summary.cycle_factor,
            )
        )
    return [*remarks, *doubts_of_fit(summary)]


def study_page(summary: StudySummary) -> Page:
    """Return the bias by parameter, and the fitted constants."""
    return [bias_table(summary), *study_remarks(summary)]
