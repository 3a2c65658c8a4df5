"""A building in the kernels' terms, and the steps at which it can be integrated."""

import math
import weakref
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tsuriai_kernels import layout
from tsuriai_kernels.simd.structs import Structs

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.arrays import heights, masses, yield_drifts, yield_forces
from ..structure.building import Building, check_is_building
from ..structure.foundation import Foundation
from ..structure.frames.network import Network
from ..structure.modes import frequencies
from ..structure.rules import generation, rule_named
from ..structure.skeleton import as_mounted, bend, failure_drift, skeleton_force
from ..structure.stiffness import bends, initial_stiffness, network_of, p_delta_slopes
from ..structure.storey import Storey
from .damping import Dashpots, dashpots
from .elements import law_knots, spring_records
from .limits import Limits
from .members import FrameAssembly, assemble_frame

# With P-delta, or with ends that lose strength, a frame has collapsed at this drift angle.
FRAME_COLLAPSE_ANGLE = 1 / 5


@dataclass(frozen=True)
class Assembly:
    """One building's part of the kernel's `Models`, and what its results are measured by."""

    storeys: Structs
    springs: Structs  # by storey and slot
    devices: Structs  # by storey and slot
    knots: Structs
    periods: FloatArray  # from the initial stiffness of the springs
    shortest_period: float  # with the dashpots of the Maxwell devices locked
    yield_force: FloatArray  # by role and storey, of the merged springs
    yield_drift: FloatArray  # the same, without the supports
    limits: Limits
    soil: Structs  # one
    bends: bool  # whether it has bending or soil
    frame: FrameAssembly | None  # of its members or its fishbone

    @property
    def default_step(self) -> float:
        """min(T1/100, Tn/10)."""
        return float(min(self.periods[0] / 100, self.periods[-1] / 10))


# By identity, since hashing a building takes about as long as assembling it.
_assemblies: dict[tuple[int, object], Assembly] = {}


def assemble(building: Building) -> Assembly:
    """Return the kernel records of a building, which are kept for as long as it lives."""
    check_is_building(building)
    key = id(building), generation()
    if key not in _assemblies:
        _assemblies[key] = _assembled(building)
        weakref.finalize(building, _assemblies.pop, key, None)
    return _assemblies[key]


def _assembled(building: Building) -> Assembly:
    damping, natural = dashpots(building), building.periods
    devices, knots = _device_records(building)
    shortest, network, real = natural[-1], network_of(building), bool(building.planes)
    if devices.size and not network:
        locked = initial_stiffness(building) + devices["stiffness"].sum(axis=1)
        shortest = 2 * math.pi / frequencies(masses(building), locked)[-1]
    return Assembly(
        storeys=_storey_records(building, damping, network),
        springs=_spring_records(building, damping),
        devices=devices,
        knots=knots,
        periods=natural,
        shortest_period=float(shortest),
        yield_force=np.array([yield_forces(building, "frame"), yield_forces(building, "damper")]),
        yield_drift=np.array([yield_drifts(building, "frame"), yield_drifts(building, "damper")]),
        limits=Limits.of(building),
        soil=_soil_record(building.foundation),
        bends=bends(building),
        frame=assemble_frame(network, masses(building), has_real_ends=real) if network else None,
    )


def _soil_record(soil: Foundation | None) -> Structs:
    record = np.zeros(1, layout.Soil.dtype())
    if soil and soil.sway_stiffness:
        record["mass"], record["sway_stiffness"] = soil.mass, soil.sway_stiffness
        record["sway_dashpot"] = soil.sway_coefficient
    if soil and soil.rocking_stiffness:
        record["rocking_stiffness"] = soil.rocking_stiffness
        record["rocking_dashpot"] = soil.rocking_coefficient
    return record


def _can_collapse(building: Building, network: Network) -> bool:
    rules = {spring.rule for plane in network.planes for spring in plane.springs}
    return building.p_delta or not all(rule_named(name).keeps_strength for name in rules)


def _changes_strength(storey: Storey) -> bool:
    return not all(rule_named(spring.rule).keeps_strength for spring in storey.springs())


def _only_softens(storey: Storey) -> bool:
    rules = [rule_named(spring.rule) for spring in storey.springs()]
    return all(rule.built_in and (rule.bend or rule.roughness == "smooth") for rule in rules)


def _collapse_drift(storey: Storey, p_delta: float) -> float:
    """Return where the sum of the frame's skeletons, or of all with P-delta, reaches zero."""
    frame_fails = max(map(failure_drift, storey.frames))
    if p_delta == 0 or _changes_strength(storey):  # which the kernel then follows
        return frame_fails
    springs = [as_mounted(spring) for spring in storey.springs()]
    corners = {d for s in springs for d in (s.crack_drift, s.yield_drift, failure_drift(s)) if d}
    drifts = np.array([0.0, *sorted(corners - {math.inf})])
    drifts = np.append(drifts, drifts[-1] + 1)  # past the last corner, the sum is one line
    shear = sum(skeleton_force(spring, drifts) for spring in springs) + p_delta * drifts
    fallen = np.flatnonzero(shear[1:] <= 0)
    end = fallen[0] + 1 if len(fallen) else len(drifts) - 1
    slope = (shear[end] - shear[end - 1]) / (drifts[end] - drifts[end - 1])
    root = drifts[end] - shear[end] / slope if slope < 0 else math.inf
    return min(root, frame_fails)


def _storey_records(building: Building, damping: Dashpots, network: Network | None) -> Structs:
    storeys, p_delta = building.storeys, p_delta_slopes(building)
    records = np.zeros(len(storeys), layout.Storey.dtype())
    records["mass"] = masses(building)
    records["height"] = heights(building)
    records["p_delta"] = p_delta
    if network:
        angle = FRAME_COLLAPSE_ANGLE if _can_collapse(building, network) else math.inf
        records["collapse_drift"] = angle * records["height"]
    else:
        records["collapse_drift"] = list(map(_collapse_drift, storeys, p_delta))
        records["changes_strength"] = list(map(_changes_strength, storeys))
        records["only_softens"] = list(map(_only_softens, storeys))
    records["falling_slope"] = [
        sum(min(bend(spring)[1], 0) for spring in storey.springs()) for storey in storeys
    ]
    records["bending_stiffness"] = [(s.bending_stiffness or 0) / s.height for s in storeys]
    records["bending_dashpot"] = damping.bending_factor * records["bending_stiffness"]
    records["dashpot"] = damping.across_storey
    records["mass_dashpot"] = damping.to_ground
    records["device_dashpot"] = [
        sum(device.coefficient for device in storey.viscous_devices if not device.stiffness)
        for storey in storeys
    ]
    records["spring_count"] = [len(storey.springs()) for storey in storeys]
    return records


def _spring_records(building: Building, damping: Dashpots) -> Structs:
    storeys = building.storeys
    places = [
        (index, slot, layout.FRAME if slot < len(storey.frames) else layout.DAMPER)
        for index, storey in enumerate(storeys)
        for slot in range(len(storey.springs()))
    ]
    index, slot, role = np.array(places, int).reshape(-1, 3).T
    factor = np.array([damping.frame_factor, damping.damper_factor])[role, index]
    springs = [spring for storey in storeys for spring in storey.springs()]
    records = np.zeros((len(storeys), slot.max(initial=0) + 1), layout.ModelSpring.dtype())
    records[index, slot] = spring_records(springs, role, factor)
    return records


def _device_records(building: Building) -> tuple[Structs, Structs]:
    """Return the Maxwell devices by storey and slot, and the knots of their laws."""
    by_storey = [
        [device for device in storey.viscous_devices if device.stiffness]
        for storey in building.storeys
    ]
    records = np.zeros((len(by_storey), max(map(len, by_storey))), layout.Maxwell.dtype())
    laws: list[Structs] = []
    first_knot = 0
    for index, devices in enumerate(by_storey):
        for slot, device in enumerate(devices):
            laws.append(law_knots(device))
            records[index, slot] = device.stiffness, first_knot, len(laws[-1])
            first_knot += len(laws[-1])
    return records, np.concatenate(laws) if laws else np.zeros(0, layout.Knot.dtype())


def _stacked(arrays: Sequence[Structs]) -> Structs:
    """Stack arrays along a new first axis, padding their last with empty slots."""
    slots = max(array.shape[-1] for array in arrays)
    stack = np.zeros((len(arrays), *arrays[0].shape[:-1], slots), arrays[0].dtype)
    for row, array in zip(stack, arrays, strict=True):
        row[..., : array.shape[-1]] = array
    return stack


def as_models(assemblies: Sequence[Assembly]) -> layout.Models:
    """Return buildings with equally many storeys as the kernel takes them."""
    devices = _stacked([assembly.devices for assembly in assemblies])
    knots = _stacked([assembly.knots for assembly in assemblies])
    devices["first_knot"] += knots.shape[1] * np.arange(len(knots))[:, None, None]
    return layout.Models(
        storeys=_stacked([assembly.storeys for assembly in assemblies]),
        springs=_stacked([assembly.springs for assembly in assemblies]),
        devices=devices,
        knots=knots.ravel(),
        soils=np.concatenate([assembly.soil for assembly in assemblies]),
    )


def refuse_unstable_steps(assemblies: Sequence[Assembly], steps: FloatArray, beta: float) -> None:
    """Refuse a building's step (s) if Newmark's method with this β is unstable at it."""
    if beta >= 0.25:
        return
    for assembly, step in zip(assemblies, steps, strict=True):
        if assembly.bends or assembly.frame:
            raise InputError(
                "beta = 1/6 is unstable at any step where joints or floors turn without inertia, "
                "as in a frame or a building that bends; use beta = 1/4."
            )
        stable = assembly.shortest_period / (2 * math.pi * math.sqrt(0.25 - beta))
        if step >= stable:
            locked = " with the viscous devices locked" if assembly.devices.size else ""
            raise InputError(
                f"beta = 1/6 is unstable at a step of {step:g} s, since the shortest period"
                f"{locked} is {assembly.shortest_period:.3g} s; give a step below {stable:.3g} s, "
                "or beta = 1/4."
            )


def refuse_ambiguous_steps(models: layout.Models, steps: FloatArray, beta: float) -> None:
    """Refuse a building's step (s) if its equations could have more than one solution.

    By Gershgorin's bound, M/(β·Δt²) must outweigh twice the falling slopes beside each floor.
    """
    falling = -models.storeys["falling_slope"] - models.storeys["p_delta"]
    beside = 2 * falling
    beside[:, :-1] += 2 * falling[:, 1:]
    beside[:, 0] -= falling[:, 0]
    worst = (beta * beside / models.storeys["mass"]).max(axis=1)
    if (ambiguous := worst * steps**2 >= 1).any():
        model = np.argmax(ambiguous)
        raise InputError(
            f"at a step of {steps[model]:g} s a falling slope outweighs the inertia, and a step "
            f"has no single solution; give a step below {worst[model] ** -0.5:.3g} s."
        )
