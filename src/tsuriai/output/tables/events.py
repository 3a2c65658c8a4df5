"""The table of the events of sequences."""

import numpy as np

from ...base.results import IntArray
from ...motion.record import label
from ...response.building_runs import Runs
from ...structure.arrays import isolation_index
from ...structure.kinds import angle_heights
from .screen import shortened
from .table import MM, Table, angle

_NAME_WIDTH = 26


def events_tables(runs: Runs, rows: IntArray) -> list[Table]:
    """Return a line for each event of some runs, or no table if none of them is a sequence."""
    events, height = runs.batch.events, angle_heights(runs.building)
    run, event = np.nonzero(np.isfinite(events.energy.input[rows]))
    if not len(run):
        return []
    at, isolators = (rows[run], event), isolation_index(runs.building)
    records = [runs.records[index] for index in runs.batch.record_index[at[0]]]
    names = [shortened(label(record.name, record.component), _NAME_WIDTH) for record in records]
    table = Table("The events of each sequence").name("record", names).add("event", event + 1)
    table.add("start [s]", events.start[at], ".1f")
    table.add("drift angle", map(angle, np.fmax.reduce(events.peak_drift[at] / height, axis=1)))
    if isolators is not None:
        table.add("isolator [mm]", MM * events.peak_drift[at][:, isolators], ".1f")
    residual = np.fmax.reduce(np.abs(events.residual_drift[at]), axis=1)
    table.add("residual drift [mm]", MM * residual, ".1f")
    table.add("input energy [kN·m]", events.energy.input[at], ",.1f")
    return [table.add("plastic energy [kN·m]", events.energy.plastic[at], ",.1f")]
