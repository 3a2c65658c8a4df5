"""Batches: results whose every field is an array with a row a run.

These helpers walk a batch's declared fields, so none of them changes when a field is added.
"""

import dataclasses
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .results import Declaration, Result, declared, shown_fields

Batch = TypeVar("Batch", bound=Result)
Column = NDArray[Any]
Found = TypeVar("Found")


def _cached(function: Callable[[type[Result]], Found]) -> Callable[[type[Result]], Found]:
    """Cache a function of a class. Unlike `cache` itself, this keeps its type for mypy."""
    return cast(Callable[[type[Result]], Found], cache(function))


@_cached
def field_types(kind: type[Result]) -> dict[str, Any]:
    """Return the declared type of each field."""
    return get_type_hints(kind)


def result_type(hint: Any) -> type[Result] | None:
    """Return the class of a field that holds a result, or may hold one, and otherwise None."""
    options = get_args(hint) if type(None) in get_args(hint) else (hint,)
    for option in options:
        kind = get_origin(option) or option
        if isinstance(kind, type) and issubclass(kind, Result):
            return kind
    return None


@_cached
def shown_declarations(kind: type[Result]) -> dict[str, Declaration]:
    """Return the declaration of each field that JSON, CSV and HDF5 hold."""
    return {field.name: declared(field) for field in shown_fields(kind)}


@_cached
def _nested_types(kind: type[Result]) -> dict[str, type[Result] | None]:
    """Return for each of those fields the class of the result that it holds, or None."""
    return {name: result_type(field_types(kind)[name]) for name in shown_declarations(kind)}


@_cached
def declarations(kind: type[Result]) -> dict[str, Declaration]:
    """Return each column's declaration by its path, such as "energy/input"."""
    found = {}
    for name, own in shown_declarations(kind).items():
        if nested := _nested_types(kind)[name]:
            for path, inner in declarations(nested).items():
                found[f"{name}/{path}"] = inner.within(own)
        else:
            found[name] = own
    return found


def blank(declaration: Declaration, *, rows: tuple[int, ...], storeys: int) -> Column:
    """Return NaN in the shape of a field, in `rows`. It has no member ends and no events."""
    axes = [storeys if axis == "storey" else 0 for axis in declaration.by]
    return np.full((*rows, *axes), np.nan)


def without_rows(kind: type[Batch], *, runs: int, storeys: int) -> Batch:
    """Return the `Rows` of a batch whose runs have no member ends, or no events."""
    fields = declarations(kind)
    return from_columns(kind, lambda path: blank(fields[path], rows=(runs, 0), storeys=storeys))


def column_at(batch: Result, path: str) -> Column:
    """Return the column at a path."""
    item: Any = batch
    for name in path.split("/"):
        item = getattr(item, name)
    return item


def columns_of(batch: Result) -> dict[str, Column]:
    """Return every column by its path, which is how files hold a batch."""
    return {path: column_at(batch, path) for path in declarations(type(batch))}


def from_columns(kind: type[Batch], read: Callable[[str], Any], **others: object) -> Batch:
    """Return a `kind` whose fields are `read(path)`, but for those that `others` gives."""

    def build(own: type[Result], prefix: str, given: dict[str, object]) -> Any:
        fields = dict(given)
        for name, nested in _nested_types(own).items():
            if name not in given:
                path = prefix + name
                fields[name] = build(nested, f"{path}/", {}) if nested else read(path)
        return own(**fields)

    return build(kind, "", others)


class _LazyBatch:
    def __init__(self, kind: type[Result], read: Callable[[str], Column], prefix: str) -> None:
        self._kind, self._read, self._prefix = kind, read, prefix

    def __getattr__(self, name: str) -> Any:
        if name not in field_types(self._kind):
            raise AttributeError(name)
        if nested := result_type(field_types(self._kind)[name]):
            return _LazyBatch(nested, self._read, f"{self._prefix}{name}/")
        return self._read(self._prefix + name)


def lazy_batch(kind: type[Batch], read: Callable[[str], Column]) -> Batch:
    """Return a stand-in for a batch too large to hold, which reads a column at each use."""
    return cast(Batch, _LazyBatch(kind, read, ""))


def fields_of(batch: Result) -> dict[str, Any]:
    """Return a batch's fields by name, to pass on to a batch that has more."""
    return {field.name: getattr(batch, field.name) for field in dataclasses.fields(batch)}


def take_rows(batch: Batch, rows: ArrayLike | slice) -> Batch:
    """Return some rows of a batch."""
    index: Any = rows
    return from_columns(type(batch), lambda path: column_at(batch, path)[index])


def put_rows(batch: Batch, rows: ArrayLike, others: Batch) -> None:
    """Overwrite some rows of a batch with those of another."""
    index: Any = rows
    for path, column in columns_of(batch).items():
        column[index] = column_at(others, path)


def joined(batches: Sequence[Batch]) -> Batch:
    """Return the rows of several batches, one after another."""
    if len(batches) == 1:
        return batches[0]
    return from_columns(
        type(batches[0]), lambda path: np.concatenate([column_at(one, path) for one in batches])
    )
