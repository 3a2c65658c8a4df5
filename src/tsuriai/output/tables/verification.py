"""Tables of time histories beside the closed form."""

import numpy as np

from ...base.phrases import Phrase, joined
from ...base.results import FloatArray, IntArray
from ...response.runs import RunBatch
from ...structure.building import Building
from ...structure.kinds import angle_heights
from ...verification.comparison import VerifiedRun
from ...verification.factors import Factors
from ...verification.verify import Verification, verdict_of
from .closed_form import wording_of
from .events import events_tables
from .frames import ends_tables
from .runs import (
    WORST_ROWS,
    heading,
    isolator_drifts,
    largest_angles,
    numerics_line,
    numerics_table,
    record_names,
    records_table,
    run_title,
    within_screen,
    worst_runs,
)
from .screen import WIDTH, shortened
from .table import MM, Page, Table, angle, figure, storey_table

JUMP_NOTE = (
    "The method's drifts jump at Es = 0, and that jump is part of a factor in {count:,} of the "
    "runs."
)
_WORST_ENDS = 3
_NOTE_LINES = 2  # left free on the screen, for notes on standard error


def _with_factors(table: Table, factors: Factors) -> Table:
    for name, values in factors.by_name().items():
        table.add(name, values, ".2f")
    return table


def _with_angles(drifts: FloatArray, height: FloatArray) -> list[str | None]:
    """Return drifts in mm, each beside its angle."""
    angles = [angle(item) or "" for item in drifts / height]
    width = max(map(len, angles))
    return [
        f"{MM * drift:.1f} {own:<{width}}" if np.isfinite(drift) else None
        for drift, own in zip(drifts, angles, strict=True)
    ]


def _pairs(predicted: FloatArray, found: FloatArray) -> list[str | None]:
    return [
        None if np.isnan(own) else f"{_usage(code)}/{_usage(own)}"
        for code, own in zip(predicted, found, strict=True)
    ]


def _usage(usage: float) -> str:
    return figure(usage, ".2f" if usage < 10 else ".0f")


def _end_damage(batch: RunBatch, rows: IntArray | slice, axis: int) -> list[str]:
    """Return the largest Miner's sums, marked where an end without a fatigue curve yields."""
    damage = np.fmax.reduce(np.fmax(batch.beam_damage, batch.column_damage)[rows], axis=axis)
    unjudged = np.isinf(np.fmax.reduce(batch.usage.member_damage[rows], axis=axis))
    return [
        figure(own, ".2f") + "?" * int(mark) for own, mark in zip(damage, unjudged, strict=True)
    ]


def summary_table(result: Verification) -> Table:
    """Return each storey over all records: drifts, their ratio and its factors, and usages."""
    batch, summary, height = result.batch, result.summary, angle_heights(result.building)
    stood = batch.peak_drift[~batch.collapsed]
    mean = stood.mean(axis=0) if len(stood) else np.full(len(height), np.nan)
    title = "All records together"
    if np.isfinite([batch.frame_usage, batch.damper_usage]).any():
        title = "All records together (usage: predicted/largest of any run)"
    table = storey_table(title, result.building)
    table.add("predicted [mm, rad]", _with_angles(batch.predicted_drift[0], height))
    table.add("mean run [mm, rad]", _with_angles(mean, height))
    _with_factors(table.add("ratio", summary.mean_ratio, ".2f"), summary.factors)
    for name, predicted, found in (
        ("frame's usage", batch.predicted_frame_usage, batch.frame_usage),
        ("damper's usage", batch.predicted_damper_usage, batch.damper_usage),
    ):
        table.add(name, _pairs(predicted[0], np.fmax.reduce(found, axis=0)))
    if summary.members:
        limit = result.energy_method.limit_drift
        table.add("drift's usage", batch.peak_drift.max(axis=0) / limit, ".2f")
        return table.add("end's damage", _end_damage(batch, np.s_[:], axis=0))
    table.add("drift's usage", np.fmax.reduce(batch.usage.drift), ".2f")
    return table.add("ductility", np.fmax.reduce(batch.ductility), ".2f")


def scatter_table(result: Verification) -> Table:
    """Return how far the ratio scatters in each storey."""
    summary = result.summary
    return (
        storey_table("Scatter of the ratio", result.building)
        .add("mean ratio", summary.mean_ratio, ".2f")
        .add("scatter", summary.ratio_scatter, ".2f")
        .add("largest ratio", summary.largest_ratio, ".2f")
    )


def worst_table(result: Verification, rows: IntArray, *, whole_names: bool = False) -> Table:
    """Return a line for each of the worst runs, with the largest value of any storey."""
    batch = result.batch
    outcomes = np.where(batch.collapsed, "COLLAPSE", np.where(batch.within_limits, "OK", "NG"))
    storey_limits = np.where(batch.within_storey_limits, "within", "exceeded")
    return (
        records_table(result, rows, whole_names=whole_names)
        .add("level", batch.level[rows], ".2f")
        .add("drift angle", map(angle, largest_angles(result)[rows]))
        .add("isolator [mm]", isolator_drifts(result, rows), ".1f")
        .add("ratio", np.fmax.reduce(batch.drift_ratio[rows], axis=1), ".2f")
        .add("frame usage", np.fmax.reduce(batch.frame_usage[rows], axis=1), ".2f")
        .add("damper usage", np.fmax.reduce(batch.damper_usage[rows], axis=1), ".2f")
        .words("storey limits", storey_limits[rows] if result.summary.members else [None])
        .add("end's damage", _end_damage(batch, rows, axis=1))
        .words("verdict", outcomes[rows])
    )


def comparison_table(run: VerifiedRun, building: Building) -> Table:
    """Return one run beside the prediction."""
    table, height = storey_table(run_title(run, building), building), angle_heights(building)
    table.add("predicted [mm]", MM * run.predicted_drift, ".1f")
    table.add("run [mm]", MM * run.peak_drift, ".1f")
    table.add("drift angle", map(angle, run.peak_drift / height))
    return (
        _with_factors(table.add("ratio", run.drift_ratio, ".2f"), run.factors)
        .add("ductility", run.ductility, ".2f")
        .add("drift's usage", run.usage.drift, ".2f")
        .add("frame usage", run.frame_usage, ".2f")
        .add("damper usage", run.damper_usage, ".2f")
        .add("predicted damper η", run.predicted_damper_eta, ".1f")
        .add("run's damper η", run.damper_eta, ".1f")
    )


def inputs_table(result: Verification, rows: IntArray) -> Table:
    """Return what some records brought."""
    batch = result.batch
    in_input, in_cycles = batch.crosses_jump[rows], batch.cycles_cross_jump[rows] == 1
    jumps = np.array([None, "input", "cycles", "both"])[in_input + 2 * in_cycles]
    return (
        Table("What each record brought")
        .name("record", record_names(result, rows))
        .add("level", batch.level[rows], ".2f")
        .add("VE [m/s]", batch.ve[rows], ".2f")
        .add("ED [kN·m]", batch.energy.damage[rows], ",.0f")
        .add("ED over code's", batch.damage_ratio[rows], ".2f")
        .add("VE/Sv", batch.ve_over_sv[rows], ".2f")
        .add("cycle factor", batch.cycle_factor[rows], ".2f")
        .add("damper cycles N", batch.damper_cycles[rows], ".1f")
        .add("Akiyama's drift [mm]", MM * batch.energy_drift[rows], ".1f")
        .words("jump in", jumps)
        .verdicts(batch.within_limits[rows])
    )


def jumps_of(result: Verification) -> int:
    """Return the number of runs in which the method's own jump is part of a factor."""
    return int((result.batch.crosses_jump | (result.batch.cycles_cross_jump == 1)).sum())


def _details(result: Verification) -> Page:
    rows = np.arange(len(result))
    return [
        wording_of(result.energy_method).verdict(),
        scatter_table(result),
        *(comparison_table(run, result.building) for run in result),
        inputs_table(result, rows),
        *events_tables(result, rows),
        numerics_table(result, rows),
    ]


def verification_page(result: Verification, *, details: bool = False) -> Page:
    """Return the verdict, the storeys and the worst records; with `details`, every run too.

    Fewer of the worst records are shown where that keeps the page to one screen.
    """
    wording = wording_of(result.energy_method)
    notes = wording.factors_note
    if result.summary.members and result.summary.members.unjudged:
        notes = joined([notes, Phrase("? marks where an end without a fatigue curve yields.")])
    if jumps := jumps_of(result):
        notes = joined([notes, Phrase(JUMP_NOTE, count=jumps)])
    worst = worst_runs(result, WORST_ROWS)
    record = result.summary.worst_record or "\0"
    verdict = str(joined(verdict_of(result).phrases(), "\n"))
    top: Page = [
        joined([heading(result), wording.heading()], "\n"),
        verdict.replace(record, shortened(record, WIDTH // 2)),
        *ends_tables(result, None if details else _WORST_ENDS),
        summary_table(result),
    ]
    if details:
        return [*top, worst_table(result, worst), notes, *_details(result)]
    closing = joined([notes, numerics_line(result)])
    return within_screen(
        result, lambda rows: [*top, worst_table(result, rows), closing], spare=_NOTE_LINES
    )
