"""Dampers sized by closed form, checked by time histories, and on request corrected by them."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.errors import InputError, number, numbers
from ..base.results import FloatArray, Result, by_storey, hidden_field, value
from ..closed_form.dampers import Linearisation, linearise
from ..closed_form.shear_distribution import shear_pattern
from ..motion.record import Record, as_records
from ..response.integration import Analyses, integrate
from ..response.jobs import checked_step
from ..structure.building import Building, masses
from ..structure.modes import periods
from ..structure.spring import Spring, skeleton_force

_BALANCING_ROUNDS, _TRIMMING_ROUNDS = 40, 200
_FINEST_TRIM = 0.004  # of a storey's strength


@dataclass(frozen=True, eq=False)
class Design(Result):
    """A set of dampers, and each storey's largest drift under the records."""

    ok: bool = value()
    total_force: float = value("kN")
    damper_force: FloatArray = by_storey("kN")
    peak_drift: FloatArray = by_storey("m")
    over_target: FloatArray = by_storey()
    building: Building = hidden_field()


@dataclass(frozen=True, eq=False)
class Retrofit(Result):
    """The closed form's sizing, its check, and the corrected design if that was asked for."""

    linearisation: Linearisation
    sized: Design
    corrected: Design | None


class _Trials:
    """Runs a frame with one set of dampers after another."""

    def __init__(
        self, frame: Building, records: tuple[Record, ...], target: Any, ductility: float, step: Any
    ) -> None:
        self.frame, self.records, self.target = frame, records, target
        self.yield_drift, self.step = target / ductility, step

    def building(self, forces: FloatArray) -> Building:
        storeys = [
            storey.replace(damper=Spring(rule="bilinear", yield_force=force, yield_drift=drift))
            if force > 0
            else storey
            for storey, force, drift in zip(
                self.frame.storeys, forces, self.yield_drift, strict=True
            )
        ]
        return self.frame.replace(storeys=storeys)

    def __call__(self, candidates: Iterable[FloatArray]) -> list[Design]:
        forces = list(candidates)
        buildings, count = [self.building(own) for own in forces], len(self.records)
        runs, _ = integrate(Analyses.of(buildings, self.records), self.step)
        peaks = runs.peak_drift.reshape(len(forces), count, -1).max(axis=1)
        fell = runs.collapsed.reshape(len(forces), count).any(axis=1)
        holds = (peaks <= self.target).all(axis=1) & ~fell
        return [
            Design(bool(ok), float(own.sum()), own, peak, peak / self.target, building)
            for ok, own, peak, building in zip(holds, forces, peaks, buildings, strict=True)
        ]


def _merit(design: Design) -> tuple[bool, float]:
    return not design.ok, design.total_force if design.ok else design.over_target.max()


def _corrected(trials: _Trials, start: Design, frame_force: FloatArray) -> Design:
    """Move strength to the storeys that drift most, then trim it away for as long as all hold."""
    best = current = start
    for _ in range(_BALANCING_ROUNDS):
        strength = (frame_force + current.damper_force) * np.minimum(
            current.over_target / 0.97, 2
        ) ** 0.4
        (current,) = trials([np.maximum(strength - frame_force, 0)])
        best = min(best, current, key=_merit)
    share, one_by_one = 0.128, np.eye(len(frame_force))
    for _ in range(_TRIMMING_ROUNDS):
        if not best.ok or share < _FINEST_TRIM or best.total_force == 0:
            break
        trim = share * (frame_force + best.damper_force)
        moves = [*one_by_one[best.damper_force > 0], 1, best.over_target < 0.95]
        candidates = trials(np.maximum(best.damper_force - trim * move, 0) for move in moves)
        better = min(best, *candidates, key=_merit)
        best, share = better, share / 2 if better is best else share
    return best


def size_dampers(
    building: Building,
    records: Iterable[Record],
    target_drift: ArrayLike,
    *,
    damper_ductility: float = 8.0,
    correct: bool = False,
    step: float | None = None,
) -> Retrofit:
    """Size dampers that hold a bare frame to `target_drift` (m, by storey) under the records.

    With `correct`, repeated time histories then look for the least total strength that does so.
    """
    records, mass = as_records(records), masses(building)
    target = numbers("target_drift", target_drift, above=0)
    if target.size not in (1, len(mass)):
        raise InputError(f"give one target drift, or one for each of the {len(mass)} storeys.")
    target = np.full(len(mass), target.ravel())
    frame_force = np.array(list(map(skeleton_force, (s.frame for s in building.storeys), target)))
    for index, storey in enumerate(building.storeys):
        place = f"storey {index + 1}"
        if storey.damper:
            raise InputError("it has a damper already; give the bare frame.", place)
        if frame_force[index] <= 0:
            raise InputError("the frame has no strength left at the target; lower that.", place)
    ductility = number("damper_ductility", damper_ductility, above=1)
    settings = building.energy_method
    pattern = shear_pattern(mass, settings.ai_period or settings.period or periods(building)[0])
    closed_form = linearise(mass, target, frame_force, pattern, records, ductility)
    trials = _Trials(building, records, target, ductility, checked_step(step, records))
    (sized,) = trials([closed_form.damper_force])
    return Retrofit(closed_form, sized, _corrected(trials, sized, frame_force) if correct else None)
