"""From a file, folder, archive, suite or sample to records."""

from __future__ import annotations

import os
import re
from pathlib import Path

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
from .sequences import USUAL_GAP, repeated, sequence
from .suites import DEFAULT_SAMPLES, Entry, sample_file, suite_entries

Source = str | os.PathLike[str]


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
        return [repeated(record, options.repeat, options.gap) for record in records]

    def matched(self, records: list[Record]) -> list[Record]:
        """Return the records scaled to a model's level. A subclass that has a model does this."""
        raise InputError("match scales records to a model's level; use it with verify or run.")

    def samples(self, options: RecordOptions) -> list[Record]:
        """Return the default set: the strong samples, at 50 kine unless scaled otherwise."""
        options = options if scalings(options) else options.replace(pgv=0.5)
        return [record for name in DEFAULT_SAMPLES for record in self.read(name, options)]

    def read_entries(self, entries: list[Entry], *, nested: bool = True) -> list[Record]:
        """Return the records of entries, which may name suites unless they are `nested` in one."""
        records = []
        for number, (source, options) in enumerate(entries, 1):
            with at(f"record {number}"):
                records += self._entry(source, options, nested)
        return records

    def _entry(
        self, source: str | list[Entry], options: RecordOptions, nested: bool
    ) -> list[Record]:
        """Return an entry's records. Its events, if it has any, pair up component by component."""
        if isinstance(source, str):
            return self.read(source, options, nested=nested)
        events = []
        for number, event in enumerate(source, 1):
            with at(f"event {number}"):
                events.append(self._entry(*event, nested))
        if len({len(own) for own in events}) > 1:
            counts = ", ".join(str(len(own)) for own in events)
            raise InputError(f"its events have {counts} records; give each a component.")
        gap = USUAL_GAP if options.gap is None else options.gap
        joined = named([sequence(own, gap) for own in zip(*events, strict=True)], options.name)
        return [repeated(record, options.repeat, gap) for record in joined]

    def _suite(self, text: str, folder: Path, options: RecordOptions, nested: bool) -> list[Record]:
        if nested:
            raise InputError("a suite cannot name another suite; list its records here.")
        suite = parse_toml(text)
        entries = suite_entries(suite.get("record"), folder, options)
        if strangers := suite.keys() - {"record"}:
            raise unknown("key", strangers.pop(), ["record"])
        return self.read_entries(entries)
