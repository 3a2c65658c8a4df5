"""Campaigns on disk, so that no interruption loses more than the chunks under way.

HDF5 does not survive a kill in mid-write. So each finished chunk is a file of its own in
OUT.parts, renamed into place once it is whole, and OUT is put together only at the end.
"""

import json
import os
import zipfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.batches import Column, columns_of, lazy_batch
from ..base.errors import InputError
from ..files.writing import check_target, whole_file, write_text
from ..motion.record import Record
from ..structure.building import Building
from ..studies.campaigns.chunks import Chunk, chunks_of, run_chunks
from ..studies.campaigns.plan import Plan
from ..studies.ida import Ida, plan_ida
from ..studies.study import Study, plan_study
from . import hdf5

Progress = Callable[[int, int], None]  # runs done, and runs in all


class _Parts:
    """The folder of a campaign's finished chunks."""

    def __init__(self, out: Path, digests: dict[str, str]) -> None:
        self.folder = out.with_name(out.name + ".parts")
        self.manifest, self.digests = self.folder / "campaign.json", digests
        # A chunk's name carries the campaign's, so not even two at once can mix their results.
        self.stem = "".join(digest[:6] for digest in digests.values())

    def earlier(self) -> dict[str, str]:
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
                raise _changed(earlier, self.digests, self.folder)
            self.remove()
        try:
            self.folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(
                f"the folder cannot be made ({error.strerror}).", self.folder
            ) from None
        write_text(self.manifest, json.dumps(self.digests), force=True)

    def path(self, chunk: Chunk) -> Path:
        return self.folder / f"{self.stem}-{chunk[0]}.npz"

    def holds(self, chunk: Chunk) -> bool:
        """Return whether a chunk is there, and matches its checksums."""
        try:
            with zipfile.ZipFile(self.path(chunk)) as archive:
                return archive.testzip() is None
        except (OSError, zipfile.BadZipFile):
            return False

    def remove(self) -> None:
        """Delete the campaign's own files, and the folder if that empties it."""
        for pattern in ("*-*.npz", ".*.tmp", self.manifest.name):
            for path in self.folder.glob(pattern):
                path.unlink(missing_ok=True)
        with suppress(OSError):
            self.folder.rmdir()


def _stored_column(paths: list[Path], key: str) -> Column:
    """Return one column of all of a campaign's chunks."""
    pieces = []
    for path in paths:
        with np.load(path) as stored:
            pieces.append(stored[key])
    return np.concatenate(pieces)


def _changed(earlier: dict[str, Any], now: dict[str, str], path: Path) -> InputError:
    changed = " and ".join(key for key in now if earlier.get(key) != now[key])
    return InputError(
        f"this holds results for which the {changed} changed since; name another --out, or "
        "start again with --force.",
        path,
    )


def _is_finished(out: Path, digests: dict[str, str]) -> bool:
    """Return whether `out` is this very campaign; refuse it if it is another."""
    earlier = None
    with suppress(InputError), hdf5.opened(out) as file:
        earlier = json.loads(file.attrs["campaign"])
    if earlier and earlier != digests:
        raise _changed(earlier, digests, out)
    return earlier == digests


def run_campaign(
    plan: Plan,
    out: Path,
    *,
    scheduler: str | None = None,
    threads: int | None = None,
    force: bool = False,
    progress: Progress = lambda done, size: None,
) -> None:
    """Run the chunks of `plan` that are not yet on disk, and write `out`."""
    digests, chunks = plan.digests(), chunks_of(plan)
    parts = _Parts(out, digests)
    if not force and _is_finished(out, digests):
        if parts.earlier() == digests:  # it was stopped while it cleared up
            parts.remove()
        return
    check_target(out, force)
    parts.open(force)
    missing = [chunk for chunk in chunks if not parts.holds(chunk)]
    done = plan.size - sum(last - first for first, last in missing)
    progress(done, plan.size)
    for chunk, runs in run_chunks(plan, missing, scheduler, threads):
        with whole_file(parts.path(chunk), force=True) as scratch, scratch.open("wb") as file:
            columns: dict[str, Any] = columns_of(runs)
            np.savez(file, **columns)
        done += chunk[1] - chunk[0]
        progress(done, plan.size)
    with hdf5.new_file(out, force, scratch_folder=parts.folder) as results:
        for chunk in chunks:
            with np.load(parts.path(chunk)) as stored:
                hdf5.write_columns(results, dict(stored), chunk[0], plan.size)
        read = partial(_stored_column, [parts.path(chunk) for chunk in chunks])
        hdf5.write_around_columns(results, plan.conclude(lazy_batch(plan.batch_type, read)))
        results.attrs["campaign"] = json.dumps(digests)
    parts.remove()


def ida(
    building: Building,
    records: Iterable[Record],
    intensities: ArrayLike,
    out: str | os.PathLike[str],
    *,
    measure: str = "scale",
    drift_limit: float | None = None,
    step: float | None = None,
    scheduler: str | None = None,
    force: bool = False,
) -> Ida:
    """Run each record at each intensity into the HDF5 file `out`, going on from an earlier try.

    `measure` is "scale", "pgv", "sa" (5 % pSa at T1) or "ve" (10 % VE at T1). `drift_limit` is an
    angle, by default each storey's limit_drift. `scheduler` is a Dask scheduler's address.
    """
    plan = plan_ida(building, records, intensities, measure, drift_limit, step)
    run_campaign(plan, Path(out), scheduler=scheduler, force=force)
    return hdf5.load(out)


def study(
    source: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    scheduler: str | None = None,
    force: bool = False,
) -> Study:
    """Run a study file into the HDF5 file `out`, going on from an earlier try."""
    run_campaign(plan_study(source), Path(out), scheduler=scheduler, force=force)
    return hdf5.load(out)
