"""Time histories of many unit-mass oscillators (1 質点系) under one record."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tsuriai_kernels import layout
from tsuriai_kernels.layout import Structs, allocate
from tsuriai_kernels.rules import CODES

from ..errors import InputError, numbers, unknown
from ..motion.record import Record, one_record
from ..motion.spectra import broadcast
from ..results import FloatArray, Result, ratio, value
from ..structure.spring import rule_named
from ..units import G
from . import accounts
from .jobs import checked_step, dispatch, lay_out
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


def _parameters(rule: str, given: dict[str, Any]) -> dict[str, FloatArray]:
    """Return the checked parameters, with their defaults."""
    entry = rule_named(rule)
    cracks = [given[key] is not None for key in ("crack_ratio", "yield_stiffness_ratio")]
    if any(cracks) and entry.crack == "never":
        raise InputError(f"the {rule} rule has no crack point; leave out its ratios.")
    if not all(cracks) and (any(cracks) or entry.crack == "always"):
        raise InputError("a crack point needs both crack_ratio and yield_stiffness_ratio.")
    if given["strength"] is None and rule != "elastic":
        raise InputError(f"the {rule} rule needs a strength: its yield force over its weight.")
    defaults = {"strength": np.nan, "crack_ratio": 0.0, "yield_stiffness_ratio": 1.0}
    for key in ("unloading_exponent", "slip_exponent"):
        if given[key] is not None and getattr(entry, key) is None:
            raise InputError(f"the {rule} rule has no {key}; leave it out.")
        defaults[key] = getattr(entry, key) or 0.0
    bounds: dict[str, dict[str, float]] = {
        **{key: {"above": 0} for key in ("period", "strength")},
        **{key: {"above": 0, "below": 1} for key in ("crack_ratio", "yield_stiffness_ratio")},
        **{key: {"least": 0} for key in ("damping", "unloading_exponent", "slip_exponent")},
        "post_yield": {"above": -1, "below": 1},
    }
    bounds["damping"]["below"] = 1
    return {
        key: np.array(defaults[key])
        if item is None and key in defaults
        else numbers(key, item, **bounds[key])
        for key, item in given.items()
    }


def _skeletons(rule: str, of: dict[str, FloatArray]) -> Structs:
    stiffness, force, post_yield = (
        (2 * np.pi / of["period"]) ** 2,
        G * of["strength"],
        of["post_yield"],
    )
    secant = stiffness * of["yield_stiffness_ratio"]
    most = (1 - of["crack_ratio"]) / (1 - of["crack_ratio"] * of["yield_stiffness_ratio"])
    if (post_yield >= most).any():
        raise InputError(f"post_yield must be below {most.min():.3g}, the slope after cracking.")
    if rule == "elastic" and post_yield.any():
        raise InputError("the elastic rule has no post_yield; leave it out.")
    skeletons = allocate(len(stiffness), layout.SKELETON)
    skeletons["rule"], skeletons["stiffness"] = CODES[rule], stiffness
    skeletons["yield_force"], skeletons["post_slope"] = force, post_yield * secant
    skeletons["yield_drift"] = np.where(np.isnan(force), np.inf, force / secant)
    skeletons["crack_force"] = np.where(np.isnan(force), 0, force * of["crack_ratio"])
    skeletons["crack_drift"] = skeletons["crack_force"] / stiffness
    failure = force / secant * (1 + ratio(1.0, -post_yield))
    skeletons["failure_drift"] = np.where(post_yield < 0, failure, np.inf)
    for key in ("unloading_exponent", "slip_exponent"):
        skeletons[key] = of[key]
    return skeletons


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
    from tsuriai_kernels.oscillators import integrate_oscillators

    record = one_record(record)
    if damping_model not in ("initial", "tangent"):
        raise unknown("damping_model", damping_model, ("initial", "tangent"))
    given = {"period": period, "strength": strength, "post_yield": post_yield, "damping": damping}
    given |= {"crack_ratio": crack_ratio, "yield_stiffness_ratio": yield_stiffness_ratio}
    given |= {"unloading_exponent": unloading_exponent, "slip_exponent": slip_exponent}
    arrays = broadcast(**_parameters(rule, given))
    shape, of = arrays[0].shape, {key: a.flatten() for key, a in zip(given, arrays, strict=True)}
    skeletons, frequency = _skeletons(rule, of), 2 * np.pi / of["period"]
    count, step = len(frequency), checked_step(step, [record])
    ground, jobs = lay_out([record], np.zeros(count, int), step or of["period"] / 100)
    jobs["model"] = np.arange(count)
    if (-skeletons["post_slope"] * jobs["step"] ** 2 >= 4).any():
        raise InputError("at this step a falling slope outweighs the inertia; give a shorter step.")
    storeys = allocate(count, layout.STOREY)
    storeys["collapse_drift"] = skeletons["failure_drift"]
    if damping_model == "initial":
        storeys["viscous"] = 2 * of["damping"] * frequency
    else:
        storeys["frame_viscous"] = 2 * of["damping"] / frequency

    def kernel(jobs: Structs, totals: Structs, results: Structs) -> None:
        integrate_oscillators(ground, jobs, storeys, skeletons, totals, results)

    totals, results = allocate(count, layout.TOTALS), allocate(count, layout.STOREY_RESULT)
    dispatch(kernel, jobs, totals, results, threads)
    return _named(shape, of, jobs, skeletons, totals, results)


def _named(
    shape: tuple[int, ...],
    of: dict[str, FloatArray],
    jobs: Structs,
    skeletons: Structs,
    totals: Structs,
    results: Structs,
) -> Oscillators:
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
