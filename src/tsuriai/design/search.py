"""The search for the least added strength with which enough runs hold.

Usages jump and have many local minima, so every design is judged by runs alone, and the best that
was ever tried is the answer. The stages only propose designs:

1. Scale the first design up or down until it just holds. This is the fallback.
2. Balance the storeys, by moving strength to those that are used most.
3. Descend: measure how each storey's strength moves the usages of the critical runs, and take the
   cheapest design that a linear model of that allows, including which runs to give up.
4. Wander, if runs are quick: rebalance and rescale many times, whether or not that pays. Few
   records and deep yielding make a rough landscape, in which descent stops early.
5. Round up to whole units, and take away units or a storey's whole addition while the design holds.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..base.results import BoolArray, FloatArray, IntArray
from ..response.runs import RunBatch
from .trials import Trial, Trials

MOST_TIMES = 50.0  # of a storey's own strength; no more is ever added
_BALANCING_ROUNDS, _BALANCING_POWER = 14, 0.25
_DESCENTS, _FIRST_REACH, _FINEST_REACH = 14, 0.15, 0.008  # of a storey's strength, with the added
_CRITICAL_RUNS, _FAR_FROM_CRITICAL = 8, 1.7  # the second is a ratio of usages
_WANDERING_ROUNDS, _WANDERING_POWER, _BISECTIONS = 25, 0.15, 7
_FEW_RECORDS, _MOST_WORK_IF_ROUGH, _MOST_WORK = 12, 2.5e6, 1e6  # for the 200 trials of wandering
_SETTLED, _LEAST_GAIN = 0.03, 0.003  # of the added strength; a smaller change ends a stage
_IDLE = 0.5  # a storey with no addition and less usage is not probed


@dataclass(frozen=True)
class Search:
    """`strength` is each storey's own in kN, and `allowed` marks those that may have more."""

    trials: Trials
    strength: FloatArray
    allowed: BoolArray
    unit: float  # kN; every addition is a whole number of these

    def tried(self, forces: FloatArray) -> Trial:
        """Try the nearest design that is allowed."""
        forces = np.clip(forces, 0, MOST_TIMES * self.strength) * self.allowed
        return self.trials.run(np.abs(np.round(np.ceil(forces / self.unit - 1e-6) * self.unit, 9)))

    def scaled(self, forces: FloatArray, stride: float, closeness: float) -> Trial:
        """Return the least multiple of a design that holds, or else the largest allowed.

        The first step is by the factor `stride`, and the scale is found within `closeness`.
        """
        at, scale = self.tried(forces), 1.0
        stride = 1 / stride if at.holds else stride
        while (following := self.tried(forces * scale * stride)).holds == at.holds:
            at, scale, stride = following, scale * stride, min(max(stride**2, 0.25), 2)
            is_most = (forces * scale > MOST_TIMES * self.strength).any() and not at.holds
            if is_most or not forces.any() or (at.holds and (forces * scale).max() < self.unit):
                return at
        low, high = sorted([scale, scale * stride])
        failed, held = (following, at) if at.holds else (at, following)
        while high > closeness * low:
            part = np.log(failed.largest) / np.log(failed.largest / max(held.largest, 1e-3))
            middle = low * (high / low) ** float(np.clip(part, 0.2, 0.8))
            if (trial := self.tried(forces * middle)).holds:
                high, held = middle, trial
            else:
                low, failed = middle, trial
        return held

    def balance(self, at: Trial) -> None:
        """Move each storey's usage toward 1, and scale what comes of it."""
        for _ in range(_BALANCING_ROUNDS):
            growth = np.clip(at.by_storey, 0.3, 3) ** _BALANCING_POWER
            last, at = at, self.tried((self.strength + at.forces) * growth - self.strength)
            if np.abs(at.forces - last.forces).sum() < _SETTLED * at.forces.sum():
                break
        self.scaled(at.forces, 1.04, 1.03)

    def _bisected(self, forces: FloatArray) -> Trial:
        """Scale a design by bisection from nothing, which may pass over a range that fails."""
        low, high = 0.0, 1.0
        while not self.tried(forces * high).holds and high < MOST_TIMES:
            low, high = high, 2 * high
        for _ in range(_BISECTIONS):
            middle = (low + high) / 2
            low, high = (low, middle) if self.tried(forces * middle).holds else (middle, high)
        return self.tried(forces * high)

    def wander(self) -> None:
        """From additions in proportion, weaken the storeys used least and scale back, in turn."""
        at = self._bisected(self.strength)
        for _ in range(_WANDERING_ROUNDS):
            usage = np.maximum(np.quantile(at.usage, self.trials.share, axis=0), 1e-3)
            total = (self.strength + at.forces) * (usage / usage.max()) ** _WANDERING_POWER
            at = self._bisected(total - self.strength)

    def _critical(self, at: Trial) -> IntArray:
        """Return the runs that come nearest to deciding the design."""
        nearness = np.abs(np.log(np.maximum(at.usage.max(axis=1), 1e-3) / max(at.largest, 1e-3)))
        governing = at.kept[at.usage[at.kept].argmax(axis=0)][at.by_storey > 0.85]
        nearness[governing] = 0
        count = min(_CRITICAL_RUNS, (nearness < np.log(_FAR_FROM_CRITICAL)).sum())
        return np.argsort(nearness, kind="stable")[: max(count, len(set(governing)))]

    def _linear_step(self, at: Trial, reach: float) -> FloatArray:
        """Return the cheapest design within reach that holds, if the usages are linear."""
        size = reach * np.minimum(self.strength + at.forces, 4 * at.forces.max())
        runs = self._critical(at)
        free = np.flatnonzero(self.allowed & ((at.forces > 0) | (at.by_storey > _IDLE)))
        logs, probes = _logs(at.usage[runs]), at.forces + np.diag(size)[free]
        steps = _cheapest_steps(
            logs,
            change=_logs(self.trials.usages(list(probes), runs)) - logs,
            cost=size[free],
            lowest=-np.minimum(at.forces / size, 1)[free],
            spare=int((~np.isin(runs, at.kept)).sum()),
        )
        return at.forces + steps @ np.diag(size)[free]

    def descend(self, reach: float) -> None:
        """Improve the best design by linear steps, which shorten when they stop paying."""
        for _ in range(_DESCENTS):
            at = self.trials.best
            if reach < _FINEST_REACH or not at.forces.any():
                break
            proposed = self._linear_step(at, reach)
            if (1 - _LEAST_GAIN) * at.forces.sum() < proposed.sum() < at.forces.sum():
                break
            self.scaled(proposed, 1 + reach / 2, 1 + reach / 4)
            if self.trials.best.forces.sum() > (1 - reach / 6) * at.forces.sum():
                reach *= 0.55

    def trim(self, by: float) -> None:
        """Take so many kN from one storey after another, for as long as the design holds."""
        while (at := self.trials.best).forces.any():
            cuts = np.diag(np.minimum(at.forces, by))[np.argsort(-at.forces)]
            designs, runs = at.forces - cuts[cuts.any(axis=1)], self._critical(at)
            failing = (self.trials.usages(list(designs), runs).max(axis=2) > 1).sum(axis=1)
            hopeful = designs[failing <= len(at.usage) - len(at.kept)]
            if not any(self.tried(forces).holds for forces in hopeful):
                break

    def improve(self, start: FloatArray) -> Trial:
        """Go through the stages; return the best design that any of them tried."""
        if self.tried(0 * start).holds:
            return self.trials.best
        self.balance(self.scaled(start, 1.5, 1.1))
        if not self.trials.best.holds:
            self.balance(self.scaled(self.strength * self.allowed / 4, 2, 1.1))
        if self.trials.best.holds:
            self.descend(_FIRST_REACH)
            found = self.trials.best.forces.sum()
            self.trim(np.inf)  # a damper that is held by its own limit may be better left out
            is_rough = len(self.trials.records) <= _FEW_RECORDS
            if self.trials.work() < (_MOST_WORK_IF_ROUGH if is_rough else _MOST_WORK):
                self.wander()
            if self.trials.best.forces.sum() < 0.97 * found:
                self.descend(_FIRST_REACH / 2)
            self.scaled(self.trials.best.forces, 1.01, 1.002)
        return self.trials.best


def least_strength(
    trials: Trials,
    *,
    start: FloatArray,
    strength: FloatArray,
    allowed: BoolArray,
    unit: float | None = None,
) -> tuple[Trial, RunBatch]:
    """Return the least design found to hold, or else the nearest, and its checked runs.

    Forces are in kN by storey: a first design, and each storey's own strength. With `unit`, every
    addition is a whole number of those. Checking a run's step costs two more runs and seldom
    changes it, so the search goes without, and then scales up with checks if it must.
    """
    round_figure = min(10.0 ** (np.floor(np.log10(strength.max())) - 3), 1)
    search = Search(trials, strength, allowed, round_figure)
    found = search.improve(start * allowed)
    if unit:
        search = replace(search, trials=replace(trials, tried={}), unit=unit)
        search.balance(search.scaled(found.forces, 1.04, 1.01))
        if search.trials.best.holds:
            search.trim(unit)
        found = search.trials.best
    runs = trials.checked(found.forces)
    if found.holds and not trials.judged(found.forces, runs).holds:
        search = replace(search, trials=replace(trials, check_steps=True, tried={}))
        search.scaled(found.forces, 1.02, 1.01)
        if not search.trials.best.holds:
            search.improve(found.forces)
        found = search.trials.best
        runs = trials.checked(found.forces)
    return trials.judged(found.forces, runs), runs


def _logs(usage: FloatArray) -> FloatArray:
    return np.log(np.maximum(usage, 0.2))


def _cheapest_steps(
    logs: FloatArray, change: FloatArray, cost: FloatArray, lowest: FloatArray, spare: int
) -> FloatArray:
    """Return the steps, up to 1 each, of least cost that keep all but `spare` runs within limits.

    `logs` [run, storey] are those of the usages, and `change` what a step in each storey adds.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    steps, runs, storeys = change.shape
    slopes = change.reshape(steps, -1).T
    highest = logs.ravel() + np.abs(slopes).sum(axis=1)
    at_risk = highest > 0
    given_up = -np.repeat(np.eye(runs), storeys, axis=0) * highest[:, None]
    is_run = np.arange(steps + runs) >= steps
    found = milp(
        np.append(cost / cost.sum(), np.zeros(runs)),
        integrality=is_run,
        bounds=Bounds(np.append(lowest, np.zeros(runs)), 1),
        constraints=[
            LinearConstraint(np.hstack([slopes, given_up])[at_risk], ub=-logs.ravel()[at_risk]),
            LinearConstraint(is_run, ub=spare),
        ],
    )
    return found.x[:steps] if found.success else np.zeros(steps)
