"""From a file, folder, suite or sample to records."""

import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ..base.errors import InputError, at, unknown, warn
from ..base.units import known_unit, plain, unit_size
from ..files.columns import split_lines
from ..files.text import parse_toml, read_text
from . import formats
from .formats.channel import Channel, is_horizontal
from .options import RecordOptions, processed, rescaled, scalings
from .record import Record, quiet_record, warn_if_doubtful

Source = str | os.PathLike[str]

# Sylmar is a weak aftershock, which would have to be scaled up tenfold.
_DEFAULT_SAMPLES = ("sample:el-centro-1940", "sample:pacoima-1971", "sample:corralitos-1989")
_NOT_RECORDS = (
    ".md",
    ".toml",
    ".json",
    ".h5",
    ".png",
    ".svg",
    ".pdf",
    ".html",
    ".py",
    ".ini",
    ".db",
)


def sample_files() -> dict[str, Path]:
    """Return the records that come with the program, by name."""
    package = Path(__file__).parents[1]
    folder = (
        package / "records" if (package / "records").is_dir() else package.parents[1] / "records"
    )
    return {path.stem: path for path in sorted(folder.glob("*.csv"))}


def _sample(name: str) -> Path:
    samples, wanted = sample_files(), re.sub(r"[\W_]", "", name.lower())
    for known, path in samples.items():
        if wanted in (known.replace("-", ""), known[:-4].replace("-", "")):  # the year is optional
            return path
    raise unknown("sample", name, samples)


def _choose(channels: list[Channel], wanted: str | None) -> list[tuple[int, Channel]]:
    numbered = list(enumerate(channels, 1))
    choices = ", ".join(f"{n} ({c.name})" if c.name else str(n) for n, c in numbered)
    if wanted is None:
        if len(channels) == 1:
            return numbered
        directions = [is_horizontal(channel.name) for channel in channels]
        if None in directions or not any(directions):
            raise InputError(
                f"the file has {len(channels)} columns of values and does not say which are "
                f"horizontal; choose --component among {choices}, or give --wrapped if the values "
                "run on from line to line."
            )
        return [pair for pair, horizontal in zip(numbered, directions, strict=True) if horizontal]

    def words(name: str | None) -> list[str]:
        text = plain(name or "").upper().replace("-", "")
        return [text, *re.split(r"[\W_]+", text)]

    key = words(wanted)[0]
    named = [(n, c) for n, c in numbered if key == words(c.name)[0]]
    placed = [(n, c) for n, c in numbered if key == str(n)]
    chosen = placed or named or [(n, c) for n, c in numbered if key in words(c.name)]
    if len(chosen) != 1:
        raise InputError(f"no single component is called {wanted!r}; choose among {choices}.")
    return chosen


def _hold_to_header(channel: Channel, overrule: bool) -> None:
    faults = []
    if channel.stated_samples not in (None, len(channel.values)):
        faults.append(f"{channel.stated_samples} samples, but there are {len(channel.values)}")
    if channel.stated_peak and len(channel.values):
        stated, peak = abs(float(channel.stated_peak)), np.abs(channel.values).max()
        digit = 10.0 ** -len(channel.stated_peak.partition(".")[2])
        if abs(peak - stated) > digit + 0.005 * stated:
            faults.append(f"a peak of {stated:g}, but the samples reach {peak:g}")
    for fault in faults:
        if not overrule:
            raise InputError(
                f"the header states {fault}: the file is cut off or was edited. Get it again, "
                "or accept it with --overrule."
            )
        warn(f"a record's header states {fault}.")


def _unit_and_dt(channel: Channel, options: RecordOptions) -> tuple[float, float]:
    """Return the unit's size and the interval, from the file or the options, which must agree."""
    missing = []
    if not (options.unit or channel.unit):
        missing.append("its unit (give --unit gal, g or m/s2)")
    if options.dt is None and channel.dt is None:
        missing.append("its sampling interval (give --dt in seconds)")
    if missing:
        raise InputError(f"the file does not state {' or '.join(missing)}.")
    size = known_unit(options.unit or channel.unit or "", "acceleration")
    dt = options.dt or channel.dt or 0.0
    clash = None
    if channel.unit and unit_size(channel.unit, "acceleration") != size:
        clash = f"--unit {options.unit} contradicts the file's {channel.unit}"
    if channel.dt and abs(dt / channel.dt - 1) > 1e-3:
        clash = f"--dt {dt:g} contradicts the file's {channel.dt:g} s"
    if clash and not options.overrule:
        raise InputError(f"{clash}; leave the option out, or add --overrule if the file is wrong.")
    if options.dt is None and dt > 0.5:
        raise InputError(
            f"the samples would be {dt:g} s apart, which no earthquake record is; write the time's "
            "unit in its heading, such as time [ms], or give --dt with --overrule."
        )
    return size, dt


def finished(record: Record, options: RecordOptions) -> Record:
    """Return a record processed and scaled as the options ask, warning if it looks wrong."""
    return Reader().finish([record], options)[0]


def _read_file(
    path: Path, name: str, text: str, options: RecordOptions, skip_up: bool
) -> list[Record]:
    channels = formats.parse(split_lines(text), wrapped=options.wrapped, overrule=options.overrule)
    records = []
    for number, channel in _choose(channels, options.component):
        if options.component is None and is_horizontal(channel.name) is False:
            warn(f"{path} is a vertical component{', and is left out' if skip_up else ''}.")
            if skip_up:
                continue
        component = channel.name or (str(number) if len(channels) > 1 else None)
        with at(f"component {component}" if len(channels) > 1 else ""):
            _hold_to_header(channel, options.overrule)
        size, dt = _unit_and_dt(channel, options)
        if len(channel.values) and np.abs(channel.values).max() > 1e30:
            raise InputError(f"a sample of {np.abs(channel.values).max():g} is no acceleration.")
        records.append(quiet_record(channel.values * size, dt, name, component))
    return records


def suite_entries(
    tables: Any, folder: Path, options: RecordOptions
) -> list[tuple[str, RecordOptions]]:
    """Return the source and options of each [[record]] table. `options` fill in what it omits."""
    if not isinstance(tables, list) or not tables or not all(isinstance(t, dict) for t in tables):
        raise InputError("there are no [[record]] tables; add one with a file key.")
    entries = []
    for number, table in enumerate(tables, 1):
        with at(f"record {number}"):
            own = RecordOptions(**{key: item for key, item in table.items() if key != "file"})
            if not isinstance(table.get("file"), str):
                raise InputError('file is missing; add file = "…".')
            if scalings(own) and scalings(options):
                raise InputError(
                    f"its {scalings(own)[0]} clashes with --{scalings(options)[0]}; drop one."
                )
            source = table["file"]
            if not source.startswith(("sample:", "wave:", "assumed:")):
                source = str(folder / source.replace("\\", "/"))
            entries.append((source, options.replace(**own.model_dump(exclude_unset=True))))
    return entries


class Reader:
    """Reads any source of records. A subclass may know further named sources."""

    # Called with the files read so far and their number, while a folder or an archive is read.
    progress: Callable[[int, int], None] | None = None

    def read(self, source: Source, options: RecordOptions, *, nested: bool = False) -> list[Record]:
        """Return the records of a file, a folder, a suite or `sample:NAME`."""
        with at(source):
            is_sample = str(source).startswith("sample:")
            path = _sample(str(source)[7:]) if is_sample else Path(source)
            if path.is_dir():
                return self._folder(path, options)
            text = read_text(path)
            if path.suffix.lower() != ".toml" and not re.search(
                r"(?m)^\s*\[\[record]]", text[:9999]
            ):
                name = path.stem if is_sample else path.name
                return self.finish(_read_file(path, name, text, options, False), options)
            if nested:
                raise InputError("a suite cannot name another suite; list its records here.")
            suite = parse_toml(text)
            entries = suite_entries(suite.get("record"), path.parent, options)
            for key in suite.keys() - {"record"}:
                raise unknown("key", key, ["record"])
            return self.read_entries(entries)

    def finish(self, records: list[Record], options: RecordOptions) -> list[Record]:
        """Return the records processed and scaled as asked, and warn of any that look wrong."""
        records = [processed(record, options) for record in records]
        if options.match:
            records = self.matched(records)
        else:
            records = [rescaled(record, options) for record in records]
        for record in records:
            warn_if_doubtful(record, drifts=not options.trim)
        return records

    def matched(self, records: list[Record]) -> list[Record]:
        """Return the records scaled to a model's level. A subclass that has a model does this."""
        raise InputError("match scales records to a model's level; use it with verify or run.")

    def samples(self, options: RecordOptions) -> list[Record]:
        """Return the default set: the strong samples, at 50 kine unless scaled otherwise."""
        options = options if scalings(options) else options.replace(pgv=0.5)
        return [record for name in _DEFAULT_SAMPLES for record in self.read(name, options)]

    def read_entries(self, entries: list[tuple[str, RecordOptions]]) -> list[Record]:
        """Return the records of a suite's entries."""
        records = []
        for number, (source, options) in enumerate(entries, 1):
            with at(f"record {number}"):
                records += self.read(source, options, nested=True)
        return records

    def _folder(self, folder: Path, options: RecordOptions) -> list[Record]:
        records = []
        for path in sorted(folder.iterdir()):
            if path.name.startswith((".", "~$")):
                continue
            notes = (
                path.stem.upper() in ("README", "LICENSE") or path.suffix.lower() in _NOT_RECORDS
            )
            if path.is_dir() or notes or path.suffix.upper() in (".VT2", ".DT2"):
                warn(f"{path} is no acceleration record, and is left out.")
                continue
            with at(path.name):
                records += _read_file(path, path.name, read_text(path), options, True)
        if not records:
            raise InputError("the folder holds no horizontal record.")
        return self.finish(records, options)


def read_records(source: Source, **options: Any) -> list[Record]:
    """Read every horizontal component of a file, a folder, a suite or `sample:NAME`.

    The options are those of the command line: component, unit, dt, wrapped, overrule, trim,
    baseline, band, pad, and one of scale, pga and pgv (with pgv_method).
    """
    return Reader().read(source, RecordOptions(**options))


def read_record(source: Source, **options: Any) -> Record:
    """Read one component, with the options of `read_records`."""
    records = read_records(source, **options)
    if len(records) > 1:
        names = ", ".join(record.component or record.name for record in records)
        raise InputError(
            f"there are {len(records)} horizontal components ({names}); choose one with "
            "component=, or take them all with read_records.",
            source,
        )
    return records[0]
