"""Tables of time histories, alone and beside the energy method."""

import numpy as np

from ...motion.record import label
from ...response.runs import Response, Runs
from ...structure.building import heights
from ...verification.comparison import Factors, VerifiedRun
from ...verification.verify import Verification
from .energy import balance_lines, verdict_line
from .table import MM, Page, Table, figure, storey_table

FACTORS_NOTE = (
    "ratio = run / predicted = input × distribution × cycles. Above 1, the record brought more "
    "energy than the code's (input), more of it went to this storey (distribution), or it came "
    "in fewer cycles (cycles)."
)
ELASTIC_NOTE = (
    "Where a frame stays elastic, its cycles factor is 1 by definition, and distribution then also "
    "holds the effect of fewer cycles in the dampers."
)
JUMP_NOTE = (
    "Where 'across jump' says yes, the run's energy and the code's lie on different sides of "
    "Es = 0, and the method's own jump there is part of the input factor."
)


def run_name(run: Response) -> str:
    """Return a run's record, component and scale."""
    return f"{label(run.record, run.component)} × {run.scale:.4g}"


def _title(run: Response) -> str:
    if not run.collapsed:
        return run_name(run)
    return (
        f"{run_name(run)}: COLLAPSE of storey {run.collapse_storey} at {run.collapse_time:.2f} s; "
        "the values are those at that moment"
    )


def _record_table(title: str, runs: Runs) -> Table:
    return Table(title).name("record", map(label, runs.column("record"), runs.column("component")))


def energy_table(runs: Runs) -> Table:
    """Return each run's energy account."""
    table = _record_table("Energy at the end of each run", runs).add("scale", runs.batch.scale)
    for key in ("input", "kinetic", "damping", "recoverable", "plastic", "damage"):
        table.add(f"{key} energy [kN·m]", runs.column(f"energy/{key}"), ",.1f")
    return table.add("VE [m/s]", runs.batch.ve, ".3f")


def numerics_table(runs: Runs) -> Table:
    """Return each run's step and errors."""
    table = _record_table("Numerical checks", runs).add("step [s]", runs.batch.step)
    table.add("balance error", runs.batch.energy.balance_error, ".0e")
    if isinstance(runs, Verification):
        table.add("step error", runs.batch.step_error, ".2%")
    return table.add("collapse [s]", runs.batch.collapse_time, ".2f")


def response_table(runs: Runs, run: Response) -> Table:
    """Return one run's storeys."""
    angles = [
        f"1/{1 / a:,.0f}" if a > 1e-9 else None for a in run.peak_drift / heights(runs.building)
    ]
    return (
        storey_table(_title(run), len(run.peak_drift))
        .add("peak drift [mm]", MM * run.peak_drift, ".2f")
        .add("drift angle", angles)
        .add("residual drift [mm]", MM * run.residual_drift, ".2f")
        .add("peak shear [kN]", run.peak_shear)
        .add("peak acceleration [m/s²]", run.peak_acceleration, ".2f")
        .add("frame η", run.frame_eta, ".2f")
        .add("damper η", run.damper_eta, ".1f")
        .add("equivalent cycles", run.cycles, ".2f")
    )


def _heading(runs: Runs) -> str:
    periods = ", ".join(f"{period:.3f}" for period in runs.periods[:3])
    damping = runs.building.damping
    return (
        f"{runs.building.name}\nPeriods {periods} s; {100 * damping.ratio:g} % {damping.model} "
        f"damping; P-delta {'on' if runs.building.p_delta else 'off'}; β = 1/{1 / runs.beta:.0f}"
    )


def runs_page(runs: Runs) -> Page:
    """Return every run, then the energies and the checks."""
    tables = [response_table(runs, run) for run in runs]
    return [_heading(runs), *tables, energy_table(runs), numerics_table(runs)]


def _with_factors(table: Table, factors: Factors) -> Table:
    for key in ("input", "distribution", "cycles"):
        table.add(key, getattr(factors, key), ".2f")
    return table


def comparison_table(run: VerifiedRun) -> Table:
    """Return one run beside the prediction."""
    table = storey_table(_title(run), len(run.peak_drift))
    table.add("predicted [mm]", MM * run.predicted_drift, ".1f")
    table.add("run [mm]", MM * run.peak_drift, ".1f").add("ratio", run.drift_ratio, ".2f")
    _with_factors(table, run.factors).add("predicted damper η", run.predicted_damper_eta, ".1f")
    return table.add("run's damper η", run.damper_eta, ".1f")


def inputs_table(result: Verification) -> Table:
    """Return what each record brought."""
    table = _record_table("What each record brought", result)
    for heading, key, spec in (
        ("VE [m/s]", "ve", ".2f"),
        ("ED [kN·m]", "energy/damage", ",.0f"),
        ("ED over code's", "damage_ratio", ".2f"),
        ("VE/Sv", "ve_over_sv", ".2f"),
        ("cycle factor", "cycle_factor", ".2f"),
        ("across jump", "crosses_jump", ""),
        ("within limits", "within_limits", ""),
    ):
        table.add(heading, result.column(key), spec)
    return table


def summary_table(result: Verification) -> Table:
    """Return each storey's ratio over all records."""
    summary, predicted = result.summary, result.energy_method.peak_drift
    table = storey_table("All records together", len(predicted))
    table.add("predicted [mm]", MM * predicted, ".1f")
    table.add("mean run [mm]", MM * predicted * summary.mean_ratio, ".1f")
    table.add("mean ratio", summary.mean_ratio, ".2f").add("scatter", summary.ratio_scatter, ".2f")
    return _with_factors(table.add("largest ratio", summary.largest_ratio, ".2f"), summary.factors)


def verification_page(result: Verification) -> Page:
    """Return every comparison, ending with the summary and its sentence."""
    summary, method = result.summary, result.energy_method
    page: Page = [
        f"{_heading(result)}\n{balance_lines(method)}\n{verdict_line(method)}",
        FACTORS_NOTE,
    ]
    page += [*map(comparison_table, result.runs), inputs_table(result)]
    page += [ELASTIC_NOTE] if np.isnan(result.batch.cycles).any() else []
    page += [JUMP_NOTE] if result.batch.crosses_jump.any() else []
    page += [numerics_table(result), summary_table(result)]
    if np.isfinite(summary.mean):
        page.append(
            f"Over all storeys the ratio is {summary.mean:.2f}, with a scatter of "
            f"{figure(summary.scatter, '.2f')}; the worst storey is {summary.worst_storey}."
        )
    return [*page, summary.sentence]
