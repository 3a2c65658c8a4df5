"""A result's declared fields as an HDF5 group, and back from a file of any format version."""

import dataclasses
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, get_args, get_origin

import h5py
import numpy as np

from ..base.batches import blank, field_types, result_type
from ..base.results import (
    BoolArray,
    Declaration,
    Result,
    Verdicts,
    declared,
    shown_fields,
)
from ..response.runs import RealOrNone, WholeOrNone

# These two write and read a result's hidden fields, where it cannot be whole without them.
WriteHidden = Callable[[h5py.Group, Result], None]
ReadHidden = Callable[[h5py.Group, type[Result]], dict[str, Any]]

_VERDICTS = np.array([False, True, None])  # stored as 0, 1 and −1


def storable(item: object) -> np.ndarray:
    """Return numbers as an array, and text as UTF-8."""
    array = np.asarray(item)
    if array.dtype.kind in "UO":  # a file name that is not valid Unicode must not lose the results
        return np.array(np.char.encode(array.astype(str), "utf-8", "replace"), h5py.string_dtype())
    return array


def loaded(dataset: h5py.Dataset) -> Any:
    """Return a dataset as an array, or as a plain value if it holds one."""
    is_text = h5py.check_string_dtype(dataset.dtype) is not None
    array = np.asarray(dataset.asstr()[()] if is_text else dataset[()])
    return array if array.ndim else array.item()


def _item_type(hint: Any) -> type[Result] | None:
    """Return the class of the results in a tuple, or None if the type is not such a tuple."""
    return result_type(get_args(hint)[0]) if get_origin(hint) is tuple else None


def _may_be_none(hint: Any) -> bool:
    return type(None) in get_args(hint) or hint in (RealOrNone, WholeOrNone)


def write_fields(group: h5py.Group, result: Result, hidden: WriteHidden | None = None) -> None:
    """Write a result's fields: None is left out, and a tuple of results is groups 0, 1, …"""
    if hidden:
        hidden(group, result)
    for field in shown_fields(result):
        item, hint = getattr(result, field.name), field_types(type(result))[field.name]
        if item is None:
            continue
        if result_type(hint):
            write_fields(group.create_group(field.name), item)
        elif _item_type(hint):
            write_each(group.create_group(field.name), item, hidden)
        else:
            if hint == Verdicts:
                item = np.array([-1 if verdict is None else verdict for verdict in item], np.int8)
            dataset = group.create_dataset(field.name, data=storable(item))
            dataset.attrs["unit"] = declared(field).unit


def write_each(
    group: h5py.Group, results: Sequence[Result], hidden: WriteHidden | None = None
) -> None:
    """Write results as groups 0, 1, …"""
    for index, result in enumerate(results):
        write_fields(group.create_group(str(index)), result, hidden)


@dataclass(frozen=True)
class FieldReader:
    """Reads results from a file of format `version`, whose building has `storeys` storeys.

    A field that came with a later format is filled with NaN, in the shape `rows` by the storeys.
    """

    version: int
    storeys: int
    rows: tuple[int, ...] = ()
    hidden: ReadHidden | None = None

    def column(self, group: h5py.Group, path: str, declaration: Declaration) -> np.ndarray:
        """Return a column of the runs."""
        if declaration.since > self.version and path not in group:
            return blank(declaration, rows=self.rows, storeys=self.storeys)
        return loaded(group[path])

    def fields(self, group: h5py.Group, kind: type[Result]) -> dict[str, Any]:
        """Return the shown fields of a `kind`, by name."""
        shown = {field.name: self._field(group, kind, field) for field in shown_fields(kind)}
        return shown | self.hidden(group, kind) if self.hidden else shown

    def _field(self, group: h5py.Group, kind: type[Result], field: dataclasses.Field[Any]) -> Any:
        hint = field_types(kind)[field.name]
        if field.name not in group:
            if _may_be_none(hint) or declared(field).since > self.version:
                return self._absent(hint, declared(field))
            raise KeyError(f"{group.name.rstrip('/')}/{field.name} is missing")
        stored = group[field.name]
        if nested := result_type(hint):
            return nested(**self.fields(stored, nested))
        if item := _item_type(hint):
            return tuple(item(**self.fields(stored[str(i)], item)) for i in range(len(stored)))
        if hint == Verdicts:
            return _VERDICTS[stored[()]]
        return tuple(loaded(stored).tolist()) if get_origin(hint) is tuple else loaded(stored)

    def _absent(self, hint: Any, declaration: Declaration) -> Any:
        if _may_be_none(hint):
            return None
        if nested := result_type(hint):
            hints = field_types(nested)
            inner = {f.name: declared(f).within(declaration) for f in shown_fields(nested)}
            return nested(**{name: self._absent(hints[name], inner[name]) for name in inner})
        if get_origin(hint) is tuple:
            return () if ... in get_args(hint) else (np.nan,) * len(get_args(hint))
        if hint in (str, bool):
            return hint()
        missing = blank(declaration, rows=self.rows, storeys=self.storeys)
        if hint == Verdicts:
            return np.full(missing.shape, None)
        if hint == BoolArray:
            return np.zeros(missing.shape, bool)
        return missing if missing.ndim else np.nan
