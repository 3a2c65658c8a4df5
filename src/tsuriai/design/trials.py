"""A building run with one set of added strengths after another, and the best set so far."""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..base.errors import InputWarning
from ..base.results import FloatArray, IntArray, place_of_largest
from ..base.schema import Keys
from ..motion.record import Record
from ..response.building_runs import Runs
from ..response.cut_short import warn_if_cut_short
from ..response.integration import Analyses, integrate
from ..response.runs import RunBatch
from ..response.step_check import integrate_checked
from ..structure.building import Building, altered
from ..structure.stiffness import network_of

_MOST = 1e3  # the usage that stands for any larger one, and for collapse


def runs_needed(share: float, count: int) -> int:
    """Return the fewest of `count` runs that make up a share."""
    return max(math.ceil(share * count - 1e-9), 1)


def storey_usages(runs: RunBatch, target: FloatArray | float = np.nan) -> FloatArray:
    """Return the largest usage [run, storey], of the model's limits and of any target drift.

    It is 0 without a limit, and above 1 somewhere in just those runs that do not hold.
    """
    largest = np.fmax(runs.usage.largest(), runs.peak_drift / target)
    usage = np.minimum(np.nan_to_num(largest), _MOST)
    fallen = np.flatnonzero(runs.collapsed)
    usage[fallen, runs.collapse_storey[fallen] - 1] = _MOST
    return usage


class Governing(NamedTuple):
    """The limit that a run uses most: a usage's name, "target drift" or "collapse"."""

    limit: str
    storey: int  # from 1
    usage: float


def governing(runs: RunBatch, run: int, target: FloatArray | float = np.nan) -> Governing:
    """Return the limit that a run uses most."""
    if runs.collapsed[run]:
        return Governing("collapse", int(runs.collapse_storey[run]), np.inf)
    usages = {"target drift": runs.peak_drift / target} | runs.usage.by_name()
    table = np.nan_to_num([usage[run] for usage in usages.values()], posinf=np.inf)
    if not table.any():  # there is no limit, so that only collapse can have governed
        return Governing("collapse", int(runs.peak_drift[run].argmax()) + 1, 0.0)
    limit, storey = place_of_largest(table)
    return Governing(list(usages)[limit], storey + 1, float(table[limit, storey]))


@dataclass(frozen=True)
class Trial:
    """Added strengths in kN by storey, and what the records do with them."""

    forces: FloatArray
    usage: FloatArray  # [run, storey]
    kept: IntArray  # the runs that are to hold: those with the least usage, in rising order

    @property
    def by_storey(self) -> FloatArray:
        """Each storey's largest usage in those runs."""
        return self.usage[self.kept].max(axis=0)

    @property
    def largest(self) -> float:
        """The largest of all, which is at most 1 if the design holds."""
        return float(self.usage[self.kept[-1]].max())

    @property
    def holds(self) -> bool:
        """Whether enough of the runs are within all limits."""
        return self.largest <= 1

    @property
    def merit(self) -> tuple[bool, float, float]:
        """Orders trials, best first: those that hold by their strength, then the rest by usage."""
        size = float(self.forces.sum()) if self.holds else self.largest
        return not self.holds, size, float(self.by_storey.sum())


@dataclass
class Trials:
    """What is to be strengthened, and how it is judged. `step` is in s, or None for the default."""

    strengthened: Callable[[FloatArray], Building]
    records: Sequence[Record]
    share: float
    step: float | None
    target: FloatArray | float = np.nan  # drifts in m, which count as further limits
    check_steps: bool = False
    tried: dict[bytes, Trial] = field(default_factory=dict)

    def checked(self, forces: FloatArray, records: Sequence[Record] = ()) -> RunBatch:
        """Run one design as `verify` does, with every warning, under these or other records."""
        building, records = self.strengthened(forces), records or self.records
        runs, _ = integrate_checked(Analyses.of([building], records), self.step, check_given=True)
        warn_if_cut_short(building, records, runs)
        return runs

    def as_runs(self, forces: FloatArray, batch: RunBatch) -> Runs:
        """Return one design's runs under the records, with all that a report needs of them."""
        building = self.strengthened(forces)
        return Runs(
            periods=building.periods,
            beta=0.25,
            building=building,
            records=tuple(self.records),
            batch=batch,
            histories=(),
        )

    def _quietly(self, designs: Sequence[FloatArray], records: Sequence[Record]) -> RunBatch:
        run = integrate_checked if self.check_steps else integrate
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            runs, _ = run(Analyses.of(list(map(self.strengthened, designs)), records), self.step)
        return runs

    def usages(self, designs: Sequence[FloatArray], among: IntArray) -> FloatArray:
        """Return the usages [design, run, storey] under some of the records."""
        runs = self._quietly(designs, [self.records[index] for index in among])
        return storey_usages(runs, self.target).reshape(len(designs), len(among), -1)

    def judged(self, forces: FloatArray, runs: RunBatch) -> Trial:
        """Return the trial of a design that gave these runs."""
        usage = storey_usages(runs, self.target)
        rising = np.argsort(usage.max(axis=1), kind="stable")
        return Trial(forces, usage, rising[: runs_needed(self.share, len(usage))])

    def run(self, forces: FloatArray) -> Trial:
        """Try a design under all the records, unless that has been done."""
        key = forces.tobytes()
        if key not in self.tried:
            self.tried[key] = self.judged(forces, self._quietly([forces], self.records))
        return self.tried[key]

    def work(self) -> int:
        """Return a measure of one trial's cost: the samples, times the storeys or the members."""
        building = self.strengthened(self.best.forces)
        parts = network.members if (network := network_of(building)) else building.storeys
        return len(parts) * sum(record.samples for record in self.records)

    @property
    def best(self) -> Trial:
        """The least design that has held, or else the one that came nearest."""
        return min(self.tried.values(), key=lambda trial: trial.merit)


def with_dampers(building: Building, keys: Sequence[Keys], forces: FloatArray) -> Building:
    """Return the building with a bilinear damper of these keys wherever the force is above 0."""
    storeys = [
        storey.replace(damper=[*storey.dampers, {"rule": "bilinear", "yield_force": force, **own}])
        if force > 0
        else storey
        for storey, own, force in zip(building.storeys, keys, forces.tolist(), strict=True)
    ]
    return altered(building, storeys=storeys)
