"""Tables of time histories."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...base.batches import column_at, declarations
from ...base.phrases import Phrase, joined, verbatim
from ...base.results import FloatArray, IntArray
from ...motion.record import label
from ...response.building_runs import Runs
from ...response.floor_spectra import FloorSpectra
from ...response.runs import Energy, Response, RunBatch
from ...structure.arrays import isolation_index
from ...structure.building import Building
from ...structure.kinds import angle_heights, largest_drift_angle
from ...structure.storey_names import storey_called, storey_names
from .events import events_tables
from .frames import WORST_ENDS, ends_tables
from .outcome import outcome
from .screen import HEIGHT, lines_of, shortened, side_by_side
from .table import MM, Message, Page, Table, angle, figure, storey_table

WORST_ROWS = 5
NAME_WIDTH = 30
_CYCLES_SHOWN_FROM = 1.1  # a ductility; short of it, they are divided by next to nothing
_MOST_STOREYS_ON_A_SCREEN = 9


def record_names(runs: Runs, rows: IntArray | None = None) -> list[str]:
    """Return the record of each run, or of some."""
    indices = runs.batch.record_index if rows is None else runs.batch.record_index[rows]
    return [label(runs.records[index].name, runs.records[index].component) for index in indices]


def records_table(runs: Runs, rows: IntArray, *, whole_names: bool) -> Table:
    """Start a table with a row for each of some runs, the worst first."""
    names = [
        name if whole_names else shortened(name, NAME_WIDTH) for name in record_names(runs, rows)
    ]
    is_all = whole_names and len(rows) == len(runs)
    return Table("Every record, the worst first" if is_all else "The worst records").name(
        "record", names
    )


def run_title(run: Response, building: Building) -> Phrase:
    """Return a run's record and scale, and its collapse if there is one."""
    name = f"{label(run.record, run.component)} × {run.scale:.4g}"
    if not run.collapsed:
        return verbatim(name)
    return Phrase(
        "{name}: COLLAPSE of {storey} at {time:.2f} s; the values are those at that moment",
        name=name,
        storey=storey_called(building, run.collapse_storey or 1),
        time=run.collapse_time,
    )


def isolator_drifts(runs: Runs, rows: IntArray) -> FloatArray:
    """Return some runs' peak drift of the isolation storey in mm, or NaN without one."""
    index = isolation_index(runs.building)
    return np.full(len(rows), np.nan) if index is None else MM * runs.batch.peak_drift[rows, index]


def largest_angles(runs: Runs) -> FloatArray:
    """Return each run's largest drift angle."""
    return largest_drift_angle(runs.building, runs.batch.peak_drift)


def _largest_usages(by_storey: FloatArray) -> list[str]:
    """Return each run's largest usage, with words where an end has no fatigue curve."""
    largest = np.fmax.reduce(by_storey, axis=1)
    return [figure(Phrase("no curve")) if np.isinf(own) else figure(own, ".2f") for own in largest]


def worst_runs(runs: Runs, count: int) -> IntArray:
    """Return the worst runs' places: collapses first, then by usage, then by drift angle."""
    severity = np.fmax.reduce(runs.batch.usage.largest(), axis=1)
    order = np.lexsort((largest_angles(runs), np.nan_to_num(severity), runs.batch.collapsed))
    return order[::-1][:count]


def energy_table(runs: Runs, rows: IntArray) -> Table:
    """Return some runs' energy accounts."""
    table = Table("Energy at the end of each run").name("record", record_names(runs, rows))
    table.add("scale", runs.batch.scale[rows])
    for name, declaration in declarations(Energy).items():
        values = column_at(runs.batch.energy, name)[rows]
        if name != "viscous_devices":
            table.declared(name, replace(declaration, heading=f"{name} energy"), values)
        elif np.nan_to_num(values).any():
            table.declared(name, replace(declaration, heading="viscous devices' work"), values)
    return table.add("VE [m/s]", runs.batch.ve[rows], ".3f")


def numerics_table(runs: Runs, rows: IntArray) -> Table:
    """Return some runs' steps and errors."""
    batch = runs.batch
    return (
        Table("Numerical checks")
        .name("record", record_names(runs, rows))
        .add("step [s]", batch.step[rows])
        .add("balance error", batch.energy.balance_error[rows], ".0e")
        .add("step error", batch.step_error[rows], ".2%")
        .add("collapse [s]", batch.collapse_time[rows], ".2f")
    )


def numerics_line(runs: Runs) -> Phrase:
    """Return the steps and the largest errors of all runs."""
    batch = runs.batch
    low, high = batch.step.min(), batch.step.max()
    steps = Phrase("{low:.3g} to {high:.3g}" if low < high else "{low:.3g}", low=low, high=high)
    errors = [Phrase("balance error {error:.0e}", error=batch.energy.balance_error.max())]
    if np.isfinite(batch.step_error).any():
        errors.append(Phrase("step error {error:.1%}", error=np.nanmax(batch.step_error)))
    words = "Step {steps} s; largest {errors}. --details prints every run."
    return Phrase(words, steps=steps, errors=joined(errors, ", "))


def response_table(runs: Runs, rows: IntArray, title: Message) -> Table:
    """Return, storey by storey, the value of largest size among some runs, or one run's own."""
    height = angle_heights(runs.building)
    table = storey_table(title, runs.building)
    for name, declaration in declarations(RunBatch).items():
        if declaration.by_storey and declaration.table is not None and name != "peak_shear_drift":
            values = column_at(runs.batch, name)[rows]
            if name == "cycles":
                values = np.where(runs.batch.ductility[rows] < _CYCLES_SHOWN_FROM, np.nan, values)
            largest = np.nan_to_num(np.abs(values), nan=-1).argmax(axis=0)
            values = values[largest, np.arange(len(height))]
            table.declared(name, declaration, values)
            if name == "damper_eta" and any(len(s.dampers) > 1 for s in runs.building.storeys):
                each = np.fmax.reduce(runs.batch.largest_damper_eta[rows])
                table.add("largest damper's η", each, ".1f")
            if name == "peak_drift":
                table.add("drift angle", map(angle, values / height))
                shear = runs.batch.peak_shear_drift[rows][largest, np.arange(len(height))]
                table.add("shear part [mm]", MM * shear, ".2f")
                table.add("bending part [mm]", MM * (values - shear), ".2f")
    return table


def envelope_table(runs: Runs) -> Table:
    """Return each storey's largest response to any record."""
    return response_table(runs, np.arange(len(runs)), "The largest of any record")


def worst_table(runs: Runs, rows: IntArray, *, whole_names: bool = False) -> Table:
    """Return a line for each of the worst runs."""
    batch, drifts = runs.batch, runs.batch.peak_drift[rows]
    storeys = np.nanargmax(drifts / angle_heights(runs.building), axis=1)
    return (
        records_table(runs, rows, whole_names=whole_names)
        .add("scale", batch.scale[rows])
        .add("drift angle", map(angle, largest_angles(runs)[rows]))
        .add("drift [mm]", MM * drifts[np.arange(len(rows)), storeys], ".1f")
        .add("storey", np.array(storey_names(runs.building))[storeys])
        .add("isolator [mm]", isolator_drifts(runs, rows), ".1f")
        .add("VE [m/s]", batch.ve[rows], ".2f")
        .add("ED [kN·m]", batch.energy.damage[rows], ",.0f")
        .add("usage", _largest_usages(batch.usage.largest()[rows]))
        .add("collapse [s]", batch.collapse_time[rows], ".2f")
    )


def heading(runs: Runs) -> Phrase:
    """Return the building's name, periods and settings."""
    building = runs.building
    settings = Phrase(
        "Periods {periods} s; {percent:g} % {damping}; {p_delta}; β = 1/{beta:.0f}",
        periods=", ".join(f"{period:.3f}" for period in runs.periods[:3]),
        percent=100 * building.damping.ratio,
        damping=Phrase(f"{building.damping.model} damping"),
        p_delta=Phrase("P-delta on" if building.p_delta else "P-delta off"),
        beta=1 / runs.beta,
    )
    kind = [Phrase("run as a moment frame")] * bool(building.moment_frame)
    return joined([shortened(building.name, 100), joined([settings, *kind], "; ")], "\n")


def within_screen(runs: Runs, page_with: Callable[[IntArray], Page], *, spare: int) -> Page:
    """Return the page with the worst runs, or with fewer to leave `spare` lines of a screen."""
    worst = worst_runs(runs, WORST_ROWS)
    excess = len(lines_of(page_with(worst))) + spare - HEIGHT
    if excess > 0 and len(runs.building.storeys) <= _MOST_STOREYS_ON_A_SCREEN:
        worst = worst[: max(len(worst) - excess, 1)]
    return page_with(worst)


def _every_run(runs: Runs, ends: int | None = WORST_ENDS) -> Page:
    page: Page = [joined([heading(runs), outcome(runs)], "\n"), *ends_tables(runs, ends)]
    for index, run in enumerate(runs):
        page += side_by_side(response_table(runs, np.array([index]), run_title(run, runs.building)))
    rows = np.arange(len(runs))
    page += events_tables(runs, rows)
    return [*page, *side_by_side(energy_table(runs, rows)), numerics_table(runs, rows)]


def runs_page(runs: Runs, *, details: bool = False) -> Page:
    """Return every run if they fit one screen or `details` asks; otherwise the largest values."""
    if details:
        return _every_run(runs, ends=None)
    if len(runs) <= WORST_ROWS and len(lines_of(page := _every_run(runs))) <= HEIGHT:
        return page
    top: Page = [joined([heading(runs), outcome(runs)], "\n"), *ends_tables(runs)]
    top += [*side_by_side(envelope_table(runs)), *events_tables(runs, worst_runs(runs, 1))]
    return within_screen(
        runs, lambda worst: [*top, worst_table(runs, worst), numerics_line(runs)], spare=0
    )


def floor_spectra_tables(spectra: list[FloorSpectra], building: Building) -> list[Table]:
    """Return each floor's Sa by period: the largest of any record."""
    if not spectra:
        return []
    largest = np.max([one.sa for one in spectra], axis=0)
    title = "Floor response spectra: Sa at {percent:g} % damping"
    if len(spectra) > 1:
        title = "Floor response spectra: Sa at {percent:g} % damping, the largest of any record"
    table = Table(Phrase(title, percent=100 * spectra[0].damping))
    table.add("period [s]", spectra[0].periods, ".3f")
    for number, row in enumerate(largest, 1):
        table.add(Phrase("{storey} [m/s²]", storey=storey_called(building, number)), row, ".2f")
    return side_by_side(table)
