"""A frame run with one set of dampers after another, and the search for the least that holds."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..base.errors import InputWarning
from ..base.results import FloatArray, Result, by_storey, hidden_field, value
from ..motion.record import Record
from ..response.cut_short import warn_if_cut_short
from ..response.integration import Analyses, integrate
from ..response.runs import RunBatch
from ..response.step_check import integrate_checked
from ..structure.building import Building, altered
from ..structure.spring import Spring

_BALANCING_ROUNDS, _TRIMMING_ROUNDS = 40, 200
_FIRST_TRIM, _FINEST_TRIM = 0.128, 0.004  # of a storey's strength, with its frame


@dataclass(frozen=True, eq=False)
class Design(Result):
    """A set of dampers, and each storey's largest response under the records."""

    ok: bool = value("", "Whether every storey meets its target under every record.")
    collapsed: bool = value("", "Whether any run collapses; its drifts are those at that moment.")
    total_force: float = value("kN", "The sum of the dampers' strengths.")
    step_error: float = value("", "The most that halving the time step moves a peak drift.")
    damper_force: FloatArray = by_storey("kN", "Qd: the strength of the storey's dampers.")
    peak_drift: FloatArray = by_storey("m", "The largest drift.")
    over_target: FloatArray = by_storey("", "That drift over the target.")
    damper_eta: FloatArray = by_storey("", "The dampers' largest cumulative plastic ductility η.")
    building: Building = hidden_field("The frame with these dampers.")


@dataclass(frozen=True)
class Trials:
    """A bare frame, its targets (m) and its records. `step` is in s, or None for the default."""

    frame: Building
    frame_force: FloatArray
    target: FloatArray
    damper_ductility: float
    records: tuple[Record, ...]
    step: float | None
    check_steps: bool = False

    def checked(self, forces: FloatArray) -> Design:
        """Run one set of dampers with the check of the step, and with every warning."""
        building = self._building(forces)
        analyses = Analyses.of([building], self.records)
        runs, _ = integrate_checked(analyses, self.step, check_given=True)
        warn_if_cut_short(building, self.records, runs)
        return self._design(building, forces, runs, slice(None))

    def candidates(self, sets: Iterable[FloatArray]) -> list[Design]:
        """Run several sets of dampers at once. Most will be dropped, so nothing is said of them."""
        forces = list(sets)
        buildings, count = list(map(self._building, forces)), len(self.records)
        run = integrate_checked if self.check_steps else integrate
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            runs, _ = run(Analyses.of(buildings, self.records), self.step)
        return [
            self._design(building, own, runs, slice(index * count, (index + 1) * count))
            for index, (building, own) in enumerate(zip(buildings, forces, strict=True))
        ]

    def _building(self, forces: FloatArray) -> Building:
        storeys = list(self.frame.storeys)
        for index in np.flatnonzero(forces > 0):
            damper = Spring(
                rule="bilinear",
                yield_force=forces[index],
                yield_drift=self.target[index] / self.damper_ductility,
            )
            storeys[index] = storeys[index].replace(damper=damper)
        return altered(self.frame, storeys=storeys)

    def _design(
        self, building: Building, forces: FloatArray, runs: RunBatch, rows: slice
    ) -> Design:
        peak_drift, collapsed = runs.peak_drift[rows].max(axis=0), bool(runs.collapsed[rows].any())
        return Design(
            ok=bool((peak_drift <= self.target).all()) and not collapsed,
            collapsed=collapsed,
            total_force=float(forces.sum()),
            step_error=float(np.fmax.reduce(runs.step_error[rows])),
            damper_force=forces,
            peak_drift=peak_drift,
            over_target=peak_drift / self.target,
            damper_eta=runs.damper_eta[rows].max(axis=0),
            building=building,
        )


def _merit(design: Design) -> tuple[bool, float]:
    """Order designs: those that hold by their strength, then the others by their excess."""
    return not design.ok, design.total_force if design.ok else design.over_target.max()


def _balanced(trials: Trials, start: Design) -> Design:
    """Move strength to the storeys that drift most, aiming each at 97 % of its target."""
    best = current = start
    for _ in range(_BALANCING_ROUNDS):
        growth = np.minimum(current.over_target / 0.97, 2) ** 0.4
        strength = (trials.frame_force + current.damper_force) * growth
        (current,) = trials.candidates([np.maximum(strength - trials.frame_force, 0)])
        best = min(best, current, key=_merit)
    return best


def _trimmed(trials: Trials, best: Design) -> Design:
    """Take strength away, in ever smaller shares, for as long as every storey holds."""
    share, one_by_one = _FIRST_TRIM, np.eye(len(trials.target))
    for _ in range(_TRIMMING_ROUNDS):
        if not best.ok or share < _FINEST_TRIM or best.total_force == 0:
            break
        trim = share * (trials.frame_force + best.damper_force)
        every_storey, those_with_room = np.ones_like(trim), best.over_target < 0.95
        moves = [*one_by_one[best.damper_force > 0], every_storey, those_with_room]
        candidates = trials.candidates(np.maximum(best.damper_force - trim * m, 0) for m in moves)
        better = min(best, *candidates, key=_merit)
        best, share = better, share / 2 if better is best else share
    return best


def least_dampers(trials: Trials, start: Design) -> Design:
    """Search from `start` for the least total strength that holds, judged at checked steps.

    Checking costs two more runs for each, and seldom changes one. So the search goes without, and
    is taken up again with checks only if what it found does not stand one.
    """
    found = _trimmed(trials, _balanced(trials, start))
    checked = trials.checked(found.damper_force)
    if found.ok and not checked.ok:
        careful = replace(trials, check_steps=True)
        found = _trimmed(careful, _balanced(careful, checked))
        checked = trials.checked(found.damper_force)
    return min(checked, start, key=_merit)
