"""Unit-mass oscillators under one record, checked and laid out for the kernel."""

from collections.abc import Mapping
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from tsuriai_kernels.layout import (
    Oscillator,
    OscillatorJob,
    OscillatorResult,
    Search,
    Totals,
)
from tsuriai_kernels.simd.structs import Structs

from ..base.errors import InputError, numbers, unknown
from ..base.results import FloatArray, IntArray
from ..base.units import G
from ..motion.arguments import one_record
from ..motion.record import Record
from ..motion.spectra import broadcast
from ..structure.rules import rule_keys, rule_named
from .elements import figures_of, set_skeletons
from .jobs import checked_step, dispatch, lay_out

_NO_SEARCHES = Search.array(0)
_TRIALS = 30  # in a usual search
_LONG_STEP = 0.04  # (ω·Δt)², below which even a fall of 100·K is no match for the inertia

Given = Mapping[str, ArrayLike | None]  # the array arguments of `oscillators`


@dataclass(frozen=True)
class Parameters:
    """Those arguments once checked and with their defaults: each has a value an oscillator."""

    period: FloatArray
    strength: FloatArray  # NaN for an elastic spring without one
    post_yield: FloatArray
    damping: FloatArray
    crack_ratio: FloatArray  # 0 without a crack point
    yield_stiffness_ratio: FloatArray  # 1 without a crack point
    own: dict[str, FloatArray]  # the rule's own parameters


def _check_against_rule(rule: str, given: Given) -> None:
    entry = rule_named(rule)
    cracks = [given.get(key) is not None for key in ("crack_ratio", "yield_stiffness_ratio")]
    if any(cracks) and entry.crack == "never":
        raise InputError(f"the {rule} rule has no crack point; leave out its ratios.")
    if not all(cracks) and (any(cracks) or entry.crack == "always"):
        raise InputError("a crack point needs both crack_ratio and yield_stiffness_ratio.")
    if given.get("strength") is None and rule != "elastic":
        raise InputError(f"the {rule} rule needs a strength: its yield force over its weight.")


def _checked(rule: str, given: Given) -> tuple[Parameters, tuple[int, ...]]:
    """Return the parameters in one row, and the shape to which the arguments broadcast."""
    *names, _ = (field.name for field in fields(Parameters))
    if strangers := given.keys() - {*names, *rule_keys()}:
        raise unknown("argument", strangers.pop(), [*names, *rule_keys()])
    _check_against_rule(rule, given)
    entry = rule_named(rule)
    stated = {key: item for key, item in given.items() if key not in names and item is not None}
    own = {
        key: entry.parameters[key].checked(key, item) if key in stated else np.array(item, float)
        for key, item in entry.with_defaults(stated).items()
    }

    def optional(key: str, default: float | None, **bounds: float) -> FloatArray:
        item = given.get(key)
        return np.array(default or 0.0) if item is None else numbers(key, item, **bounds)

    arrays = broadcast(
        period=numbers("period", given.get("period"), above=0),
        strength=optional("strength", np.nan, above=0),
        post_yield=optional("post_yield", 0.0, above=-1, below=1),
        damping=numbers("damping", given.get("damping"), least=0, below=1),
        crack_ratio=optional("crack_ratio", 0.0, above=0, below=1),
        yield_stiffness_ratio=optional("yield_stiffness_ratio", 1.0, above=0, below=1),
        **own,
    )
    rows = [array.flatten() for array in arrays]
    shared = dict(zip(names, rows, strict=False))
    return Parameters(**shared, own=dict(zip(own, rows[len(names) :], strict=True))), arrays[
        0
    ].shape


def _models(rule: str, of: Parameters, damping_model: str) -> Structs:
    """Return the kernel's `Oscillator` records."""
    most = (1 - of.crack_ratio) / (1 - of.crack_ratio * of.yield_stiffness_ratio)
    if (of.post_yield >= most).any():
        raise InputError(f"post_yield must be below {most.min():.3g}, the slope after cracking.")
    if rule == "elastic" and of.post_yield.any():
        raise InputError("the elastic rule has no post_yield; leave it out.")
    if not rule_named(rule).falls and (of.post_yield < 0).any():
        raise InputError(f"the {rule} rule needs a post_yield of 0 or more.")
    frequency = 2 * np.pi / of.period
    models = Oscillator.array(len(frequency))
    faults = set_skeletons(
        models,
        rule,
        stiffness=frequency**2,
        yield_force=G * of.strength,
        post_yield=of.post_yield,
        crack_ratio=of.crack_ratio,
        yield_stiffness_ratio=of.yield_stiffness_ratio,
        own=of.own.values(),
    )
    if fault := next(filter(None, faults), None):
        raise InputError(fault)
    if damping_model == "initial":
        models["dashpot"] = 2 * of.damping * frequency
    else:
        models["tangent_damping"] = 2 * of.damping / frequency
    return models


class OscillatorSet:
    """Oscillators in one row. `of` holds their parameters, flattened from `shape`."""

    def __init__(
        self,
        record: Record,
        *,
        rule: str,
        step: float | None = None,
        damping_model: str = "initial",
        threads: int | None = None,
        **given: ArrayLike | None,
    ) -> None:
        if damping_model not in ("initial", "tangent"):
            raise unknown("damping_model", damping_model, ("initial", "tangent"))
        self.of, self.shape = _checked(rule, given)
        self.models, self.threads = _models(rule, self.of, damping_model), threads
        count, step = len(self.models), checked_step(step, [one_record(record)])
        wanted_step = step or self.of.period / 100
        samples, self.jobs = lay_out([record], np.zeros(count, int), wanted_step, OscillatorJob)
        self.ground = record.scale * samples
        self.jobs["model"], self.jobs["strength_factor"] = np.arange(count), 1.0
        slopes, squared_step = self.models["post_slope"].copy(), self.jobs["step"] ** 2
        if bend := rule_named(rule).bend:
            rows = np.flatnonzero(self.models["stiffness"] * squared_step >= _LONG_STEP)
            last = [bend(each)[1] for each in figures_of(self.models[rows], rule)]
            slopes[rows] = np.minimum(slopes[rows], last)
        if (-slopes * squared_step >= 4).any():
            raise InputError("at this step a falling slope outweighs the inertia; shorten it.")

    def _run(
        self, jobs: Structs, searches: Structs, *, with_energies: bool
    ) -> tuple[Structs, Structs]:
        from tsuriai_kernels.oscillators.run import integrate_oscillators

        def kernel(jobs: Structs, totals: Structs, results: Structs) -> None:
            integrate_oscillators(
                self.ground, jobs, self.models, searches, with_energies, totals, results
            )

        totals, results = Totals.array(len(jobs)), OscillatorResult.array(len(jobs))
        dispatch(kernel, jobs, totals, results, self.threads, _TRIALS if len(searches) else 1)
        return totals, results

    def integrate(self) -> tuple[Structs, Structs]:
        """Return the kernel's totals and results."""
        return self._run(self.jobs, _NO_SEARCHES, with_energies=True)

    def peak_drifts(
        self, rows: IntArray, strength_factors: FloatArray | float, searches: Structs = _NO_SEARCHES
    ) -> FloatArray:
        """Return the peak drifts of some rows with scaled strengths, and run any searches."""
        jobs = self.jobs.take(rows)
        jobs["strength_factor"] = strength_factors
        return self._run(jobs, searches, with_energies=False)[1]["peak_drift"]
