"""Whether a record ends before a building has reached its peak."""

from collections.abc import Callable, Sequence

import numpy as np

from tsuriai_kernels.layout import FRAME

from ..base.results import FloatArray
from ..motion.record import Record, record_of
from ..structure.building import Building
from .assembly import assemble
from .endings import ends_quietly, still_swinging, warn_of_early_end
from .integration import Analyses, integrate
from .runs import RunBatch

_MOST_TRIED = 8  # of one record's runs
_FREE_PERIODS = 4  # first periods for which a building is left to swing
_RISE = 1.005  # of a peak drift


def _peak_follows(
    buildings: list[Building], record: Record, scale: FloatArray, step: float
) -> bool:
    """Return whether any building, under the record at its scale, peaks after the record's end."""
    seconds = _FREE_PERIODS * max(assemble(building).periods[0] for building in buildings)
    padded = np.pad(record.unscaled, (0, int(seconds / record.dt) + 1))
    records = [record_of(own, record.dt, record.name, None) for own in (record.unscaled, padded)]
    analyses = Analyses.of(buildings, records)
    analyses.scale[:] = np.repeat(scale, 2)
    peaks = integrate(analyses, step)[0].peak_drift
    return bool((peaks[1::2] > _RISE * peaks[::2]).any())


def _secant_stiffness(building: Building) -> FloatArray:
    """Return each storey's stiffness to its frame's yield point, or the initial one without it."""
    assembly = assemble(building)
    if building.planes and assembly.frame:
        return assembly.frame.members.storey_stiffness
    initial = (assembly.springs["stiffness"] * (assembly.springs["role"] == FRAME)).sum(axis=1)
    return np.fmin(assembly.yield_force[FRAME] / assembly.yield_drift[FRAME], initial)


def warn_if_cut_short(
    building: Building,
    records: Sequence[Record],
    runs: RunBatch,
    building_of: Callable[[int], Building] | None = None,
) -> None:
    """Warn of the records that end too early. `building_of` gives a run's own, if they differ.

    A run that ends in a wide swing is suspect. If the ground is quiet by then, it is run again with
    some free vibration, and is cleared unless that brings a new peak.
    """
    suspect = ~runs.collapsed & still_swinging(
        runs.energy,
        peak_shear=runs.peak_shear,
        peak_drift=runs.peak_drift,
        stiffness=_secant_stiffness(building),
        residual_drift=runs.residual_drift,
    )
    which, scale, step = runs.record_index, runs.scale, runs.step

    def is_cut(index: int) -> bool:
        rows = np.flatnonzero(suspect & (which == index))
        rows = rows[:: -(-len(rows) // _MOST_TRIED)]
        buildings = [building_of(row) if building_of else building for row in rows.tolist()]
        return not ends_quietly(records[index]) or _peak_follows(
            buildings, records[index], scale[rows], step[rows].min()
        )

    warn_of_early_end([records[index] for index in sorted(set(which[suspect])) if is_cut(index)])
