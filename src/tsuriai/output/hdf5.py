"""Runs in HDF5, with all that is needed to run them again. docs/files.md gives the layout."""

import io
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from ..base.batches import Column, columns_of, declarations, field_types, from_columns
from ..base.errors import InputError, at, warn
from ..base.phrases import Phrase
from ..files.text import parse_toml
from ..files.writing import whole_file
from ..motion.record import Record, quiet_record
from ..motion.sequences import event_starts, of_events
from ..response.building_lists import ListRuns
from ..response.building_runs import Runs
from ..response.measuring import with_usages
from ..response.runs import History, RunBatch
from ..structure.building import Building
from ..structure.model_file import building_from
from ..structure.model_text import model_text
from ..structure.rules.own import own_rules_in
from ..structure.rules.registry import RULES, Rule, as_stored, own_rules
from ..studies.ida import Ida
from ..studies.study import Study
from ..verification.verify import Verification
from ..version import __version__
from .hdf5_fields import FieldReader, loaded, storable, write_each, write_fields
from .remarks import warnings_for_readers
from .words import LANGUAGES, language

FORMAT_VERSION = 3
KINDS: dict[str, type[Runs]] = {
    "run": Runs,
    "list": ListRuns,
    "verify": Verification,
    "ida": Ida,
    "study": Study,
}


def write_records(group: h5py.Group, records: tuple[Record, ...]) -> None:
    """Write records. Scaled copies of one share their samples."""
    places: dict[int, int] = {}
    for record in records:
        if id(record.unscaled) not in places:
            places[id(record.unscaled)] = len(places)
            samples = group.create_dataset(f"acceleration/{len(places) - 1}", data=record.unscaled)
            samples.attrs["unit"] = "m/s²"
            if starts := event_starts(record):
                samples.attrs["event_starts"] = starts
    group["acceleration_index"] = [places[id(record.unscaled)] for record in records]
    group["name"] = storable([record.name for record in records])
    group["component"] = storable([record.component or "" for record in records])
    group["dt"], group["scale"] = [r.dt for r in records], [r.scale for r in records]
    group["dt"].attrs["unit"] = "s"


def _record(samples: h5py.Dataset, dt: float, name: str, component: str) -> Record:
    """Return a record. A sequence's events come back with their rests as part of them."""
    if "event_starts" not in samples.attrs:
        return quiet_record(samples[()], dt, name, component or None)
    pieces = np.split(samples[()], samples.attrs["event_starts"][1:])
    events = [quiet_record(piece, dt, name, component or None) for piece in pieces]
    return of_events(events, [0] * len(events), name, component or None)


def read_records(group: h5py.Group) -> tuple[Record, ...]:
    """Return the records that `write_records` wrote."""
    keys = ("acceleration_index", "dt", "name", "component", "scale")
    unscaled: dict[tuple[Any, ...], Record] = {}
    records = []
    for index, dt, name, component, scale in zip(*(loaded(group[k]) for k in keys), strict=True):
        if (index, name) not in unscaled:
            unscaled[index, name] = _record(group[f"acceleration/{index}"], dt, name, component)
        records.append(unscaled[index, name].scaled(scale))
    return tuple(records)


def write_columns(file: h5py.File, columns: Mapping[str, Column], first: int, size: int) -> None:
    """Write some rows of the runs' columns, which have `size` rows in all."""
    for path, column in columns.items():
        rows = storable(column)
        dataset = file.require_dataset(f"runs/{path}", (size, *rows.shape[1:]), rows.dtype)
        dataset[first : first + len(rows)] = rows


def _own_rules_of(result: Runs) -> list[Rule]:
    """Return the user's rules that made a result. A file keeps their digests, never their code."""
    if not own_rules():
        return []
    texts = map(model_text, result.buildings if isinstance(result, ListRuns) else [result.building])
    varied = set(result.batch.parameters.rule) if isinstance(result, Study) else ()
    return own_rules_in(" ".join([*texts, *(f'"{choice}"' for choice in varied)]))


def _warn_of_changed_rules(file: h5py.Group) -> None:
    for name, fingerprint in (file["rules"].attrs if "rules" in file else {}).items():
        if name in RULES and RULES[name].fingerprint != fingerprint:
            doubt = Phrase(
                "the {rule} rule has changed since these results were stored. A history that is "
                "drawn or run again follows the rule as it is defined here.",
                rule=name,
            )
            warn(doubt)


def write_around_columns(file: h5py.File, result: Runs) -> None:
    """Write all of a result but its runs' columns, which are there already."""
    kind = next(name for name, known in KINDS.items() if type(result) is known)
    file.attrs["kind"] = kind
    file["model"] = storable(model_text(result.building))
    if isinstance(result, ListRuns):
        file["models"] = storable(list(map(model_text, result.buildings)))
    if rules := _own_rules_of(result):
        file.create_group("rules").attrs.update({rule.name: rule.fingerprint for rule in rules})
    write_records(file.create_group("records"), result.records)
    for lang in LANGUAGES:
        with language(lang):
            if warnings := warnings_for_readers():
                file[f"warnings/{lang}"] = storable(warnings)
    write_fields(file, result)
    write_each(file.create_group("histories"), result.histories)
    for path, declaration in declarations(field_types(type(result))["batch"]).items():
        file["runs"][path].attrs["unit"] = declaration.unit


class _Forgiving(io.FileIO):
    """A file that keeps a failed write to itself, since HDF5 cannot recover from one."""

    failure: OSError | None = None

    def write(self, data: Any) -> int:
        rest = memoryview(data).cast("B")
        size = len(rest)
        try:
            while rest and not self.failure:
                rest = rest[super().write(rest) :]
        except OSError as error:
            self.failure = error
        return size

    def truncate(self, size: int | None = None) -> int:
        try:
            return super().truncate(size)
        except OSError as error:
            self.failure = error
            return size or 0


@contextmanager
def new_file(path: Path, force: bool, scratch_folder: Path | None = None) -> Iterator[h5py.File]:
    """Yield an HDF5 file that appears at `path` only once it is whole."""
    with whole_file(path, force, scratch_folder) as scratch, _Forgiving(scratch, "w+") as raw:
        try:
            with h5py.File(raw, "w") as file:
                file.attrs.update(format="tsuriai", format_version=FORMAT_VERSION)
                file.attrs["version"] = __version__
                yield file
        finally:
            if raw.failure:
                raise raw.failure


def write_runs(group: h5py.Group, result: Runs) -> None:
    """Write a building's runs, with the model and the records that made them."""
    write_columns(group, columns_of(result.batch), 0, len(result))
    write_around_columns(group, result)


@contextmanager
def opened(path: Path) -> Iterator[h5py.File]:
    """Yield a results file for reading, and turn its faults into InputError."""
    with at(path):
        if not path.is_file():
            raise InputError("there is no such file; check the name and the folder.")
        try:
            # Through a Python file, HDF5 takes no lock, and cannot clash with another open handle.
            with path.open("rb") as raw, h5py.File(raw, "r") as file:
                if file.attrs.get("format") != "tsuriai":
                    raise InputError("this HDF5 file was not written by tsuriai.")
                if file.attrs["format_version"] > FORMAT_VERSION:
                    raise InputError(
                        f"its format, {file.attrs['format_version']}, is newer than this "
                        f"release's, {FORMAT_VERSION}; upgrade tsuriai."
                    )
                yield file
        except InputError:
            raise
        except (OSError, KeyError, RuntimeError, ValueError, TypeError) as error:
            raise InputError(f"this is not a whole results file ({error}).") from None


def _reader(group: h5py.Group) -> FieldReader:
    return FieldReader(int(group.file.attrs["format_version"]), group["runs/peak_drift"].shape[1])


def load_warnings(path: Path) -> list[str]:
    """Return the warnings of the command that wrote a file, in the language being shown."""
    with opened(path) as file:
        kept = file.get(f"warnings/{Phrase('en')}")
        return [] if kept is None else list(loaded(kept))


def load_summary(path: Path) -> Any:
    """Return a campaign's summary without its runs."""
    with opened(path) as file:
        return _reader(file).fields(file, KINDS[file.attrs["kind"]])["summary"]


def _read_batch(file: h5py.File, kind: type[RunBatch]) -> RunBatch:
    reader = replace(_reader(file), rows=(len(file["runs/record_index"]),))
    columns = declarations(kind)
    return from_columns(kind, lambda path: reader.column(file["runs"], path, columns[path]))


def read_history(group: h5py.Group) -> History:
    """Return one run's history."""
    steps, storeys = group["drift"].shape
    reader = FieldReader(int(group.file.attrs["format_version"]), storeys, rows=(steps,))
    return History(**reader.fields(group, History))


def read_runs(file: h5py.Group, folder: Path) -> Runs:
    """Return a building's runs, from a file in `folder` or from a group of one."""
    kind, histories = KINDS[file.attrs["kind"]], file["histories"]

    def building_of(text: str) -> Building:
        with as_stored():
            return building_from(parse_toml(text), folder)

    _warn_of_changed_rules(file)
    models: dict[str, Any] = {"building": building_of(loaded(file["model"]))}
    if kind is ListRuns:
        models["buildings"] = tuple(map(building_of, loaded(file["models"])))
    batch = _read_batch(file, field_types(kind)["batch"])
    if "usage" not in file["runs"] and kind is not Study:  # whose buildings are not stored
        batch = with_usages(models["building"], batch)
    return kind(
        **_reader(file).fields(file, kind),
        **models,
        records=read_records(file["records"]),
        batch=batch,
        histories=tuple(read_history(histories[str(run)]) for run in range(len(histories))),
    )
