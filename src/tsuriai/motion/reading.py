"""From a file, folder, archive, suite or sample to records."""

from __future__ import annotations

import inspect
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal, ParamSpec

from ..base.errors import InputError, at, unknown
from ..files.archives import archive_kind, unpack
from ..files.blocks import Page
from ..files.names import printable
from ..files.text import parse_toml, read_bytes
from . import formats
from .channels import file_records
from .folders import Member, Progress, archive_records, folder_records
from .options import RecordOptions, named, processed, rescaled, scalings
from .record import Record, warn_if_doubtful
from .suites import DEFAULT_SAMPLES, sample_file, suite_entries

Source = str | os.PathLike[str]
_P = ParamSpec("_P")


def _is_suite(path: Path, page: Page) -> bool:
    return path.suffix.lower() == ".toml" or bool(re.search(r"(?m)^\s*\[\[RECORD]]", page.opening))


def _split_at_archive(path: Path) -> tuple[Path, str]:
    """Split a path that leads into a file, as waves.zip/a.csv does, into that file and the rest."""
    file = next(filter(os.path.isfile, [path, *path.parents]), path)
    return file, "" if file == path else path.relative_to(file).as_posix()


class Reader:
    """Reads any source of records. A subclass may know further named sources."""

    # Called with the files read so far and their number, while a folder or an archive is read.
    progress: Progress | None = None

    def read(self, source: Source, options: RecordOptions, *, nested: bool = False) -> list[Record]:
        """Return the records of a file, a folder, an archive, a suite or `sample:NAME`."""
        with at(printable(str(source))):
            is_sample = str(source).startswith("sample:")
            path = sample_file(str(source).removeprefix("sample:")) if is_sample else Path(source)
            if os.path.isdir(path):  # noqa: PTH112, as Path.is_dir raises for a name that is too long
                return self.finish(folder_records(path, options, self.progress), options)
            path, within = _split_at_archive(path)
            raw = read_bytes(path)
            if archive_kind(raw):
                members = [Member(place, content) for place, content in unpack(raw)]
                if len(members) != 1 or members[0].place:
                    records = archive_records(members, path, within, options, self.progress)
                    return self.finish(records, options)
                raw = members[0].read()  # a single compressed file
            if within:
                raise InputError("there is no such file; check the name and the folder.")
            page = Page(raw)
            if _is_suite(path, page):
                return self._suite(page.text, path.parent, options, nested)
            channels = formats.channels(page, options.wrapped, options.overrule, options.dt)
            name = path.stem if is_sample else path.name
            shown = f"sample:{name}" if is_sample else printable(str(path))
            return self.finish(file_records(channels, shown, name, options), options)

    def finish(self, records: list[Record], options: RecordOptions) -> list[Record]:
        """Return the records processed and scaled as asked, and warn of any that look wrong."""
        records = named([processed(record, options) for record in records], options.name)
        records = self.matched(records) if options.match else rescaled(records, options)
        for record in records:
            warn_if_doubtful(record, drifts=not options.trim)
        return records

    def matched(self, records: list[Record]) -> list[Record]:
        """Return the records scaled to a model's level. A subclass that has a model does this."""
        raise InputError("match scales records to a model's level; use it with verify or run.")

    def samples(self, options: RecordOptions) -> list[Record]:
        """Return the default set: the strong samples, at 50 kine unless scaled otherwise."""
        options = options if scalings(options) else options.replace(pgv=0.5)
        return [record for name in DEFAULT_SAMPLES for record in self.read(name, options)]

    def read_entries(self, entries: list[tuple[str, RecordOptions]]) -> list[Record]:
        """Return the records of a suite's entries."""
        records = []
        for number, (source, options) in enumerate(entries, 1):
            with at(f"record {number}"):
                records += self.read(source, options, nested=True)
        return records

    def _suite(self, text: str, folder: Path, options: RecordOptions, nested: bool) -> list[Record]:
        if nested:
            raise InputError("a suite cannot name another suite; list its records here.")
        suite = parse_toml(text)
        entries = suite_entries(suite.get("record"), folder, options)
        if strangers := suite.keys() - {"record"}:
            raise unknown("key", strangers.pop(), ["record"])
        return self.read_entries(entries)


def read_records(
    source: Source,
    *,
    component: str | int | None = None,
    unit: str | None = None,
    dt: float | str | None = None,
    wrapped: bool = False,
    overrule: bool = False,
    trim: tuple[float, float] | str | None = None,
    baseline: bool = False,
    band: tuple[float, float] | str | None = None,
    pad: float | str | None = None,
    scale: float | None = None,
    pga: float | str | None = None,
    pgv: float | str | None = None,
    pgv_method: Literal["pendulum", "integral"] = "pendulum",
) -> list[Record]:
    """Read every horizontal component of a source of ground motions (地震波).

    Parameters
    ----------
    source : str or path
        A file, a folder, an archive, a suite of records in TOML, or `sample:NAME`.
    component : str or int, optional
        A name such as "NS", a number from 1 among a file's accelerations, or for KiK-net
        "surface" or "borehole". By default, all that is horizontal.
    unit : str, optional
        The unit of the samples, such as "gal", "g" or "m/s2", if the file states none.
    dt : float, optional
        The sampling interval in s, if the file states none.
    wrapped : bool, default False
        Whether a table's values run on from line to line.
    overrule : bool, default False
        Whether `unit` and `dt` may contradict the file, and its samples its header.
    trim : (float, float), optional
        Keep only this span, in s from the first sample.
    baseline : bool, default False
        Whether to remove the straight line of acceleration that best explains the velocity.
    band : (float, float), optional
        Filter to this band, in Hz.
    pad : float, optional
        Add zeros for so many s.
    scale, pga, pgv : float or str, optional
        At most one of a factor, a peak acceleration in m/s² (or "400 gal") and a peak velocity
        in m/s (or "50 kine"). Scaling comes after the four steps above.
    pgv_method : {"pendulum", "integral"}, default "pendulum"
        How the peak velocity is measured: by a pendulum of 10 s, or by plain integration.

    Returns
    -------
    list of Record
        In m/s², in the order of the files' names and of the components in each.

    Raises
    ------
    InputError
        If a file is damaged, or leaves its unit or interval open, or contradicts an option.
    """
    options = RecordOptions().replace(
        component=component,
        unit=unit,
        dt=dt,
        wrapped=wrapped,
        overrule=overrule,
        trim=trim,
        baseline=baseline,
        band=band,
        pad=pad,
        scale=scale,
        pga=pga,
        pgv=pgv,
        pgv_method=pgv_method,
    )
    return Reader().read(source, options)


def _with_the_arguments_of(model: Callable[_P, object]) -> Callable[..., Callable[_P, Record]]:
    """Return a decorator by which `help` and type checkers see the arguments of `model`."""

    def decorate(function: Callable[..., Record]) -> Callable[_P, Record]:
        signature = inspect.signature(model).replace(return_annotation="Record")
        vars(function)["__signature__"] = signature
        parameters = re.search(r"(?s)Parameters\n.*?\n\n", inspect.getdoc(model) or "")
        function.__doc__ = f"{inspect.getdoc(function)}\n\n{parameters[0] if parameters else ''}"
        return function

    return decorate


@_with_the_arguments_of(read_records)
def read_record(source: Source, **options: Any) -> Record:
    """Read one component of a ground motion (地震波), in m/s².

    It takes the arguments of `read_records`, and needs `component` if the source holds several
    horizontal ones.
    """
    records = read_records(source, **options)
    if len(records) > 1:
        names = ", ".join(record.component or record.name for record in records[:20])
        raise InputError(
            f"there are {len(records)} horizontal components ({names}); choose one with "
            "component=, or take them all with read_records.",
            source,
        )
    return records[0]
