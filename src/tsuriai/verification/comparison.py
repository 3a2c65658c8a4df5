"""The energy method's drifts beside a time history's, and three factors that explain the gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..base.results import FloatArray, Result, by_storey, ratio, value
from ..closed_form.energy_balance import EnergyBalance
from ..motion.measures import cycle_factor, ve_over_sv
from ..motion.record import Record
from ..response.accounts import within_limits
from ..response.buildings import integrate
from ..response.runs import Columns, History, Response
from ..structure.building import Building

FACTORS = ("input", "distribution", "cycles")
STEP_ERROR_LIMIT = 0.02


@dataclass(frozen=True, eq=False)
class Factors(Result):
    """Three factors whose product is the run's drift over the prediction.

    The record brought more or less energy than the code's (`input`), it went to other storeys
    (`distribution`), and it came in more or fewer cycles (`cycles`).
    """

    input: FloatArray = by_storey()
    distribution: FloatArray = by_storey()
    cycles: FloatArray = by_storey()


@dataclass(frozen=True, eq=False)
class VerifiedRun(Response):
    """A run beside the prediction.

    `step_error` is the largest relative change of a peak drift when the step is halved.
    `damage_ratio` is ED over ½·q·M·Vs². `crosses_jump` says that those two lie on different sides
    of Es = 0, where the method jumps. `within_limits` covers collapse, limit_drift and limit_eta.
    """

    step_error: float = value()
    ve_over_sv: float = value()
    cycle_factor: float = value()
    damage_ratio: float = value()
    crosses_jump: bool = value()
    within_limits: bool = value()
    predicted_drift: FloatArray = by_storey("m")
    drift_ratio: FloatArray = by_storey()
    predicted_damper_eta: FloatArray = by_storey()
    factors: Factors = by_storey()


def band_ratios(records: Sequence[Record]) -> FloatArray:
    """Return each record's mean VE/Sv, which its scaled copies share."""
    known: dict[int, float] = {}
    for record in records:
        if id(record.unscaled) not in known or record.scale == 0:
            known[id(record.unscaled)] = float(ve_over_sv(record).mean())
    return np.array([known[id(record.unscaled)] for record in records])


def _explain(building: Building, balance: EnergyBalance, runs: Columns) -> Columns:
    """Return the comparison's columns for one building's runs."""
    damage, run = runs["energy/damage"], runs["peak_drift"]
    code = balance.demands(balance.input_energy)
    yield_drift = balance.storeys.frame_drift
    with_its_energy = balance.demands(damage).peak_drift
    with_its_share = yield_drift + runs["frame_plastic_energy"] / balance.energy_per_drift
    with_its_share = np.where(run <= yield_drift, run, with_its_share)
    return {
        "damage_ratio": damage / balance.input_energy,
        "crosses_jump": (damage > balance.elastic_energy) != (code.plastic_energy > 0),
        "within_limits": within_limits(building, runs),
        "predicted_drift": np.broadcast_to(code.peak_drift, run.shape),
        "drift_ratio": run / code.peak_drift,
        "predicted_damper_eta": np.broadcast_to(code.damper_eta, run.shape),
        "factors/input": with_its_energy / code.peak_drift,
        "factors/distribution": ratio(with_its_share, with_its_energy),
        "factors/cycles": ratio(run, with_its_share),
    }


def compare(
    buildings: Sequence[Building],
    balances: Sequence[EnergyBalance],
    records: Sequence[Record],
    ratios: FloatArray,
    *,
    step: float | None,
    histories: bool = False,
    **settings: Any,
) -> tuple[Columns, tuple[History, ...]]:
    """Return the columns of VerifiedRun for every building under every record, in that order."""
    model, record = np.divmod(np.arange(len(buildings) * len(records)), len(records))
    settings |= {"model": model, "record": record}
    columns, kept = integrate(buildings, records, step=step, histories=histories, **settings)
    finer, _ = integrate(buildings, records, step=columns["step"] / 2, **settings)
    change = np.abs(ratio(finer["peak_drift"], columns["peak_drift"]) - 1).max(axis=1)
    # If only the finer run collapses, its change of drift is kept, and is large.
    columns["step_error"] = np.where(columns["collapsed"] & finer["collapsed"], np.nan, change)
    columns["ve_over_sv"], columns["cycle_factor"] = ratios[record], cycle_factor(ratios[record])
    explained = []
    for index, balance in enumerate(balances):
        rows = slice(index * len(records), (index + 1) * len(records))
        explained.append(
            _explain(buildings[index], balance, {key: item[rows] for key, item in columns.items()})
        )
    return columns | {
        key: np.concatenate([e[key] for e in explained]) for key in explained[0]
    }, kept
