"""Each run beside the closed form's prediction."""

from dataclasses import dataclass
from typing import Any, Generic

import numpy as np

from ..base.batches import fields_of
from ..base.results import BoolArray, FloatArray, Result, by_storey, ratio, value
from ..closed_form.balance import Balance
from ..motion.measures import cycle_factor
from ..response import accounts
from ..response.limits import Limits
from ..response.runs import Flag, Real, Response, RunBatch
from ..structure.arrays import yield_drifts, yield_forces
from ..structure.limit_drifts import with_yield_points
from .factors import Factors, explain
from .members import MemberEnds


@dataclass(frozen=True, eq=False)
class ComparedValues(Result, Generic[Real, Flag]):
    """What a verification adds to a run."""

    ve_over_sv: Real = value("", "The record's mean VE/Sv from 0.5 to 1.5 s.")
    cycle_factor: Real = value("", "The record's cycles, as a multiple of a standard motion's.")
    damage_ratio: Real = value("", "ED over the code's ½·q·M·Vs².")
    crosses_jump: Flag = value(
        "", "Whether the method's own jump at Es = 0 is part of the input factor."
    )
    predicted_drift: FloatArray = by_storey("m", "The closed form's peak drift.")
    drift_ratio: FloatArray = by_storey("", "The run's peak drift over the prediction.")
    predicted_damper_eta: FloatArray = by_storey("", "The best estimate of the damper's η.")
    factors: Factors = by_storey("", "The three factors of the drift ratio.")
    level: Real = value("", "How strong the record is beside the design earthquake.", since=2)
    damper_cycles: Real = value(
        "", "N, the dampers' cycles while the frames are elastic; the code's is 5·sNe.", since=2
    )
    cycles_cross_jump: Flag = value(
        "", "Whether the method's own jump at Es = 0 is part of the cycles factor.", since=2
    )
    energy_drift: Real = value(
        "m", "An isolator's drift by Akiyama's energy balance, for this run's VE.", since=2
    )
    frame_usage: FloatArray = by_storey(
        "", "The frame's plastic energy in the run, over the method's capacity.", since=2
    )
    predicted_frame_usage: FloatArray = by_storey("", "The method's own frame usage.", since=2)
    damper_usage: FloatArray = by_storey("", "The largest η of a damper, over its limit.", since=2)
    predicted_damper_usage: FloatArray = by_storey("", "The method's own damper usage.", since=2)
    within_storey_limits: Flag = value(
        "",
        "Whether the run kept to the method's storey limits. It differs from within_limits only "
        "for a frame of members, which is judged by its ends.",
        since=3,
    )
    ductility_usage: FloatArray = by_storey(
        "", "The largest peak μ of a member's end over its limit ductility.", since=3
    )


@dataclass(frozen=True, eq=False)
class VerifiedRun(ComparedValues[float, bool], Response):
    """A run beside the prediction."""


@dataclass(frozen=True, eq=False)
class VerifiedBatch(ComparedValues[FloatArray, BoolArray], RunBatch):
    """Many runs beside the prediction: each field has a row a run."""


def _by_storey_springs(balance: Balance, runs: RunBatch) -> dict[str, Any]:
    """Return the fields for which a frame of members needs the springs of its pushover."""
    if not (ends := MemberEnds.of(balance.subject, runs)):
        return {
            "frame_usage": runs.usage.frame_energy,
            "within_storey_limits": runs.within_limits.copy(),
            "ductility_usage": np.full_like(runs.peak_drift, np.nan),
        }
    springs, energy = with_yield_points(balance.building), np.maximum(runs.frame_plastic_energy, 0)
    force, drift = yield_forces(springs, "frame"), yield_drifts(springs, "frame")
    usage = ratio(energy, Limits.of(balance.building).frame_energy)
    past = (usage > 1) | (runs.peak_drift > balance.limit_drift)
    return {
        "frame_eta": accounts.eta(energy, force, drift),
        "cycles": accounts.cycles(energy, runs.peak_drift, force, drift),
        "ductility": runs.peak_drift / drift,
        "frame_usage": usage,
        "within_storey_limits": ~runs.collapsed & ~past.any(axis=1),
        "ductility_usage": ends.by_storey(ends.ductility_usage),
    }


def compare(
    balance: Balance, runs: RunBatch, *, ve_over_sv: FloatArray, levels: FloatArray
) -> VerifiedBatch:
    """Set one building's runs beside its prediction. The last two arguments are by record."""
    level, shape = levels[runs.record_index], runs.peak_drift.shape

    def for_every_run(by_storey: FloatArray) -> FloatArray:
        return np.full(shape, by_storey)

    predicted = balance.predicted()
    explanation = explain(balance, predicted.peak_drift, runs, level)
    return VerifiedBatch(
        **fields_of(runs) | _by_storey_springs(balance, runs),
        ve_over_sv=ve_over_sv[runs.record_index],
        cycle_factor=cycle_factor(ve_over_sv[runs.record_index]),
        damage_ratio=runs.energy.damage / balance.input_energy,
        crosses_jump=explanation.jump_in_input,
        predicted_drift=for_every_run(predicted.peak_drift),
        drift_ratio=runs.peak_drift / predicted.peak_drift,
        predicted_damper_eta=for_every_run(predicted.damper_eta),
        factors=explanation.factors,
        level=level,
        damper_cycles=explanation.damper_cycles,
        cycles_cross_jump=explanation.jump_in_cycles,
        energy_drift=balance.energy_drift(runs.ve),
        predicted_frame_usage=for_every_run(predicted.frame_usage),
        damper_usage=runs.usage.damper_energy,
        predicted_damper_usage=for_every_run(predicted.damper_usage),
    )
