"""Results as JSON documents and as flat tables."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..base.results import Result, declared, leaves, shown_fields
from ..base.schema import Checked
from ..response.runs import Runs


def _storeys(columns: dict[str, Any]) -> list[dict[str, Any]]:
    """Turn lists by storey, and dicts of such lists, into a dict for each storey."""
    lists = [_storeys(item) if isinstance(item, dict) else item for item in columns.values()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]


def document(item: Any, *, nested: bool = False) -> Any:
    """Return plain lists, dicts and numbers, with None for what is not finite.

    A result's values by storey are gathered in `storeys`, unless it is `nested` in such a value.
    """
    if isinstance(item, Result):
        own: dict[str, Any] = {}
        by_storey: dict[str, Any] = {}
        for field in shown_fields(item):
            gathered = declared(field).by_storey
            target = by_storey if gathered and not nested else own
            target[field.name] = document(getattr(item, field.name), nested=gathered)
        own |= {"storeys": _storeys(by_storey)} if by_storey else {}
        return own | ({"runs": [document(run) for run in item]} if isinstance(item, Runs) else {})
    if isinstance(item, Checked):
        return item.model_dump(exclude_none=True)
    if isinstance(item, np.ndarray | np.generic):
        return document(item.tolist())
    if isinstance(item, dict):
        return {key: document(part) for key, part in item.items()}
    if isinstance(item, list | tuple):
        return [document(part) for part in item]
    return None if isinstance(item, float) and not math.isfinite(item) else item


def to_json(item: Any) -> str:
    """Return one JSON document."""
    return json.dumps(document(item), indent=2, allow_nan=False)


def _cells(result: Any) -> Iterator[tuple[str, Any]]:
    for heading, item, by_storey in leaves(result):
        if not isinstance(item, tuple | Checked):
            if by_storey:
                yield "storey", np.arange(1, len(item) + 1)
            yield heading, item


def flat_rows(results: Iterable[Any]) -> Iterator[list[Any]]:
    """Yield headings, then a row for each element of each result's arrays, repeating the rest."""
    for index, result in enumerate(results):
        cells = dict(_cells(result))
        if index == 0:
            yield list(cells)
        columns = np.broadcast_arrays(*(np.array(item, object, ndmin=1) for item in cells.values()))
        yield from map(list, zip(*columns, strict=True))
