"""Time histories of many unit-mass oscillators (1 質点系) under one record."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..base.results import FloatArray, Result, value
from ..base.units import G
from ..motion.record import Record
from . import accounts
from .oscillator_set import OscillatorSet
from .runs import Energy


@dataclass(frozen=True, eq=False)
class Oscillators(Result):
    """Results per tonne of mass, each an array in the shape of the arguments.

    `mean_peak_drift` is the mean of the two directions, and `ductility` is peak_drift/δy.
    """

    period: FloatArray = value("s")
    strength: FloatArray = value()
    step: FloatArray = value("s")
    collapsed: NDArray[np.bool_] = value()
    collapse_time: FloatArray = value("s")
    peak_drift: FloatArray = value("m")
    mean_peak_drift: FloatArray = value("m")
    residual_drift: FloatArray = value("m")
    ductility: FloatArray = value()
    peak_shear: FloatArray = value("kN")
    peak_acceleration: FloatArray = value("m/s²")
    eta: FloatArray = value()
    cycles: FloatArray = value()
    ve: FloatArray = value("m/s")
    energy: Energy = value()


def oscillators(
    record: Record,
    *,
    rule: str = "bilinear",
    period: ArrayLike,
    strength: ArrayLike | None = None,
    post_yield: ArrayLike = 0.0,
    damping: ArrayLike = 0.05,
    step: float | None = None,
    crack_ratio: ArrayLike | None = None,
    yield_stiffness_ratio: ArrayLike | None = None,
    unloading_exponent: ArrayLike | None = None,
    slip_exponent: ArrayLike | None = None,
    damping_model: str = "initial",
    threads: int | None = None,
) -> Oscillators:
    """Run unit-mass oscillators with β = 1/4. The array arguments broadcast.

    `period` (s) is the initial one, and `strength` is Qy over the weight. A crack point is
    `crack_ratio` = Qc/Qy with `yield_stiffness_ratio` = (Qy/δy)/K0. `damping_model` is "initial"
    or "tangent". The default `step` is a hundredth of each period.
    """
    return results_of(
        OscillatorSet(
            record,
            rule=rule,
            period=period,
            strength=strength,
            post_yield=post_yield,
            damping=damping,
            step=step,
            crack_ratio=crack_ratio,
            yield_stiffness_ratio=yield_stiffness_ratio,
            unloading_exponent=unloading_exponent,
            slip_exponent=slip_exponent,
            damping_model=damping_model,
            threads=threads,
        )
    )


def results_of(batch: OscillatorSet) -> Oscillators:
    """Run a set of oscillators."""
    of, jobs, skeletons, shape = batch.of, batch.jobs, batch.skeletons, batch.shape
    totals, results = batch.integrate()
    force, fell = G * of["strength"], totals["collapsed"] > 0
    drift = np.where(np.isnan(force), np.nan, skeletons["yield_drift"])
    plastic = accounts.plastic_energy(results["frame_work"], results["frame_recoverable"])
    peaks = ("peak_drift", "mean_peak_drift", "peak_shear", "peak_acceleration")
    columns = {
        "period": of["period"],
        "strength": of["strength"],
        "step": jobs["step"],
        "collapsed": fell,
        "collapse_time": np.where(fell, totals["steps"] * jobs["step"], np.nan),
        **{key: results[key] for key in peaks},
        "residual_drift": np.where(fell, np.nan, results["residual_drift"]),
        "ductility": results["peak_drift"] / drift,
        "eta": accounts.eta(plastic, force, drift),
        "cycles": accounts.cycles(plastic, results["peak_drift"], force, drift),
        **accounts.energy_columns(totals, results["frame_work"], plastic, 1.0),
    }
    shaped: dict[str, Any] = {key: np.array(item).reshape(shape) for key, item in columns.items()}
    energy = {key[7:]: shaped.pop(key) for key in columns if key.startswith("energy/")}
    return Oscillators(**shaped, energy=Energy(**energy))
