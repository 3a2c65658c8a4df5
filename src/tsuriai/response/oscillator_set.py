"""Unit-mass oscillators under one record, checked and laid out for the kernel."""

from typing import Any

import numpy as np

from tsuriai_kernels import layout
from tsuriai_kernels.elements.rules import CODES
from tsuriai_kernels.layout import Structs, allocate

from ..base.errors import InputError, numbers, unknown
from ..base.results import FloatArray, ratio
from ..base.units import G
from ..motion.record import Record, one_record
from ..motion.spectra import broadcast
from ..structure.spring import rule_named
from .jobs import checked_step, dispatch, lay_out

_BOUNDS: dict[str, dict[str, float]] = {
    "period": {"above": 0},
    "strength": {"above": 0},
    "post_yield": {"above": -1, "below": 1},
    "damping": {"least": 0, "below": 1},
    "crack_ratio": {"above": 0, "below": 1},
    "yield_stiffness_ratio": {"above": 0, "below": 1},
    "unloading_exponent": {"least": 0},
    "slip_exponent": {"least": 0},
}
_NO_SEARCHES = allocate(0, layout.SEARCH)
_TRIALS = 30  # in a usual search


def _parameters(rule: str, given: dict[str, Any]) -> dict[str, FloatArray]:
    """Return the checked parameters, with their defaults."""
    for key in given.keys() - _BOUNDS:
        raise unknown("argument", key, _BOUNDS)
    entry, given = rule_named(rule), {key: given.get(key) for key in _BOUNDS}
    cracks = [given[key] is not None for key in ("crack_ratio", "yield_stiffness_ratio")]
    if any(cracks) and entry.crack == "never":
        raise InputError(f"the {rule} rule has no crack point; leave out its ratios.")
    if not all(cracks) and (any(cracks) or entry.crack == "always"):
        raise InputError("a crack point needs both crack_ratio and yield_stiffness_ratio.")
    if given["strength"] is None and rule != "elastic":
        raise InputError(f"the {rule} rule needs a strength: its yield force over its weight.")
    defaults = {
        "strength": np.nan,
        "post_yield": 0.0,
        "crack_ratio": 0.0,
        "yield_stiffness_ratio": 1.0,
    }
    for key in ("unloading_exponent", "slip_exponent"):
        if given[key] is not None and getattr(entry, key) is None:
            raise InputError(f"the {rule} rule has no {key}; leave it out.")
        defaults[key] = getattr(entry, key) or 0.0
    return {
        key: np.array(defaults[key])
        if item is None and key in defaults
        else numbers(key, item, **_BOUNDS[key])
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


class OscillatorSet:
    """`of` holds each parameter with a value an oscillator, flattened from `shape`."""

    def __init__(
        self,
        record: Record,
        *,
        rule: str,
        step: float | None = None,
        damping_model: str = "initial",
        threads: int | None = None,
        **given: Any,
    ) -> None:
        if damping_model not in ("initial", "tangent"):
            raise unknown("damping_model", damping_model, ("initial", "tangent"))
        arrays = broadcast(**_parameters(rule, given))
        self.shape, self.threads = arrays[0].shape, threads
        self.of = of = {key: array.flatten() for key, array in zip(_BOUNDS, arrays, strict=True)}
        self.skeletons, frequency = _skeletons(rule, of), 2 * np.pi / of["period"]
        count, step = len(frequency), checked_step(step, [one_record(record)])
        self.ground, self.jobs = lay_out([record], np.zeros(count, int), step or of["period"] / 100)
        self.ground *= record.scale  # since this kernel takes a job's scale for its strength's
        self.jobs["scale"], self.jobs["model"] = 1.0, np.arange(count)
        if (-self.skeletons["post_slope"] * self.jobs["step"] ** 2 >= 4).any():
            raise InputError("at this step a falling slope outweighs the inertia; shorten it.")
        self.storeys = allocate(count, layout.STOREY)
        if damping_model == "initial":
            self.storeys["viscous"] = 2 * of["damping"] * frequency
        else:
            self.storeys["frame_viscous"] = 2 * of["damping"] / frequency

    def _run(self, jobs: Structs, searches: Structs, *, whole: bool) -> tuple[Structs, Structs]:
        from tsuriai_kernels.oscillators.run import integrate_oscillators

        def kernel(jobs: Structs, totals: Structs, results: Structs) -> None:
            models = self.storeys, self.skeletons, searches
            integrate_oscillators(self.ground, jobs, *models, whole, totals, results)

        totals = allocate(len(jobs), layout.TOTALS)
        results = allocate(len(jobs), layout.STOREY_RESULT)
        dispatch(kernel, jobs, totals, results, self.threads, _TRIALS if len(searches) else 1)
        return totals, results

    def integrate(self) -> tuple[Structs, Structs]:
        """Return the kernel's totals and results."""
        return self._run(self.jobs, _NO_SEARCHES, whole=True)

    def peak_drifts(self, rows: Any, scales: Any, searches: Structs = _NO_SEARCHES) -> Any:
        """Return the peak drifts of some rows with scaled strengths, and run any searches."""
        jobs = self.jobs.take(rows)
        jobs["scale"] = scales
        return self._run(jobs, searches, whole=False)[1]["peak_drift"]
