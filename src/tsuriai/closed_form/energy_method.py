"""The closed-form check of a building: the energy method, or the formulas for isolation."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..base.errors import InputError, numbers
from ..base.results import declared, shown_fields, verdicts
from ..structure.arrays import isolation_index
from ..structure.building import Building, check_is_building
from ..structure.limit_table import MOTIONS
from ..structure.unchecked import unchecked_by_energy, unchecked_by_isolation
from .balance import Balance
from .converted_is import converted_is
from .energy_balance import EnergyBalance
from .energy_result import EnergyMethod, MotionCase
from .isolation import IsolationBalance
from .scope import warn_of_yield_points, warn_outside_scope


def balance_of(building: Building, cycle_factor: float | None = None) -> Balance:
    """Work out the closed form that suits the building, at its own or at this cycle factor."""
    check_is_building(building)
    if building.planes:
        raise InputError("a frame of members has no storey springs; give those of its pushover.")
    if isolation_index(building) is None:
        return EnergyBalance(building, cycle_factor)
    return IsolationBalance(building, cycle_factor)


def check(balance: Balance) -> EnergyMethod:
    """Return the values under the model's earthquake, and warn of what is out of scope."""
    warn_outside_scope(balance)
    return evaluate(balance)


def compare_motions(building: Building, levels: Sequence[float]) -> tuple[MotionCase, ...]:
    """Check a building under the three kinds of motion, at each factor on its earthquake."""
    factors = numbers("level", levels, above=0, below=1e3).ravel().tolist()
    cases = []
    for motion, cycle_factor in MOTIONS.items():
        balance = balance_of(building, cycle_factor)
        if isinstance(balance, EnergyBalance):
            warn_of_yield_points(balance)
        cases += [MotionCase(motion, level, evaluate(balance, level)) for level in factors]
    return tuple(cases)


def evaluate(balance: Balance, level: float = 1.0) -> EnergyMethod:
    """Return the values at `level` times the model's earthquake."""
    if isinstance(balance, IsolationBalance):
        return _evaluate_isolated(balance, level)
    assert isinstance(balance, EnergyBalance)
    storeys, drift = balance.storeys, balance.elastic_drift
    demands = balance.demands(balance.input_energy * level**2, rare_factor=level)
    frame, damper, rare = demands.frame_usage[0], demands.damper_usage[0], demands.rare_usage[0]
    fails = (frame > 1) | (damper > 1) | (rare > 1)
    margin, index = balance.margin(), converted_is(balance)
    no_damper = np.where(storeys.damper_force > 0, 0, np.nan)
    return EnergyMethod(
        procedure=balance.settings.procedure,
        mass=balance.mass,
        period=balance.period,
        velocity=balance.velocity * level,
        rare_velocity=np.nan if np.isnan(rare[0]) else balance.rare_velocity * level,
        cycle_factor=balance.cycle_factor,
        energy_factor=balance.energy_factor,
        concentration=balance.settings.concentration,
        input_energy=balance.input_energy * level**2,
        elastic_energy=balance.elastic_energy,
        plastic_energy=float(demands.plastic_energy[0]),
        margin=margin.factor / level,
        margin_storey=margin.storey,
        margin_check=margin.check,
        viscous_left_out=any(storey.viscous_devices for storey in balance.building.storeys),
        isolation=None,
        unchecked=(*(x.english for x in unchecked_by_energy(balance.building)), *balance.unchecked),
        mass_share=balance.mass_share,
        ai=balance.ai,
        elastic_drift=drift,
        s=balance.s,
        p=balance.p,
        pt=balance.pt,
        share=balance.share,
        energy=demands.energy[0],
        frame_energy=demands.frame_energy[0],
        frame_capacity=balance.frame_capacity,
        frame_eta=demands.frame_energy[0] / balance.frame_energy_per_eta,
        frame_usage=frame,
        damper_energy=demands.damper_energy[0],
        damper_eta=demands.damper_eta[0],
        largest_damper_eta=demands.largest_damper_eta[0],
        damper_usage=damper,
        rare_drift=demands.rare_drift[0],
        rare_usage=rare,
        peak_drift=demands.peak_drift[0],
        converted_is=index.index,
        ok=verdicts(~fails, fails | ~np.isnan(frame) | ~np.isnan(damper)),
        limit_drift=balance.limit_drift,
        limit_is_estimate=verdicts(balance.limit_is_estimate, ~np.isnan(balance.limit_drift)),
        frame_strain_energy=storeys.frame_strain_energy(drift),
        damper_strain_energy=storeys.damper_strain_energy(drift) + no_damper,
        damper_cycling_energy=storeys.damper_cycling(drift, balance.damper_cycles) + no_damper,
        is_cycles=index.cycles,
        is_ductility=index.ductility,
        is_reduction=index.reduction,
        is_frame_energy=index.frame_energy,
        is_damper_energy=index.damper_energy,
        is_energy=index.energy,
        is_share=index.share,
        building=balance.building,
    )


def _evaluate_isolated(balance: IsolationBalance, level: float) -> EnergyMethod:
    isolation = balance.result if level == 1 else balance.at_level(level)
    margin, above = balance.margin(), balance.building.storeys[1:]
    values: dict[str, Any] = {
        field.name: np.full(1 + len(above), np.nan) if declared(field).by_storey else np.nan
        for field in shown_fields(EnergyMethod)
    }
    values.update(
        procedure="isolation",
        mass=isolation.mass,
        period=isolation.period,
        velocity=isolation.velocity,
        cycle_factor=balance.cycle_factor,
        margin=margin.factor / level,
        margin_storey=margin.storey,
        margin_check=margin.check,
        viscous_left_out=any(storey.viscous_devices for storey in above),
        isolation=isolation,
        unchecked=tuple(item.english for item in unchecked_by_isolation(balance.building)),
        peak_drift=np.array([isolation.code_drift] + [np.nan] * len(above)),
        ok=np.array([isolation.ok] + [None] * len(above), dtype=object),
        limit_drift=balance.limit_drift,
        limit_is_estimate=verdicts(balance.limit_is_estimate, ~np.isnan(balance.limit_drift)),
    )
    return EnergyMethod(**values, building=balance.building)
