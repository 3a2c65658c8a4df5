"""Tables of campaigns."""

import numpy as np

from ...studies.ida import MEASURES, IdaSummary
from ...studies.study import StudySummary
from .table import Page, Table, figure

_MOST_ROWS = 40


def intensity_heading(measure: str) -> str:
    """Return the name and unit of an intensity measure."""
    name = {"scale": "scale", "pgv": "PGV", "sa": "pSa(T1)", "ve": "VE(T1)"}[measure]
    return f"{name} [{MEASURES[measure]}]" if MEASURES[measure] else name


def ida_tables(summary: IdaSummary) -> list[Table]:
    """Return the percentile curves and the fragilities."""
    count, heading = len(summary.intensities), intensity_heading(summary.measure)
    rows = np.linspace(0, count - 1, min(count, _MOST_ROWS)).round().astype(int)
    curves = Table("Largest drift angle").add(heading, summary.intensities[rows])
    for percent in (16, 50, 84):
        angles = getattr(summary, f"angle_{percent}")[rows]
        curves.add(
            f"{percent} % [rad]", ["collapse" if np.isinf(a) else f"{a:.5f}" for a in angles]
        )
    curves.add("collapsed", summary.collapsed_share[rows], ".0%")
    fits = summary.fragilities
    fragilities = Table("Fragilities").add("limit", [fit.limit for fit in fits])
    fragilities.of(
        fits, ("records reaching it", "reached", ""), (f"median {heading}", "median", "")
    )
    return [curves, fragilities.of(fits, ("dispersion", "dispersion", ".3f"))]


def ida_page(summary: IdaSummary) -> Page:
    """Return the tables, and the energy method's intensity beside them."""
    page: Page = [*ida_tables(summary)]
    if any(fit.reached and np.isnan(fit.median) for fit in summary.fragilities):
        page.append("A fragility without a median needs more records, or finer intensities.")
    if np.isfinite(summary.energy_method_intensity):
        page.append(
            f"By the energy method the building fails at {intensity_heading(summary.measure)} = "
            f"{figure(summary.energy_method_intensity)}, the median over the records."
        )
    return page


def bias_table(summary: StudySummary) -> Table:
    """Return the bias of each group of runs."""
    groups = summary.groups
    table = Table("Drift over prediction").name("parameter", [g.parameter for g in groups])
    return table.name("value", [group.value for group in groups]).of(
        groups,
        ("runs", "runs", ""),
        ("collapses", "collapses", ""),
        ("bias", "bias", ".2f"),
        ("scatter", "scatter", ".2f"),
        ("unsafe runs", "unsafe_share", ".0%"),
        ("worst storey's bias", "worst_bias", ".2f"),
        *((factor, factor, ".2f") for factor in ("input", "distribution", "cycles")),
    )


def study_page(summary: StudySummary) -> Page:
    """Return the bias by parameter, and the refitted constants."""
    return [
        bias_table(summary),
        "Bias is a geometric mean, and scatter the standard deviation of the logarithm. The three "
        "factors are those of each run's worst storey.",
        f"Fitted to the runs of {summary.buildings} buildings: concentration n = "
        f"{figure(summary.concentration)}, sNe = {figure(summary.cycle_factor, '.2f')}.",
    ]
