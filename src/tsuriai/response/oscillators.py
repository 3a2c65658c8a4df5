"""Time histories of many unit-mass oscillators (1 質点系) under one record."""

from __future__ import annotations

import copy
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.batches import column_at, from_columns
from ..base.phrases import Phrase
from ..base.results import BoolArray, FloatArray, IntArray, Result, Several, value
from ..base.units import G
from ..motion.arguments import one_or_several
from ..motion.record import Record
from ..structure.parameter import showing_keys
from ..structure.rules import rule_keys
from ..structure.rules.explaining import explaining_keys
from . import accounts
from .endings import ends_quietly, still_swinging, warn_of_early_end
from .oscillator_set import OscillatorSet
from .runs import Energy
from .step_check import Peaks, most_demanding, step_change, warn_of_sample


@dataclass(frozen=True, eq=False)
class Oscillators(Result):
    """Results per tonne of mass, each an array in the shape of the arguments."""

    period: FloatArray = value("s", "The initial period.")
    strength: FloatArray = value("", "Qy over the weight.")
    step: FloatArray = value("s", "The time step that was used.")
    collapsed: BoolArray = value("", "Whether the spring lost all its strength.")
    collapse_time: FloatArray = value("s", "When it collapsed.")
    peak_drift: FloatArray = value("m", "The largest drift.")
    mean_peak_drift: FloatArray = value("m", "The mean of the two directions' peaks.")
    residual_drift: FloatArray = value(
        "m", "Where it would come to rest if unloaded; NaN in a gap."
    )
    ductility: FloatArray = value("", "The peak drift over δy.")
    peak_shear: FloatArray = value("kN", "The spring's largest force.")
    peak_acceleration: FloatArray = value("m/s²", "The largest absolute acceleration.")
    eta: FloatArray = value("", "η = Wp/(2·Qy·δy).")
    cycles: FloatArray = value("", "The equivalent cycles, Wp/(4·Qy·(δmax − δy)).")
    ve: FloatArray = value("m/s", "VE = √(2E/M), from the input energy E at the end.")
    energy: Energy[FloatArray] = value("", "The energy account.")


@explaining_keys
@showing_keys(rule_keys())
def oscillators(
    record: Record | Iterable[Record],
    *,
    rule: str = "bilinear",
    period: ArrayLike,
    strength: ArrayLike | None = None,
    post_yield: ArrayLike = 0.0,
    damping: ArrayLike = 0.05,
    step: float | None = None,
    crack_ratio: ArrayLike | None = None,
    yield_stiffness_ratio: ArrayLike | None = None,
    damping_model: str = "initial",
    threads: int | None = None,
    **parameters: ArrayLike | None,
) -> Oscillators | Several[Oscillators]:
    """Run unit-mass oscillators (1 質点系) under a record, with Newmark's β = 1/4.

    The array arguments broadcast against each other. A few of the most demanding runs are
    repeated at half the step, and a warning says if that changes them.

    Parameters
    ----------
    record : Record, or several
        The ground motion. Several give a result each, and fields with a first axis by record.
    rule : str, default "bilinear"
        The hysteresis rule.
    period : array
        The initial period in s.
    strength : array, optional
        The yield force Qy over the weight. Only the elastic rule needs none.
    post_yield : array, default 0
        The slope after yield over Qy/δy.
    damping : array, default 0.05
        The damping ratio.
    step : float, optional
        The time step in s; by default a hundredth of each period.
    crack_ratio, yield_stiffness_ratio : array, optional
        A crack point, as Qc/Qy and (Qy/δy)/K0.
    damping_model : {"initial", "tangent"}, default "initial"
        The stiffness to which the damping is proportional.
    threads : int, optional
        The number of threads; all cores by default.
    **parameters : array
        The keys of a rule of your own.

    Returns
    -------
    Oscillators
        Peaks and energies per tonne, as arrays in the arguments' common shape.
    """

    def under(one: Record) -> Oscillators:
        batch = OscillatorSet(
            one,
            rule=rule,
            period=period,
            strength=strength,
            post_yield=post_yield,
            damping=damping,
            step=step,
            crack_ratio=crack_ratio,
            yield_stiffness_ratio=yield_stiffness_ratio,
            damping_model=damping_model,
            threads=threads,
            **parameters,
        )
        return _in_their_shape(one, batch)

    return one_or_several(record, under)


def _in_their_shape(record: Record, batch: OscillatorSet) -> Oscillators:
    result = results_of(batch)
    warn_if_doubtful(record, batch, result, among=~result.collapsed)
    return from_columns(Oscillators, lambda path: column_at(result, path).reshape(batch.shape))


def results_of(batch: OscillatorSet) -> Oscillators:
    """Run a set of oscillators, and return one row of results."""
    totals, results = batch.integrate()
    force, fell = G * batch.of.strength, totals["collapsed"] > 0
    drift = np.where(np.isnan(force), np.nan, batch.models["yield_drift"])
    plastic = accounts.plastic_energy(results["work"], results["recoverable"])
    energy = accounts.energy_account(
        totals, work=results["work"], plastic=plastic, viscous_work=np.zeros(len(plastic))
    )
    return Oscillators(
        period=batch.of.period,
        strength=batch.of.strength,
        step=np.array(batch.jobs["step"]),
        collapsed=fell,
        collapse_time=np.where(fell, totals["steps"] * batch.jobs["step"], np.nan),
        peak_drift=np.array(results["peak_drift"]),
        mean_peak_drift=np.array(results["mean_peak_drift"]),
        residual_drift=np.where(fell, np.nan, results["residual_drift"]),
        ductility=results["peak_drift"] / drift,
        peak_shear=np.array(results["peak_shear"]),
        peak_acceleration=np.array(results["peak_acceleration"]),
        eta=accounts.eta(plastic, force, drift),
        cycles=accounts.cycles(plastic, results["peak_drift"], force, drift),
        ve=accounts.equivalent_velocity(energy.input, 1.0),
        energy=energy,
    )


def _check_step(record: Record, batch: OscillatorSet, result: Oscillators, rows: IntArray) -> None:
    """Repeat some runs at half the step, and warn if that changes them."""
    if not len(rows):
        return
    finer = copy.copy(batch)
    finer.jobs = batch.jobs.take(rows)
    finer.jobs["step"] /= 2
    finer.jobs["substeps"] *= 2
    finer.jobs["steps"] *= 2
    totals, results = finer.integrate()
    change = step_change(
        Peaks(
            drift=result.peak_drift[rows, None],
            acceleration=result.peak_acceleration[rows, None],
            collapsed=result.collapsed[rows],
        ),
        Peaks(
            drift=results["peak_drift"][:, None],
            acceleration=results["peak_acceleration"][:, None],
            collapsed=totals["collapsed"] > 0,
        ),
    )
    warn_of_sample(change, result.step[rows], record)


def warn_if_doubtful(
    record: Record, batch: OscillatorSet, result: Oscillators, *, among: BoolArray
) -> None:
    """Warn of a step that is too long, and of a record that ends too early, for the runs `among`.

    The step is checked in the runs of the largest ductility, and of the fewest steps in a period.
    """
    most_ductile = most_demanding(result.ductility, ~among)
    coarsest = most_demanding(result.step / result.period, ~among)
    _check_step(record, batch, result, np.union1d(most_ductile, coarsest))
    swinging = still_swinging(
        result.energy,
        peak_shear=result.peak_shear[:, None],
        peak_drift=result.peak_drift[:, None],
        stiffness=(batch.models["stiffness"] * batch.of.yield_stiffness_ratio)[:, None],
        residual_drift=result.residual_drift[:, None],
        quiet=ends_quietly(record),
    )
    if len(periods := result.period[swinging & among]):
        span = f"{periods.min():.3g}" + (f" to {periods.max():.3g}" if np.ptp(periods) else "")
        warn_of_early_end([record], Phrase("an oscillator of {span} s", span=span))
