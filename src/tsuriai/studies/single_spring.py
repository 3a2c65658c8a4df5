"""Runs of one mass on one spring in the oscillators' kernel, which is three times as fast.

That kernel knows a unit mass and one ground motion for all its lanes. But a spring under a record
times s moves s times as far as the spring with 1/s of its strength under the record itself. So the
results are those of `integrate`, to rounding.
"""

import numpy as np

from tsuriai_kernels import layout
from tsuriai_kernels.simd.structs import Structs

from ..base.results import FloatArray
from ..response.assembly import Assembly, as_models, assemble, refuse_ambiguous_steps
from ..response.integration import Analyses
from ..response.jobs import dispatch, lay_out
from ..response.measuring import run_batch
from ..response.rule_checks import scales_with_strength
from ..response.runs import RunBatch
from ..structure.building import Building
from ..structure.stiffness import bends, network_of


def is_single_spring(building: Building) -> bool:
    """Return whether the building is one mass on one spring, with no P-delta or fatigue count."""
    storey, springs = building.storeys[0], building.storeys[0].springs()
    is_one_spring = len(building.storeys) == len(springs) == 1 and not storey.viscous_devices
    is_one_spring &= not (bends(building) or network_of(building))
    is_plain = is_one_spring and not (building.p_delta or springs[0].fatigue)
    return is_plain and scales_with_strength(springs[0])


def _with_unit_mass(assembly: Assembly) -> Structs:
    """Return the kernel's `Oscillator` that moves as the building does."""
    storey, spring = assembly.storeys[0], assembly.springs[0, 0]
    oscillator = layout.Oscillator.array(1)
    for name in (*(layout.Skeleton.dtype().names or ()), "tangent_damping"):
        oscillator[name] = spring[name]
    oscillator["dashpot"] = storey["dashpot"] + storey["mass_dashpot"]
    for name in ("stiffness", "crack_force", "yield_force", "post_slope", "dashpot"):
        oscillator[name] /= storey["mass"]
    return oscillator


def _storey_results(found: Structs, scale: FloatArray, assembly: Assembly) -> Structs:
    """Return the oscillators' results as those of the storey, under the records times `scale`."""
    mass, height = assembly.storeys[0]["mass"], assembly.storeys[0]["height"]
    size, results = np.abs(scale), layout.StoreyResult.array((len(found), 1))
    storey = results[:, 0]
    storey["peak_drift"] = storey["peak_displacement"] = size * found["peak_drift"]
    storey["residual_drift"] = scale * found["residual_drift"]
    storey["peak_shear"] = mass * size * found["peak_shear"]
    storey["peak_acceleration"] = size * found["peak_acceleration"]
    storey["peak_inertia_force"] = mass * storey["peak_acceleration"]
    storey["peak_overturning"] = height * storey["peak_inertia_force"]
    storey["frame_work"] = mass * scale**2 * found["work"]
    storey["frame_recoverable"] = mass * scale**2 * found["recoverable"]
    return results


def integrate_single_spring(analyses: Analyses, step: float | None) -> RunBatch:
    """Run the analyses of one building that `is_single_spring`, at `step` (s) or its default."""
    from tsuriai_kernels.oscillators.run import integrate_oscillators

    assembly = assemble(analyses.buildings[0])
    used_records, record = np.unique(analyses.record, return_inverse=True)
    records = [analyses.records[index] for index in used_records]
    scale = np.array([each.scale for each in records])[record] * analyses.scale
    ground, jobs = lay_out(records, record, step or assembly.default_step, layout.OscillatorJob)
    jobs["strength_factor"] = 1 / np.abs(scale)
    models, oscillator = as_models([assembly]), _with_unit_mass(assembly)
    refuse_ambiguous_steps(models, jobs["step"].max(keepdims=True), analyses.beta)

    def kernel(jobs: Structs, totals: Structs, results: Structs) -> None:
        no_searches = layout.Search.array(0)
        integrate_oscillators(ground, jobs, oscillator, no_searches, True, totals, results)

    totals, found = layout.Totals.array(len(jobs)), layout.OscillatorResult.array(len(jobs))
    dispatch(kernel, jobs, totals, found, analyses.threads, weight=1)
    for energy in ("input", "peak_input", "kinetic", "damping", "damage"):
        totals[energy] *= assembly.storeys[0]["mass"] * scale**2
    as_run = layout.BuildingJob.array(len(jobs))
    as_run["step"], as_run["ground_scale"] = jobs["step"], scale
    results = _storey_results(found, scale, assembly)
    spring_energy = (results["frame_work"] - results["frame_recoverable"])[..., None]
    return run_batch([assembly], models, as_run, totals, results, spring_energy, analyses.record)
