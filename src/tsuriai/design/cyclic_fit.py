"""From a cyclic test to skeletons, and to the rule that best gives back its loops' energy."""

from dataclasses import dataclass

import numpy as np

from tsuriai_kernels.elements.rules import RULES

from ..base.errors import InputError
from ..base.results import FloatArray, Result, hidden_field, value
from ..response.loops import loop
from ..structure.spring import Spring, with_rule
from .cyclic_test import cycle_measures, envelope, find_loops, fit_skeletons


@dataclass(frozen=True)
class RuleMisfit(Result):
    """The root-mean-square error of a rule's loop areas, over that of the test's."""

    rule: str
    misfit: float


@dataclass(frozen=True, eq=False)
class CyclicFit(Result):
    """A test's skeletons, its cycles, and the rules from best to worst."""

    limit_drift: float = value("m")
    bilinear: Spring = value()
    trilinear: Spring | None = value()
    best: Spring = value()
    rules: tuple[RuleMisfit, ...] = value()
    amplitude: FloatArray = value("m")
    loop_energy: FloatArray = value("kN·m")
    heq: FloatArray = value()
    envelope: tuple[FloatArray, FloatArray] = value()  # drifts and forces
    drift: FloatArray = hidden_field()
    force: FloatArray = hidden_field()
    best_force: FloatArray = hidden_field()


def fit_cyclic(
    drift: FloatArray,
    force: FloatArray,
    height: float,
    crack_force: float | None,
    limit_drift: float | None,
) -> CyclicFit:
    """Fit a measured history. The limit drift defaults to the most that both directions reach."""
    if len(drift) < 8:
        raise InputError("there are too few points for a cyclic test.")
    loops = find_loops(drift)
    curves = [envelope(drift, force, loops.turns, sign) for sign in (1, -1)]
    reached = float(min(drift.max(), -drift.min()))
    if limit_drift and limit_drift > 1.02 * reached:
        raise InputError(f"the test reaches {reached:.4g} m both ways, short of the limit drift.")
    limit = limit_drift or reached
    bilinear, trilinear = fit_skeletons(curves, height, limit, crack_force)
    amplitude, energy, heq = cycle_measures(drift, force, loops.starts)

    # The noise's false reversals would start inner loops, so the rules see only the real turns.
    legs = np.split(drift, loops.turns + 1)
    ways = [*np.sign(drift[loops.turns]), -np.sign(drift[loops.turns[-1]])]
    path = np.concatenate(
        [w * np.maximum.accumulate(w * leg) for w, leg in zip(ways, legs, strict=True)]
    )
    trials = []
    for rule in RULES:
        skeleton = bilinear if rule.crack == "never" else trilinear or bilinear
        if rule.name != "elastic" and (trilinear or rule.crack != "always"):
            spring = with_rule(skeleton, rule.name)
            result = loop(spring, path)
            error = np.diff(result.cumulative_work[loops.starts]) - energy
            trials.append((float(np.linalg.norm(error) / np.linalg.norm(energy)), spring, result))
    trials.sort(key=lambda trial: trial[0])
    both = np.concatenate([-curves[1][:, :0:-1], curves[0]], axis=1)
    return CyclicFit(
        limit_drift=limit,
        bilinear=bilinear,
        trilinear=trilinear,
        best=trials[0][1],
        rules=tuple(RuleMisfit(spring.rule, misfit) for misfit, spring, _ in trials),
        amplitude=amplitude,
        loop_energy=energy,
        heq=heq,
        envelope=(both[0], both[1]),
        drift=drift,
        force=force,
        best_force=trials[0][2].force,
    )
