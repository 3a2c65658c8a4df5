"""Any result as a tidy table, with one value a cell. Its rows follow from the declarations."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .batches import Column, shown_declarations
from .errors import InputError
from .results import Result, Rows
from .schema import Checked

Axes = tuple[str, ...]

_FIRST_NUMBER = {"run": 0, "end": 0, "event": 1, "storey": 1}  # other rows are not numbered
_SPRING_UNITS = {"force": "kN", "drift": "m", "stiffness": "kN/m"}  # by a key's last word


@dataclass(frozen=True)
class Figures:
    """One field, with a name for each axis of its values, such as ("run", "storey").

    `part` is the field of rows or of results that holds it, and None if every table shows it.
    """

    name: str
    unit: str
    axes: Axes
    values: Column
    part: str | None = ""


def _stacked(name: str, results: Sequence[Result]) -> Iterator[Figures]:
    """Yield the figures of a tuple of results, with a first axis over the results."""
    axis = name.removeprefix("by_").replace("ies", "y").removesuffix("s")
    each = [{one.name: one for one in figures_of(result)} for result in results]
    known = {key: one for figures in each for key, one in figures.items()}
    if axis == "record" and not known.keys() & {"name", "record", "motion"}:
        yield Figures("record_index", "", (axis,), np.arange(len(results)), part=name)
    for key, last in known.items():
        missing = np.full(last.values.shape, None if last.values.dtype == object else np.nan)
        values = np.stack([own[key].values if key in own else missing for own in each])
        yield replace(last, axes=(axis, *last.axes), values=values, part=name)


def _of_array(result: Result, item: object, axes: Axes) -> tuple[Axes, Column]:
    """Name the axes that no declaration does. They are the result's own rows, laid end to end."""
    values = np.asarray(item)
    values = values.astype(object) if values.dtype.kind == "U" else values
    if values.ndim == len(axes):
        return axes, values
    if axes:
        return result._axes, values
    return tuple(axis for axis in result._axes if axis != "storey"), values.ravel()


def figures_of(result: Result, by: Axes = ()) -> Iterator[Figures]:
    """Yield every field that a table can hold, opening the results within a result.

    `by` are the axes that lead every field, as ("run",) does in a batch.
    """
    for name, own in shown_declarations(type(result)).items():
        item, axes = getattr(result, name), tuple(dict.fromkeys(by + own.by))
        if isinstance(item, Rows):
            yield from (replace(one, part=name) for one in figures_of(item, axes))
        elif isinstance(item, Result):
            for one in figures_of(item, axes):
                yield one if one.part else replace(one, name=f"{name}.{one.name}")
        elif isinstance(item, tuple):
            if item and isinstance(item[0], Result):
                yield from _stacked(name, item)
        elif isinstance(item, Checked):
            for key, cell in item.model_dump(exclude_none=True).items():
                if isinstance(cell, str | float):
                    unit = _SPRING_UNITS.get(key.rsplit("_")[-1], "")
                    yield Figures(f"{name}.{key}", unit, *_of_array(result, cell, ()))
        elif item is not None:
            yield Figures(name, own.unit, *_of_array(result, item, axes))


def _chosen(figures: Sequence[Figures], by: str | Sequence[str] | None) -> Figures:
    """Return a field that has just the rows that are asked for, or those of the most fields."""
    filled = [one for one in figures if one.axes and one.values.size and one.part is not None]
    counts = Counter(one.axes for one in filled)
    if by is None:
        return max(filled or figures, key=lambda one: (counts[one.axes], one.values.size))
    wanted = {by} if isinstance(by, str) else set(by)
    if fitting := [one for one in filled if wanted <= set(one.axes)]:
        return min(fitting, key=lambda one: len(one.axes))
    offered = " or ".join(dict.fromkeys(repr(axis) for axes in counts for axis in axes))
    raise InputError(f"this result has no rows by {by!r}; give by={offered or None}.")


def _spread(one: Figures, over: Figures) -> Column:
    """Repeat a field's values so that there is one for each of another's."""
    index = tuple(slice(None) if axis in one.axes else None for axis in over.axes)
    return np.broadcast_to(one.values[index], over.values.shape).flatten()


def tidy_frame(fields: Iterable[Figures], by: str | Sequence[str] | None, *, units: bool) -> Any:
    """Return a pandas DataFrame of the fields that have a value in each of the rows `by`."""
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_frame needs pandas; install it with: pip install pandas") from None
    figures = list(fields)
    rows = _chosen(figures, by)
    sizes = dict(zip(rows.axes, rows.values.shape, strict=True))
    numbers = [
        Figures(axis, "", (axis,), _FIRST_NUMBER[axis] + np.arange(size))
        for axis, size in sizes.items()
        if axis in _FIRST_NUMBER
    ]
    columns = numbers + [
        one
        for one in figures
        if one.part in (None, rows.part) and one.values.shape == tuple(map(sizes.get, one.axes))
    ]
    named = {f"{c.name} [{c.unit}]" if units and c.unit else c.name: c for c in columns}
    frame = pd.DataFrame({name: _spread(one, rows) for name, one in named.items()})
    if "event" in rows.axes:  # a run with fewer events than the longest sequence is padded
        frame = frame.dropna(subset="start [s]" if units else "start").reset_index(drop=True)
    frame.attrs["units"] = {name: one.unit for name, one in named.items()}
    return frame
