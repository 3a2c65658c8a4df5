"""The two ends of a run of a building that bends: setting it at rest, and what is observed of it.

Each function here follows its namesake for shear buildings, and mends what bending changes.
"""

from ..layout import BuildingJob, Histories, Models, StoreyResult, Totals
from ..simd.compiler import inlined, inner
from ..simd.structs import Array
from .state import Bend

_RIGID = 1e100


@inlined
def _start_bend(
    bend: Bend, lane: int, mass: float, stiffness: float, dashpot: float, step: float
) -> None:
    bend.mass[lane], bend.inertia[lane] = mass, mass / (step * step)
    bend.stiffness[lane], bend.dashpot[lane] = stiffness, dashpot / step
    bend.rigidity[lane] = stiffness + 2 * dashpot / step if stiffness else _RIGID
    bend.drift[lane] = bend.displacement[lane] = bend.velocity[lane] = bend.acceleration[lane] = 0.0
    bend.shear_velocity[lane] = bend.angle[lane] = bend.angle_velocity[lane] = 0.0
    bend.peak_drift[lane] = bend.peak_displacement[lane] = 0.0


@inner
def start_bending(bends: Array[Bend], models: Models, lane: int, job: BuildingJob) -> None:
    """Set a lane's soil and bending springs at rest."""
    soil, given, step = bends[0], models.soils[job.model], job.step
    _start_bend(soil, lane, given.mass, given.rocking_stiffness, given.rocking_dashpot, step)
    soil.sway_stiffness[lane], soil.sway_dashpot[lane] = (
        given.sway_stiffness,
        given.sway_dashpot / step,
    )
    sway = given.sway_stiffness + 2 * given.sway_dashpot / step
    soil.sway_rigidity[lane] = sway if given.sway_stiffness else _RIGID
    for i in range(len(bends) - 2):
        bend, storey = bends[i + 1], models.storeys[job.model, i]
        _start_bend(bend, lane, storey.mass, storey.bending_stiffness, storey.bending_dashpot, step)
        bend.half_height[lane] = storey.height / 2


@inlined
def _kinetic_energy(bends: Array[Bend], lane: int) -> float:
    energy = 0.0
    for i in range(len(bends) - 1):
        energy += 0.5 * bends[i].inertia[lane] * bends[i].velocity[lane] ** 2
    return energy


@inner
def note_bending_history(
    bends: Array[Bend], lane: int, kept: Histories, row: int, step: float
) -> None:
    """Put the whole drifts and the floors' own motion in a row of the histories."""
    kept.kinetic[row] = _kinetic_energy(bends, lane)
    for i in range(len(bends) - 2):
        kept.shear_drift[row, i], kept.drift[row, i] = kept.drift[row, i], bends[i + 1].drift[lane]
        kept.velocity[row, i] = bends[i + 1].velocity[lane] / step


@inlined
def watch_bending(bends: Array[Bend], lane: int) -> None:
    """Start the peaks of a lane's whole drifts again."""
    for i in range(len(bends)):
        bends[i].peak_drift[lane] = abs(bends[i].drift[lane])


@inner
def note_bending(
    bends: Array[Bend], lane: int, totals: Totals, results: Array[StoreyResult]
) -> None:
    """Put the whole drifts, and the energy of bending and of the soil, in a lane's results."""
    totals.kinetic = _kinetic_energy(bends, lane)
    totals.elastic = 0.5 * bends[0].sway_stiffness[lane] * bends[0].drift[lane] ** 2
    for i in range(len(bends) - 1):
        totals.elastic += 0.5 * bends[i].stiffness[lane] * bends[i].angle[lane] ** 2
    for i in range(len(results)):
        bend, result = bends[i + 1], results[i]
        result.peak_shear_drift, result.peak_drift = result.peak_drift, bend.peak_drift[lane]
        result.final_drift, result.peak_displacement = (
            bend.drift[lane],
            bend.peak_displacement[lane],
        )
