"""Results as JSON documents and as flat tables, and records as CSV."""

import codecs
import json
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
import pydantic_core

from ..base.batches import shown_declarations
from ..base.errors import InputError
from ..base.results import Result, Rows, leaves
from ..base.schema import Checked
from ..files.names import printable
from ..files.writing import write_csv
from ..motion.record import Record
from ..response.building_runs import Runs

Json = Any  # None, a number, a string, or a list or dict of these

_ASCII = re.compile(rb"[\x00-\x7f]")


def _rows(columns: dict[str, Json]) -> list[dict[str, Json]]:
    """Turn equally long lists, and dicts of such lists, into a dict for each row."""
    lists = [_rows(item) if isinstance(item, dict) else item for item in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def _result_document(result: Result, nested: bool) -> dict[str, Json]:
    own: dict[str, Json] = {}
    by_storey: dict[str, Json] = {}
    for name, declaration in shown_declarations(type(result)).items():
        target = by_storey if declaration.by_storey and not nested else own
        target[name] = document(getattr(result, name), nested=nested or declaration.by_storey)
    if by_storey:
        own["storeys"] = _rows(by_storey)
    if isinstance(result, Runs):
        own["unchecked"] = list(result.unchecked)
        own["runs"] = [document(run) for run in result]
    return own


def document(item: object, *, nested: bool = False) -> Json:
    """Return plain lists, dicts and numbers, with None for what is not finite.

    A result's values by storey are gathered in `storeys`, unless it is `nested` in such a value.
    """
    if isinstance(item, float):
        return float(item) if math.isfinite(item) else None
    if isinstance(item, np.ndarray) and item.dtype.kind == "f":
        if item.ndim == 1:
            return [value if math.isfinite(value) else None for value in item.tolist()]
        return np.where(np.isfinite(item), item, np.array(None)).tolist()
    if isinstance(item, np.ndarray | np.generic):
        return document(item.tolist())
    if isinstance(item, Rows):
        return _rows(_result_document(item, nested=True)) if len(item) else []
    if isinstance(item, Result):
        return _result_document(item, nested)
    if isinstance(item, dict):
        return {key: document(part) for key, part in item.items()}
    if isinstance(item, list | tuple):
        return [document(part) for part in item]
    if isinstance(item, Checked):
        return item.model_dump(exclude_none=True)
    return printable(item) if isinstance(item, str) else item


def _escaped(error: Any) -> tuple[str, int]:
    """Return the JSON escapes of the characters at which ASCII fails, and where it goes on."""
    end = found.start() if (found := _ASCII.search(error.object, error.start)) else error.end
    return json.dumps(error.object[error.start : end].decode())[1:-1], end


codecs.register_error("tsuriai-json", _escaped)


def to_json(item: object) -> str:
    """Return one JSON document, in ASCII, which every console can carry."""
    # With indentation, the standard library's writer takes a second for a thousand runs.
    utf8 = pydantic_core.to_json(document(item), indent=2, inf_nan_mode="null")
    return utf8.decode("ascii", errors="tsuriai-json")


def _cells(result: Result) -> Iterator[tuple[str, object]]:
    for heading, item, by_storey in leaves(result):
        if not isinstance(item, tuple | Checked):
            if by_storey:
                yield "storey", np.arange(1, np.size(item) + 1)
            yield heading, item


def flat_rows(results: Iterable[Result]) -> Iterator[list[object]]:
    """Yield headings, then a row for each element of each result's arrays, repeating the rest."""
    for index, result in enumerate(results):
        cells = dict(_cells(result))
        if index == 0:
            yield list(cells)
        columns = np.broadcast_arrays(*(np.array(item, object, ndmin=1) for item in cells.values()))
        yield from map(list, zip(*columns, strict=True))


def write_records(path: Path, records: Sequence[Record], force: bool) -> None:
    """Write the time and each component of one record, so that they read back the same."""
    if len({(record.name, record.dt) for record in records}) > 1:
        raise InputError("a CSV file holds the components of one record; give one at a time.", path)
    longest = max(records, key=lambda record: record.samples)
    headings = ["time [s]", *(f"{r.component or 'acceleration'} [m/s2]" for r in records)]
    columns = [longest.time.round(12), *(record.acceleration for record in records)]
    write_csv(path, [headings, *zip_longest(*(column.tolist() for column in columns))], force)
