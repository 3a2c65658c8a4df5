"""The energy method's drifts beside a time history's, and three factors that explain the gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic

import numpy as np

from ..base.batches import fields_of
from ..base.results import BoolArray, FloatArray, Result, by_storey, ratio, value
from ..closed_form.energy_balance import EnergyBalance
from ..motion.measures import cycle_factor, ve_over_sv
from ..motion.record import Record
from ..response.limits import within_limits
from ..response.runs import Flag, Real, Response, RunBatch
from ..structure.building import Building

FACTORS = ("input", "distribution", "cycles")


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
class ComparedValues(Result, Generic[Real, Flag]):
    """What a verification adds to a run."""

    ve_over_sv: Real = value("", "The record's mean VE/Sv from 0.5 to 1.5 s.")
    cycle_factor: Real = value("", "The record's cycles, as a multiple of a standard motion's.")
    damage_ratio: Real = value("", "ED over the code's ½·q·M·Vs².")
    crosses_jump: Flag = value(
        "", "Whether those two lie on different sides of Es = 0, where the method jumps."
    )
    within_limits: Flag = value("", "Whether the run stood, and kept within every limit.")
    predicted_drift: FloatArray = by_storey("m", "The closed form's peak drift.")
    drift_ratio: FloatArray = by_storey("", "The run's peak drift over the prediction.")
    predicted_damper_eta: FloatArray = by_storey("", "The best estimate of the damper's η.")
    factors: Factors = by_storey("", "The three factors of the drift ratio.")


@dataclass(frozen=True, eq=False)
class VerifiedRun(ComparedValues[float, bool], Response):
    """A run beside the prediction."""


@dataclass(frozen=True, eq=False)
class VerifiedBatch(ComparedValues[FloatArray, BoolArray], RunBatch):
    """Many runs beside the prediction: each field has a row a run."""


def band_ratios(records: Sequence[Record]) -> FloatArray:
    """Return each record's mean VE/Sv, which its scaled copies share."""
    known: dict[int, float] = {}
    for record in records:
        if id(record.unscaled) not in known or record.scale == 0:
            known[id(record.unscaled)] = float(ve_over_sv(record).mean())
    return np.array([known[id(record.unscaled)] for record in records])


def compare(
    building: Building, balance: EnergyBalance, runs: RunBatch, ratios: FloatArray
) -> VerifiedBatch:
    """Set one building's runs beside its prediction. `ratios` are the records' VE/Sv."""
    damage, run = runs.energy.damage, runs.peak_drift
    code = balance.demands(balance.input_energy)
    yield_drift = balance.storeys.frame_drift
    with_its_energy = balance.demands(damage).peak_drift
    with_its_share = yield_drift + runs.frame_plastic_energy / balance.energy_per_drift
    with_its_share = np.where(run <= yield_drift, run, with_its_share)
    return VerifiedBatch(
        **fields_of(runs),
        ve_over_sv=ratios[runs.record_index],
        cycle_factor=cycle_factor(ratios[runs.record_index]),
        damage_ratio=damage / balance.input_energy,
        crosses_jump=(damage > balance.elastic_energy) != (code.plastic_energy > 0),
        within_limits=within_limits(building, runs),
        predicted_drift=np.broadcast_to(code.peak_drift, run.shape),
        drift_ratio=run / code.peak_drift,
        predicted_damper_eta=np.broadcast_to(code.damper_eta, run.shape),
        factors=Factors(
            input=with_its_energy / code.peak_drift,
            distribution=ratio(with_its_share, with_its_energy),
            cycles=ratio(run, with_its_share),
        ),
    )
