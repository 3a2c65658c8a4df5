"""What every campaign has: a numbered list of chunks, and a digest of all that decides them."""

import hashlib
import json
import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from ...motion.record import Record, quiet_record
from ...response.assembly import assemble
from ...response.building_runs import Runs
from ...response.integration import Analyses, integrate
from ...response.jobs import substeps_for
from ...response.runs import RunBatch
from ...structure.building import Building
from ...structure.model_text import model_text
from ...structure.rules import Rule
from ...structure.rules.own import adopt, own_rules_in, packed
from ...structure.stiffness import network_of
from .fingerprint import program

# A chunk's work, in steps of one storey. The most takes about half a second, which is all that a
# kill can lose or Ctrl-C must wait for. Below the least, a chunk's own file would cost too much.
_MOST_WORK, _LEAST_WORK = 2e8, 2e7
_STOREYS_AN_END = 4  # the work of a member's end in a step
_WANTED_CHUNKS = 16  # so that a small campaign still keeps every core busy
LANES = 8  # the runs that a kernel advances together
_MOST_RUNS = 8192

Batch = TypeVar("Batch", bound=RunBatch)


class Chunk(NamedTuple):
    """The runs from `first` up to, but without, `last`."""

    first: int
    last: int

    @property
    def size(self) -> int:
        """The number of runs."""
        return self.last - self.first


@dataclass(frozen=True, eq=False)
class Plan(ABC, Generic[Batch]):
    """A campaign. It is sent to each worker once, and holds everything that a chunk needs."""

    batch_type: ClassVar[type[RunBatch]]

    building: Building
    records: tuple[Record, ...]
    step: float | None

    @property
    @abstractmethod
    def size(self) -> int:
        """The number of runs."""

    @property
    @abstractmethod
    def chunk_size(self) -> int:
        """The number of runs in each chunk but the last. It never depends on the machine."""

    @abstractmethod
    def settings(self) -> dict[str, object]:
        """Return the campaign's own input, as plain values."""

    @abstractmethod
    def compute(self, chunk: Chunk) -> Batch:
        """Return a chunk's runs, on one thread. It may run elsewhere, so it warns of nothing."""

    @abstractmethod
    def conclude(self, runs: Batch) -> Runs:
        """Return the result and give its warnings, reading no more columns than these need."""

    @property
    def python_seconds(self) -> float:
        """Roughly the time spent outside the kernels, which threads cannot share."""
        return 0.0

    def load_kernel(self) -> None:
        """Load or compile the kernel here, where Ctrl-C can stop that, and once for all workers."""
        instant = quiet_record([0, 0], assemble(self.building).default_step)
        integrate(Analyses.of([self.building], [instant] * min(self.size, LANES), threads=1), None)

    def chunks(self) -> list[Chunk]:
        """Return every chunk, in order."""
        size, length = self.size, self.chunk_size
        return [Chunk(first, min(first + length, size)) for first in range(0, size, length)]

    def runs_in_a_chunk(self, passes: int = 1) -> int:
        """Return a chunk's runs, if each is as much work as `passes` runs of the base building."""
        step = self.step or assemble(self.building).default_step
        intervals = np.array([record.samples - 1 for record in self.records])
        substeps = substeps_for(np.array([record.dt for record in self.records]), step)
        network = network_of(self.building)
        step_work = _STOREYS_AN_END * len(network.ends) if network else len(self.building.storeys)
        run_work = passes * float((intervals * substeps).mean()) * step_work
        work = np.clip(run_work * self.size / _WANTED_CHUNKS, _LEAST_WORK, _MOST_WORK)
        return min(LANES * max(math.floor(work / run_work / LANES), 2), _MOST_RUNS)

    def own_rules(self) -> list[Rule]:
        """Return the rules of the user's own that it runs."""
        return own_rules_in(
            model_text(self.building) + json.dumps(self.settings(), ensure_ascii=False)
        )

    def __getstate__(self) -> tuple[dict[str, object], bytes | None]:
        """Take the user's rules along to a worker."""
        rules = self.own_rules()
        return vars(self), packed(rules) if rules else None

    def __setstate__(self, state: tuple[dict[str, object], bytes | None]) -> None:
        fields, rules = state
        vars(self).update(fields)
        if rules:
            adopt(rules)

    def digests(self) -> dict[str, str]:
        """Return a fingerprint of each thing that must not change between two sittings."""
        samples = hashlib.sha256()
        for record in self.records:
            samples.update(repr((record.name, record.component, record.dt, record.scale)).encode())
            samples.update(record.unscaled.tobytes())
        texts = {
            "model": model_text(self.building),
            "settings": json.dumps([self.settings(), self.step, self.chunk_size]),
            "program version": program(),
        }
        if rules := self.own_rules():
            texts["rules"] = repr(sorted((rule.name, rule.fingerprint) for rule in rules))
        hashes = {key: hashlib.sha256(text.encode()).hexdigest() for key, text in texts.items()}
        return hashes | {"records": samples.hexdigest()}
