"""Handing each job to the kernel of its kind of building."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tsuriai_kernels.frames.layout import EndResult
from tsuriai_kernels.layout import Histories, Models
from tsuriai_kernels.simd.structs import WIDE, Structs

from ..base.results import FloatArray, IntArray
from ..motion.record import Record
from .assembly import Assembly
from .jobs import end_to_end

_SHEAR, _BENDING = -1, -2


@dataclass(frozen=True)
class Kernels:
    """What all jobs of one pass share, with the results that kernels fill in by a job's `row`."""

    assemblies: Sequence[Assembly]
    models: Models
    records: Sequence[Record]
    beta: float
    histories: Histories
    kind: IntArray  # by model; the jobs of one kind go to a kernel together, and each frame is one
    spring_energy: FloatArray  # by job, storey and slot
    ends: Structs | None  # by job and member end

    @classmethod
    def of(
        cls,
        assemblies: Sequence[Assembly],
        models: Models,
        records: Sequence[Record],
        jobs: int,
        beta: float,
        histories: Histories,
    ) -> Self:
        """Return the kernels for so many jobs of these models."""
        kind = [i if a.frame else _BENDING if a.bends else _SHEAR for i, a in enumerate(assemblies)]
        ends = max((len(own.frame.has_curve) for own in assemblies if own.frame), default=0)
        return cls(
            assemblies=assemblies,
            models=models,
            records=records,
            beta=beta,
            histories=histories,
            kind=np.array(kind),
            spring_energy=np.zeros((jobs, *models.springs.shape[1:])),
            ends=EndResult.array((jobs, ends)) if ends else None,
        )

    @property
    def lanes(self) -> int:
        """How many jobs run side by side."""
        return WIDE if self.ends is None else 1

    @property
    def weight(self) -> int:
        """The work of one step of a job, in steps of a storey of a shear building."""
        storeys = self.models.storeys.shape[1]
        if self.ends is not None:
            return self.ends.shape[1] * (4 + storeys // 4)
        return storeys * (4 if (self.kind == _BENDING).any() else 1)

    def run(self, jobs: Structs, totals: Structs, results: Structs) -> None:
        """Run some jobs, and fill their zeroed `totals` and `results`."""
        kinds = self.kind[jobs["model"]]
        if (kinds == kinds[0]).all():
            self._run_alike(kinds[0], jobs, totals, results)
            return
        for kind in np.unique(kinds):
            rows = np.flatnonzero(kinds == kind)
            own_totals, own_results = totals[rows], results[rows]
            self._run_alike(kind, jobs[rows], own_totals, own_results)
            totals[rows], results[rows] = own_totals, own_results

    def _run_alike(self, kind: int, jobs: Structs, totals: Structs, results: Structs) -> None:
        ground = end_to_end(self.records, jobs)  # for each share, which keeps the copy small
        given, found = (ground, jobs, self.models), (totals, results, self.spring_energy)
        if kind >= 0 and (frame := self.assemblies[kind].frame):
            from tsuriai_kernels.frames.run import integrate_frame

            integrate_frame(*given, frame.members, *found, self.ends, self.histories)
        else:
            from tsuriai_kernels.buildings.run import integrate_buildings

            integrate_buildings(*given, self.beta, *found, self.histories, bending=kind == _BENDING)
