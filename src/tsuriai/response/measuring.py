"""From the kernel's sums for buildings to the results that users read."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tsuriai_kernels.layout import DAMPER, FRAME, Models
from tsuriai_kernels.simd.structs import Structs

from ..base.batches import without_rows
from ..base.results import BoolArray, FloatArray, IntArray, ratio
from ..base.units import G
from ..structure.building import Building
from . import accounts
from .assembly import Assembly
from .ends import measure_ends
from .limits import Limits, usages, within_limits
from .runs import Events, RunBatch

Batch = TypeVar("Batch", bound=RunBatch)


def run_batch(
    assemblies: Sequence[Assembly],
    models: Models,
    jobs: Structs,
    totals: Structs,
    results: Structs,
    spring_energy: FloatArray,
    record_index: IntArray,
    ends: Structs | None = None,
) -> RunBatch:
    """Return the results of the jobs, with NaN for the parts that a storey does not have.

    `ends` has the kernel's results by run and member end, if any model is a frame.
    """
    model, fell = np.array(jobs["model"]), totals["collapsed"] > 0

    def where_present(present: BoolArray, values: FloatArray) -> FloatArray:
        return np.where(present[model], values, np.nan)

    is_damper, has_curve = models.springs["role"] == DAMPER, models.springs["fatigue_cycles"] > 0
    has_damper = is_damper.any(axis=2)
    has_device = models.devices["stiffness"].any(axis=2) | (models.storeys["device_dashpot"] > 0)
    yield_force = np.array([assembly.yield_force for assembly in assemblies])[model]
    yield_drift = np.array([assembly.yield_drift for assembly in assemblies])[model]
    frame_yield = yield_force[:, FRAME], yield_drift[:, FRAME]
    damper_yield = yield_force[:, DAMPER], yield_drift[:, DAMPER]
    mass = np.array(models.storeys["mass"])
    weight_above = G * np.cumsum(mass[:, ::-1], axis=1)[:, ::-1]

    frame_work, damper_work = np.array(results["frame_work"]), results["damper_work"]
    frame_plastic = accounts.plastic_energy(frame_work, results["frame_recoverable"])
    damper_plastic = accounts.plastic_energy(damper_work, results["damper_recoverable"])
    bends = np.array([assembly.bends for assembly in assemblies])[:, None]
    shear_drift = np.where(bends[model], results["peak_shear_drift"], results["peak_drift"])
    members = measure_ends([own.frame for own in assemblies], model, ends, mass.shape[1])
    p_delta_work = 0.5 * models.storeys["p_delta"][model] * results["final_drift"] ** 2
    energy = accounts.energy_account(
        totals,
        work=(p_delta_work + frame_work + damper_work).sum(axis=1) + totals["elastic"],
        plastic=(frame_plastic + damper_plastic).sum(axis=1),
        viscous_work=results["viscous_work"].sum(axis=1),
    )
    frame_damage = where_present((has_curve & ~is_damper).any(axis=2), results["frame_damage"])
    damper_damage = where_present((has_curve & is_damper).any(axis=2), results["damper_damage"])
    limits = Limits.by_run([assembly.limits for assembly in assemblies], model)
    if ends is not None:  # a fishbone's frames share a storey's energy by their strength
        strength = np.where(is_damper, 0, models.springs["yield_force"])
        share = np.nan_to_num(ratio(strength, strength.sum(axis=2, keepdims=True)))
        share *= np.array([own.frame is not None for own in assemblies])[:, None, None]
        spring_energy = spring_energy + share[model] * frame_plastic[..., None]
    of_role = np.where(limits.is_damper, damper_plastic[..., None], frame_plastic[..., None])
    spring_energy = np.where(of_role == 0, 0, spring_energy)  # or rounding would be left in it
    usage = usages(
        limits,
        peak_drift=results["peak_drift"],
        frame_energy=frame_plastic,
        spring_energy=spring_energy,
        fatigue=np.fmax(frame_damage, damper_damage),
        member_damage=members.usage,
    )
    return RunBatch(
        record_index=np.array(record_index),
        scale=np.array(jobs["ground_scale"]),
        step=np.array(jobs["step"]),
        step_error=np.full(len(jobs), np.nan),
        collapsed=fell,
        collapse_time=np.where(fell, totals["steps"] * jobs["step"], np.nan),
        collapse_storey=np.array(totals["collapsed"]),
        ve=accounts.equivalent_velocity(
            energy.input, (mass.sum(axis=1) + models.soils["mass"])[model]
        ),
        energy=energy,
        peak_drift=np.array(results["peak_drift"]),
        residual_drift=np.where(fell[:, None], np.nan, results["residual_drift"]),
        peak_shear=np.array(results["peak_shear"]),
        peak_acceleration=np.array(results["peak_acceleration"]),
        peak_displacement=np.array(results["peak_displacement"]),
        shear_coefficient=results["peak_inertia_force"] / weight_above[model],
        peak_overturning=np.array(results["peak_overturning"]),
        frame_work=frame_work,
        damper_work=where_present(has_damper, damper_work),
        frame_plastic_energy=frame_plastic,
        damper_plastic_energy=where_present(has_damper, damper_plastic),
        frame_eta=accounts.eta(frame_plastic, *frame_yield),
        damper_eta=accounts.eta(damper_plastic, *damper_yield),
        cycles=accounts.cycles(frame_plastic, shear_drift, *frame_yield),
        viscous_work=where_present(has_device, results["viscous_work"]),
        peak_viscous_force=where_present(has_device, results["peak_viscous_force"]),
        frame_damage=frame_damage,
        damper_damage=damper_damage,
        ductility=shear_drift / limits.yield_drift,
        peak_shear_drift=where_present(bends, shear_drift),
        beam_ductility=members.beam_ductility,
        beam_damage=members.beam_damage,
        column_ductility=members.column_ductility,
        column_damage=members.column_damage,
        ends=members.ends,
        events=without_rows(Events, runs=len(jobs), storeys=mass.shape[1]),
        largest_damper_eta=limits.largest_damper_eta(spring_energy),
        usage=usage,
        within_limits=within_limits(usage, fell),
    )


def with_usages(building: Building, runs: Batch) -> Batch:
    """Return runs from a file that holds no usages, with those that its other figures give.

    Such a file has one η for each role, which then stands for every spring of that role. A
    verdict that it holds is kept.
    """
    limits = Limits.of(building)
    eta = np.where(limits.is_damper, runs.damper_eta[..., None], runs.frame_eta[..., None])
    usage = usages(
        limits,
        peak_drift=runs.peak_drift,
        frame_energy=runs.frame_plastic_energy,
        spring_energy=eta * limits.energy_per_eta,
        fatigue=np.fmax(runs.frame_damage, runs.damper_damage),
        member_damage=runs.beam_damage,
    )
    stored = runs.within_limits
    within = stored if stored.dtype == bool else within_limits(usage, runs.collapsed)
    ductility = runs.peak_drift / limits.yield_drift
    return replace(runs, ductility=ductility, usage=usage, within_limits=within)
