"""A building in the kernels' terms, and the steps at which it can be integrated."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from tsuriai_kernels.elements.rules import CODES
from tsuriai_kernels.layout import SKELETON, STOREY, Structs, allocate

from ..base.errors import InputError
from ..base.results import FloatArray
from ..structure.building import (
    Building,
    Storey,
    initial_stiffness,
    masses,
    p_delta_slopes,
    spring_values,
)
from ..structure.modes import frequencies, periods
from ..structure.spring import (
    Spring,
    as_mounted,
    exponents,
    failure_drift,
    post_slope,
    skeleton_force,
)


@dataclass(frozen=True)
class Assembly:
    """Kernel records for one building."""

    storeys: Structs
    skeletons: Structs
    periods: FloatArray
    yield_points: FloatArray  # [FRAME or DAMPER, force or drift, storey], without the supports

    @property
    def default_step(self) -> float:
        """min(T1/100, Tn/10)."""
        return float(min(self.periods[0] / 100, self.periods[-1] / 10))


def skeleton_row(spring: Spring | None) -> tuple[float, ...]:
    """Return a spring's SKELETON record. No spring is an elastic one of no stiffness."""
    if spring is None:
        return (CODES["elastic"], 0, 0, 0, math.inf, 0, 0, math.inf, 0, 0)
    spring = as_mounted(spring)
    return (
        *(CODES[spring.rule], spring.initial_stiffness),
        *(spring.crack_drift or 0, spring.crack_force or 0),
        *(spring.yield_drift or math.inf, spring.yield_force or 0),
        *(post_slope(spring), failure_drift(spring), *exponents(spring)),
    )


def _collapse_drift(storey: Storey, p_delta: float) -> float:
    """Return where the frame's skeleton, or the sum of the skeletons and P-delta, reaches zero."""
    if p_delta == 0:
        return failure_drift(storey.frame)
    springs = [as_mounted(spring) for spring in (storey.frame, storey.damper) if spring]
    corners = {d for s in springs for d in (s.crack_drift, s.yield_drift, failure_drift(s)) if d}
    drifts = np.array([0.0, *sorted(corners - {math.inf})])
    drifts = np.append(drifts, drifts[-1] + 1)  # past the last corner, the sum is one line
    shear = sum(skeleton_force(spring, drifts) for spring in springs) + p_delta * drifts
    fallen = np.flatnonzero(shear[1:] <= 0)
    end = fallen[0] + 1 if len(fallen) else len(drifts) - 1
    slope = (shear[end] - shear[end - 1]) / (drifts[end] - drifts[end - 1])
    root = drifts[end] - shear[end] / slope if slope < 0 else math.inf
    return min(root, failure_drift(storey.frame))


def damping_factors(building: Building) -> tuple[float, float]:
    """Return a0 and a1 of C = a0·M + a1·K, where K is of the springs that the damping names."""
    damping = building.damping
    stiffness = initial_stiffness(building, dampers=damping.springs == "all")
    lowest = frequencies(masses(building), stiffness)[:2]
    first, second = float(lowest[0]), float(lowest[-1])
    if damping.model == "mass":
        return 2 * damping.ratio * first, 0.0
    if damping.model == "rayleigh":
        on_stiffness = 2 * damping.ratio / (first + second)
        return on_stiffness * first * second, on_stiffness
    return 0.0, 2 * damping.ratio / first


def assemble(building: Building) -> Assembly:
    """Return the kernel records of a building."""
    if not isinstance(building, Building):
        raise InputError("give a Building; read_model makes one from a file.")
    return _assembled(building)


@lru_cache(maxsize=32)  # this takes as long as a short run, and buildings are run many times
def _assembled(building: Building) -> Assembly:
    mass, p_delta = masses(building), p_delta_slopes(building)
    storeys = allocate(len(mass), STOREY)
    storeys["mass"], storeys["p_delta"] = mass, p_delta
    storeys["collapse_drift"] = list(map(_collapse_drift, building.storeys, p_delta))
    on_mass, on_stiffness = damping_factors(building)
    with_dampers = building.damping.springs == "all"
    storeys["mass_viscous"] = on_mass * mass
    if building.damping.model == "tangent":
        storeys["frame_viscous"] = on_stiffness
        storeys["damper_viscous"] = on_stiffness * with_dampers
    else:
        storeys["viscous"] = on_stiffness * initial_stiffness(building, dampers=with_dampers)
    rows = [[skeleton_row(s.frame), skeleton_row(s.damper)] for s in building.storeys]
    keys = "yield_force", "yield_drift"
    points = [[spring_values(building, part, key) for key in keys] for part in ("frame", "damper")]
    return Assembly(storeys, np.array(rows, SKELETON), periods(building), np.array(points))


def check_step(assembly: Assembly, step: Any, beta: float) -> None:
    """Refuse a step at which the integration is unstable, or has more than one solution."""
    if beta < 0.25:
        stable = assembly.periods[-1] / (2 * math.pi * math.sqrt(0.25 - beta))
        if step >= stable:
            raise InputError(
                f"beta = 1/6 is unstable at a step of {step:g} s, since the shortest period is "
                f"{assembly.periods[-1]:.3g} s; give a step below {stable:.3g} s, or beta = 1/4."
            )
    # By Gershgorin's bound, M/(βΔt²) must outweigh twice the falling slopes beside each floor.
    falling = -np.minimum(assembly.skeletons["post_slope"], 0).sum(1) - assembly.storeys["p_delta"]
    beside = 2 * (falling + np.append(falling[1:], 0))
    beside[0] -= falling[0]
    worst = float((beta * beside / assembly.storeys["mass"]).max())
    if worst * step**2 >= 1:
        raise InputError(
            f"at a step of {step:g} s a falling slope outweighs the inertia, and a step has no "
            f"single solution; give a step below {worst**-0.5:.3g} s."
        )
