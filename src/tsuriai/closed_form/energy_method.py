"""The energy method's check of a building."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.errors import numbers, warn
from ..base.results import FloatArray, Result, by_storey, value, verdicts
from ..structure.building import Building, heights
from .converted_is import converted_is
from .energy_balance import MOTIONS, EnergyBalance


@dataclass(frozen=True, eq=False)
class EnergyMethod(Result):
    """The method's values. `period` is Td, `plastic_energy` Es, and a storey's `energy` Esi.

    Each `…_usage` is demand over capacity. `margin` is the factor on the earthquake's velocity at
    which `margin_check` first fails, in `margin_storey`. `ok` holds True, False or None.
    """

    procedure: str
    mass: float = value("t")
    period: float = value("s")
    velocity: float = value("m/s")
    rare_velocity: float = value("m/s")
    cycle_factor: float = value()
    energy_factor: float = value()
    concentration: float = value()
    input_energy: float = value("kN·m")
    elastic_energy: float = value("kN·m")
    plastic_energy: float = value("kN·m")
    margin: float = value()
    margin_storey: int | None = value()
    margin_check: str | None = value()
    mass_share: FloatArray = by_storey()
    ai: FloatArray = by_storey()
    elastic_drift: FloatArray = by_storey("m")
    s: FloatArray = by_storey()
    p: FloatArray = by_storey()
    pt: FloatArray = by_storey()
    share: FloatArray = by_storey()
    energy: FloatArray = by_storey("kN·m")
    frame_energy: FloatArray = by_storey("kN·m")
    frame_capacity: FloatArray = by_storey("kN·m")
    frame_eta: FloatArray = by_storey()
    frame_usage: FloatArray = by_storey()
    damper_energy: FloatArray = by_storey("kN·m")
    damper_eta: FloatArray = by_storey()
    damper_usage: FloatArray = by_storey()
    rare_drift: FloatArray = by_storey("m")
    rare_usage: FloatArray = by_storey()
    peak_drift: FloatArray = by_storey("m")
    converted_is: FloatArray = by_storey()
    ok: NDArray[np.object_] = by_storey()


@dataclass(frozen=True, eq=False)
class MotionCase(Result):
    """The energy method under one kind of motion, at `level` times the model's velocity."""

    motion: str
    level: float
    energy_method: EnergyMethod


def all_hold(ok: Sequence[bool | None] | NDArray[np.object_]) -> bool | None:
    """Return False if any verdict fails, True if any other is given, and otherwise None."""
    given = [verdict for verdict in ok if verdict is not None]
    return all(given) if given else None


def _warn_outside_scope(building: Building, balance: EnergyBalance) -> None:
    storeys, height = balance.storeys, heights(building).sum()
    springs = [[s for s in (storey.frame, storey.damper) if s] for storey in building.storeys]
    late = (storeys.damper_force > 0) & (storeys.damper_drift >= storeys.frame_drift)
    doubts: dict[str, Any] = {
        "strength is lost after yield, which the method does not allow for": [
            any(spring.post_yield < 0 for spring in pair) for pair in springs
        ],
        "an elastic spring is taken to yield at its stated yield point": [
            any(spring.rule == "elastic" for spring in pair) for pair in springs
        ],
        "the damper does not yield before the frame, as the method assumes": late,
        "limit_drift is below the frame's yield drift, so the frame check cannot hold": (
            balance.frame_capacity < 0
        ),
    }
    for doubt, where in doubts.items():
        if np.any(where):
            numbers_ = ", ".join(str(index + 1) for index in np.flatnonzero(where))
            warn(f"{building.name}, storey {numbers_}: {doubt}.")
    if height > 60:
        warn(f"{building.name}: at {height:g} m it is outside the method's scope of 60 m.")
    settings = balance.settings
    if settings.procedure == "cyclic" and settings.concentration > 4:
        warn(
            f"{building.name}: the cyclic procedure is meant for beam-yield steel frames, whose "
            f"concentration is 4, but it is {settings.concentration:g} here."
        )


def evaluate(building: Building, balance: EnergyBalance, level: float = 1.0) -> EnergyMethod:
    """Return the method's values at `level` times the model's velocities."""
    demands = balance.demands(balance.input_energy * level**2, level)
    frame, damper, rare = (usage[0] for usage in demands.checks.values())
    fails = (frame > 1) | (damper > 1) | (rare > 1)
    margin, margin_storey, margin_check = balance.margin()
    storeys = balance.storeys
    same = "mass period cycle_factor energy_factor elastic_energy mass_share ai elastic_drift "
    same += "s p pt share frame_capacity"
    shared = "energy frame_energy damper_energy damper_eta rare_drift peak_drift"
    return EnergyMethod(
        **{name: getattr(balance, name) for name in same.split()},
        **{name: getattr(demands, name)[0] for name in shared.split()},
        procedure=balance.settings.procedure,
        velocity=balance.velocity * level,
        rare_velocity=np.nan if np.isnan(rare[0]) else balance.rare_velocity * level,
        concentration=balance.settings.concentration,
        input_energy=balance.input_energy * level**2,
        plastic_energy=float(demands.plastic_energy[0]),
        margin=margin / level,
        margin_storey=margin_storey,
        margin_check=margin_check,
        frame_eta=demands.frame_energy[0] / (2 * storeys.frame_force * storeys.frame_drift),
        frame_usage=frame,
        damper_usage=damper,
        rare_usage=rare,
        converted_is=converted_is(balance, np.array([s.is_cycles for s in building.storeys])),
        ok=verdicts(~fails, fails | ~np.isnan(frame) | ~np.isnan(damper)),
    )


def with_cycle_factor(building: Building, cycle_factor: float | None) -> Building:
    """Return the building with both sNe and q set to `cycle_factor`, if that is given."""
    if cycle_factor is None:
        return building
    settings = building.energy_method.replace(cycle_factor=cycle_factor, energy_factor=None)
    return building.replace(energy_method=settings)


def energy_method(building: Building, *, cycle_factor: float | None = None) -> EnergyMethod:
    """Check a building by energy balance. `cycle_factor` replaces the model's sNe and q."""
    building = with_cycle_factor(building, cycle_factor)
    balance = EnergyBalance(building)
    _warn_outside_scope(building, balance)
    return evaluate(building, balance)


def compare_motions(building: Building, levels: Sequence[float]) -> tuple[MotionCase, ...]:
    """Check a building under the three kinds of motion, at each factor on its velocity."""
    cases = []
    for motion, cycle_factor in MOTIONS.items():
        balance = EnergyBalance(with_cycle_factor(building, cycle_factor))
        for level in numbers("level", levels, above=0, below=1e3).ravel().tolist():
            cases.append(MotionCase(motion, level, evaluate(building, balance, level)))
    return tuple(cases)
