"""What every campaign has: a numbered list of chunks, and a digest of all that decides them."""

import hashlib
import json
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from ...motion.record import Record
from ...response.assembly import assemble
from ...response.jobs import lay_out
from ...response.runs import RunBatch, Runs
from ...structure.building import Building
from ...structure.model_file import model_text
from ...version import __version__

_CHUNK_WORK = 2e8  # storey steps: about half a second, which is all that a kill can lose


Batch = TypeVar("Batch", bound=RunBatch)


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
        """The number of runs in each chunk but the last."""

    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """Return the campaign's own input, as plain values."""

    @abstractmethod
    def compute(self, first: int, last: int) -> Batch:
        """Return the runs from `first` up to `last`, on one thread."""

    @abstractmethod
    def conclude(self, runs: Batch) -> Runs:
        """Return the result, reading no more columns than its summary needs."""

    def runs_in_a_chunk(self) -> int:
        """Return how many runs of the base building make a chunk's work."""
        step = self.step or assemble(self.building).default_step
        steps = lay_out(self.records, np.arange(len(self.records)), step)[1]["steps"].mean()
        return int(np.clip(_CHUNK_WORK / steps / len(self.building.storeys) // 8, 2, 1024)) * 8

    def digests(self) -> dict[str, str]:
        """Return a fingerprint of each thing that must not change between two sittings."""
        samples = hashlib.sha256()
        for record in self.records:
            samples.update(repr((record.name, record.component, record.dt, record.scale)).encode())
            samples.update(record.unscaled.tobytes())
        texts = {
            "model": model_text(self.building),
            "settings": json.dumps([self.settings(), self.step, self.chunk_size]),
            "program version": __version__,
        }
        hashes = {key: hashlib.sha256(text.encode()).hexdigest() for key, text in texts.items()}
        return hashes | {"records": samples.hexdigest()}
