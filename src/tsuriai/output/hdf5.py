"""Results in HDF5, with all that is needed to run them again. docs/files.md gives the layout."""

import dataclasses
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, get_args, get_origin, get_type_hints

import h5py
import numpy as np

from ..base.errors import InputError, at
from ..base.results import Result, declared, shown_fields
from ..files.text import parse_toml
from ..files.writing import whole_file
from ..motion.record import Record
from ..response.runs import Columns, History, Runs, column_fields
from ..structure.model_file import building_from, model_text
from ..studies.ida import Ida
from ..studies.study import Study
from ..verification.verify import Verification
from ..version import __version__

FORMAT_VERSION = 1
KINDS: dict[str, type[Runs]] = {"run": Runs, "verify": Verification, "ida": Ida, "study": Study}
_VERDICTS = np.array([False, True, None])  # stored as 0, 1 and −1


def _storable(item: Any) -> Any:
    array = np.asarray(item)
    if array.dtype.kind == "U":  # a file name that is not valid Unicode must not lose the results
        return np.array(np.char.encode(array, "utf-8", "replace"), h5py.string_dtype())
    if array.dtype.kind == "O":
        return np.array([-1 if verdict is None else verdict for verdict in array], np.int8)
    return array


def _loaded(dataset: Any) -> Any:
    array = np.asarray(dataset.asstr()[()] if dataset.dtype.kind == "O" else dataset[()])
    array = _VERDICTS[array] if array.dtype == np.int8 else array
    return array if array.ndim else array.item()


def _write_fields(group: Any, result: Any) -> None:
    """Write a result's fields: None is left out, and a tuple is a group of groups 0, 1, …"""
    for field in shown_fields(result):
        item = getattr(result, field.name)
        if isinstance(item, Result):
            _write_fields(group.create_group(field.name), item)
        elif isinstance(item, tuple):
            _write_each(group.create_group(field.name), item)
        elif item is not None:
            dataset = group.create_dataset(field.name, data=_storable(item))
            dataset.attrs["unit"] = declared(field).unit


def _write_each(group: Any, results: tuple[Any, ...]) -> None:
    for index, result in enumerate(results):
        _write_fields(group.create_group(str(index)), result)


def _read_fields(group: Any, kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    fields: dict[str, Any] = {}
    for field in shown_fields(kind):
        hint: Any = hints[field.name]
        if dataclasses.is_dataclass(hint) and isinstance(hint, type):
            fields[field.name] = hint(**_read_fields(group[field.name], hint))
        elif get_origin(hint) is tuple:
            fields[field.name] = _read_each(group[field.name], get_args(hint)[0])
        elif field.name in group or type(None) not in get_args(hint):
            fields[field.name] = _loaded(group[field.name])
        else:
            fields[field.name] = None
    return fields


def _read_each(group: Any, kind: type) -> Any:
    return tuple(kind(**_read_fields(group[str(index)], kind)) for index in range(len(group)))


def _write_records(group: Any, records: tuple[Record, ...]) -> None:
    places: dict[int, int] = {}
    for record in records:
        if id(record.unscaled) not in places:
            places[id(record.unscaled)] = len(places)
            samples = group.create_dataset(f"acceleration/{len(places) - 1}", data=record.unscaled)
            samples.attrs["unit"] = "m/s²"
    group["acceleration_index"] = [places[id(record.unscaled)] for record in records]
    group["name"] = _storable([record.name for record in records])
    group["component"] = _storable([record.component or "" for record in records])
    group["dt"], group["scale"] = [r.dt for r in records], [r.scale for r in records]
    group["dt"].attrs["unit"] = "s"


def _read_records(group: Any) -> tuple[Record, ...]:
    keys = ("acceleration_index", "dt", "name", "component", "scale")
    unscaled: dict[tuple[Any, ...], Record] = {}
    records = []
    for index, dt, name, component, scale in zip(*(_loaded(group[k]) for k in keys), strict=True):
        if (index, name) not in unscaled:
            samples = group[f"acceleration/{index}"][()]
            unscaled[index, name] = Record(samples, dt, name, component or None)
        records.append(unscaled[index, name].scaled(scale))
    return tuple(records)


def write_columns(file: Any, columns: Columns, first: int, size: int) -> None:
    """Write some rows of the runs' columns, which have `size` rows in all."""
    for path, column in columns.items():
        rows = _storable(column)
        dataset = file.require_dataset(f"runs/{path}", (size, *rows.shape[1:]), rows.dtype)
        dataset[first : first + len(rows)] = rows


def write_around_columns(file: Any, result: Runs) -> None:
    """Write all of a result but its runs' columns, which are there already."""
    kind = next(name for name, known in KINDS.items() if type(result) is known)
    file.attrs.update(
        format="tsuriai", format_version=FORMAT_VERSION, version=__version__, kind=kind
    )
    file["model"] = _storable(model_text(result.building))
    _write_records(file.create_group("records"), result.records)
    _write_fields(file, result)
    _write_each(file.create_group("histories"), result._histories)
    for path, field in column_fields(result._row_type).items():
        if path in file["runs"]:
            file["runs"][path].attrs["unit"] = declared(field).unit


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
def new_file(path: Path, force: bool, scratch_folder: Path | None = None) -> Iterator[Any]:
    """Yield an HDF5 file that appears at `path` only once it is whole."""
    with whole_file(path, force, scratch_folder) as scratch, _Forgiving(scratch, "w+") as raw:
        try:
            with h5py.File(raw, "w") as file:
                yield file
        finally:
            if raw.failure:
                raise raw.failure


def save(result: Runs, path: str | os.PathLike[str], *, force: bool = False) -> None:
    """Write what `run_many`, `verify`, `ida` or `study` returned; `force` replaces a file."""
    if type(result) not in KINDS.values():
        raise InputError("only what run_many, verify, ida and study return can be saved.")
    with new_file(Path(path), force) as file:
        write_columns(file, result._columns, 0, len(result))
        write_around_columns(file, result)


@contextmanager
def opened(path: Path) -> Iterator[Any]:
    """Yield a results file for reading, and turn its faults into InputError."""
    with at(path):
        if not path.is_file():
            raise InputError("there is no such file; check the name and the folder.")
        try:
            with h5py.File(path, "r", locking=False) as file:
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


def load_summary(path: Path) -> Any:
    """Return a campaign's summary without its runs."""
    with opened(path) as file:
        return _read_fields(file, KINDS[file.attrs["kind"]])["summary"]


def load(path: str | os.PathLike[str]) -> Any:
    """Return the Runs, Verification, Ida or Study that a file holds."""
    with opened(Path(path)) as file:
        kind = KINDS[file.attrs["kind"]]
        paths = column_fields(kind._row_type).keys() - {"record", "component"} | {"record_index"}
        return kind(
            **_read_fields(file, kind),
            building=building_from(parse_toml(_loaded(file["model"])), Path(path).parent),
            records=_read_records(file["records"]),
            _columns={key: _loaded(file["runs"][key]) for key in sorted(paths)},
            _histories=_read_each(file["histories"], History),
        )
