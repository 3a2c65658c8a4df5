"""The three factors that lead from a predicted drift to a run's."""

from dataclasses import dataclass

import numpy as np

from ..base.results import BoolArray, FloatArray, Result, by_storey, ratio
from ..closed_form.balance import Balance
from ..closed_form.energy_balance import EnergyBalance
from ..response.runs import RunBatch


@dataclass(frozen=True, eq=False)
class Factors(Result):
    """Three factors whose product is the run's drift over the prediction. Above 1 is unsafe."""

    input: FloatArray = by_storey("", "The record brought more or less energy than the code's.")
    distribution: FloatArray = by_storey("", "More or less of the energy went to this storey.")
    cycles: FloatArray = by_storey("", "The energy came in fewer or more cycles.")

    def by_name(self) -> dict[str, FloatArray]:
        """Return the factors under their names."""
        return {"input": self.input, "distribution": self.distribution, "cycles": self.cycles}


@dataclass(frozen=True)
class Explanation:
    """The factors of many runs, and whether the method's jump at Es = 0 is part of one."""

    factors: Factors
    damper_cycles: FloatArray
    jump_in_input: BoolArray
    jump_in_cycles: BoolArray


def measured_damper_cycles(balance: EnergyBalance, runs: RunBatch) -> FloatArray:
    """Return each run's N, the counterpart of the code's ni·sNe, or NaN if no damper yields.

    N = Σ(Wp,d − Wp,f·Qdu/Qfu)/Σ2·Qdu·max(min(δmax, δ) − δdu, 0), with δ the elastic limit: the
    dampers' energy beyond what they took while yielding with their frames, in cycles.
    """
    storeys = balance.storeys
    with_frames = runs.frame_plastic_energy * storeys.damper_force / storeys.frame_force
    on_their_own = np.nansum(runs.damper_plastic_energy, axis=1) - with_frames.sum(axis=1)
    reach = np.minimum(runs.peak_drift, balance.elastic_drift)
    one_cycle = 2 * storeys.damper_force * np.maximum(reach - storeys.damper_drift, 0)
    return np.maximum(ratio(on_their_own, one_cycle.sum(axis=1)), 0)


def explain_energy_method(
    balance: EnergyBalance, predicted: FloatArray, runs: RunBatch
) -> Explanation:
    """Go from the predicted drifts δ1 to each run's δ4, replacing one assumption at a time."""
    damage, run = runs.energy.damage, runs.peak_drift
    cycles = measured_damper_cycles(balance, runs)
    # Each run's energy, first with the code's damper cycles and then with its own.
    both = balance.demands(
        np.append(damage, damage), damper_cycles=np.append(np.full_like(cycles, np.nan), cycles)
    )
    its_energy, its_cycles = both.peak_drift.reshape(2, *run.shape)  # δ2 and δ2′
    yields, yields_with_its_cycles = both.plastic_energy.reshape(2, -1) > 0
    yield_drift = balance.storeys.frame_drift
    its_share = yield_drift + runs.frame_plastic_energy / balance.energy_per_drift  # δ3
    its_share = np.where(run <= yield_drift, run, its_share)
    code_yields = balance.input_energy > balance.elastic_energy
    return Explanation(
        factors=Factors(
            input=its_energy / predicted,
            distribution=ratio(its_share, its_cycles),
            cycles=ratio(its_cycles, its_energy) * ratio(run, its_share),
        ),
        damper_cycles=cycles,
        jump_in_input=yields != code_yields,
        jump_in_cycles=yields_with_its_cycles != yields,
    )


def explain_isolation(predicted: FloatArray, runs: RunBatch, levels: FloatArray) -> Explanation:
    """Split an isolator's ratio into the record's level, and the rest, which Fh stands for."""
    one = np.broadcast_to(np.where(np.isnan(predicted), np.nan, 1.0), runs.peak_drift.shape)
    level = levels[:, None] * one
    return Explanation(
        factors=Factors(
            input=level,
            distribution=one.copy(),
            cycles=ratio(runs.peak_drift / predicted, level),
        ),
        damper_cycles=np.full(len(levels), np.nan),
        jump_in_input=np.zeros(len(levels), bool),
        jump_in_cycles=np.zeros(len(levels), bool),
    )


def explain(
    balance: Balance, predicted: FloatArray, runs: RunBatch, levels: FloatArray
) -> Explanation:
    """Split each run's drift over the prediction into the factors that its closed form has."""
    if isinstance(balance, EnergyBalance):
        return explain_energy_method(balance, predicted, runs)
    return explain_isolation(predicted, runs, levels)
