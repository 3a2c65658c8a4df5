"""The folder OUT.parts, which holds a campaign's finished chunks until they make OUT.

HDF5 does not survive a kill in mid-write. So each finished chunk is a file of its own, renamed
into place once it is whole.
"""

import json
import sys
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..base.batches import Column, columns_of
from ..base.errors import InputError
from ..files.writing import whole_file, write_text
from ..response.runs import RunBatch
from ..studies.campaigns.plan import Chunk

Digests = Mapping[str, str]  # a fingerprint of each thing that decides a campaign's results

_BLOCK_BYTES = 16_000_000  # of chunks that are written to HDF5 together


def changed_since(earlier: Digests, now: Digests, path: Path) -> InputError:
    """Return the error for results at `path` that are another campaign's."""
    changed = " and ".join(key for key in now if earlier.get(key) != now[key])
    return InputError(
        f"this holds results for which the {changed} changed since; name another --out, or "
        "start again with --force.",
        path,
    )


def _is_held_by_another(file: BinaryIO) -> bool:
    """Try to lock an open file. The system lets go of the lock however its process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # any other error is that of a file system without locks
        return isinstance(error, BlockingIOError | PermissionError)
    return False


@contextmanager
def alone_on(out: Path) -> Iterator[None]:
    """Keep other campaigns off `out`, and refuse it while another is running there."""
    lock = out.parent / f"{out.name}.lock"
    try:
        file = lock.open("ab")
    except OSError:  # nothing can be written there, so nothing needs guarding
        yield
        return
    with file:
        if _is_held_by_another(file):
            raise InputError(
                "another campaign is running on this file; wait for it, or name another --out.", out
            )
        try:
            yield
        finally:
            if sys.platform == "win32":  # which deletes no open file
                file.close()
            with suppress(OSError):
                lock.unlink()


def _packed(columns: Mapping[str, Column]) -> np.ndarray:
    """Return one record with a field for each column. A hundred arrays take far longer to file."""
    packed = np.zeros((), [(path, column.dtype, column.shape) for path, column in columns.items()])
    for path, column in columns.items():
        packed[path] = column
    return packed


def _unpacked(packed: np.ndarray) -> dict[str, Column]:
    return {path: packed[path] for path in packed.dtype.names or ()}


class Parts:
    """The finished chunks of the campaign that has these digests."""

    def __init__(self, out: Path, digests: Digests) -> None:
        self.folder = out.with_name(out.name + ".parts")
        self.manifest = self.folder / "campaign.json"
        self.digests = digests
        # A chunk's name carries the campaign's, so not even two at once can mix their results.
        self._stem = "".join(digest[:6] for digest in digests.values())

    def earlier(self) -> Digests:
        """Return the digests of the campaign that the folder holds, if it can be told."""
        try:
            return dict(json.loads(self.manifest.read_bytes()))
        except (ValueError, TypeError, OSError):
            return {}

    def open(self, force: bool) -> None:
        """Make the folder, or go on in it if it is this campaign's."""
        if self.manifest.exists():
            earlier = self.earlier()
            if earlier == self.digests:
                return
            if not force:
                raise changed_since(earlier, self.digests, self.folder)
            self.remove()
        try:
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            cause = f"the folder cannot be made ({error.strerror})."
            raise InputError(cause, self.folder) from None
        write_text(self.manifest, json.dumps(self.digests), force=True)

    def _path(self, chunk: Chunk) -> Path:
        return self.folder / f"{self._stem}-{chunk.first}.npz"

    def holds(self, chunk: Chunk) -> bool:
        """Return whether a chunk is there, and matches its checksums."""
        try:
            with zipfile.ZipFile(self._path(chunk)) as archive:
                return archive.testzip() is None
        except (OSError, zipfile.BadZipFile):
            return False

    def keep(self, chunk: Chunk, runs: RunBatch) -> None:
        """Write a chunk's runs, whole or not at all."""
        with whole_file(self._path(chunk), force=True) as scratch, scratch.open("wb") as file:
            np.savez(file, runs=_packed(columns_of(runs)))

    def blocks(self, chunks: Sequence[Chunk]) -> Iterator[tuple[int, dict[str, Column]]]:
        """Yield the first run and the columns of as many chunks at a time as make a large block."""
        gathered: list[dict[str, Column]] = []
        first = size = 0
        for chunk in chunks:
            with np.load(self._path(chunk)) as stored:
                gathered.append(_unpacked(stored["runs"]))
            size += sum(column.nbytes for column in gathered[-1].values())
            if size >= _BLOCK_BYTES or chunk == chunks[-1]:
                paths = list(gathered[0])
                yield first, {p: np.concatenate([one.pop(p) for one in gathered]) for p in paths}
                gathered, first, size = [], chunk.last, 0

    def remove(self) -> None:
        """Delete the campaign's own files, and the folder if that empties it."""
        for pattern in ("*-*.npz", ".*.tmp", self.manifest.name):
            for path in self.folder.glob(pattern):
                path.unlink(missing_ok=True)
        with suppress(OSError):
            self.folder.rmdir()
