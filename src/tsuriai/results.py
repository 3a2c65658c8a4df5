"""What results have in common: fields that know their unit, and a table in a notebook."""

import dataclasses
import html
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

FloatArray = NDArray[np.float64]


def value(unit: str = "") -> Any:
    """Declare a field and its unit."""
    return dataclasses.field(metadata={"unit": unit})


def by_storey(unit: str = "") -> Any:
    """Declare a field with a value a storey, lowest first. NaN marks what does not apply."""
    return dataclasses.field(metadata={"unit": unit, "by_storey": True})


def carried() -> Any:
    """Declare a field that holds an input or a long array, which JSON and tables leave out."""
    return dataclasses.field(repr=False, metadata={"carried": True})


def shown_fields(result: Any) -> list[dataclasses.Field[Any]]:
    """Return the fields that JSON and tables show."""
    return [field for field in dataclasses.fields(result) if not field.metadata.get("carried")]


def ratio(top: Any, bottom: Any) -> Any:
    """Return top/bottom, and NaN where bottom is not positive."""
    return top / np.where(np.greater(bottom, 0), bottom, np.nan)


def verdicts(holds: Any, applies: Any) -> NDArray[np.object_]:
    """Return True or False where a check applies, and None elsewhere."""
    return np.where(applies, np.asarray(holds).astype(object), np.array(None))


def leaves(result: Any, prefix: str = "") -> Iterator[tuple[str, Any, bool]]:
    """Yield each value's heading, the value, and whether it is by storey; open nested results."""
    for field in shown_fields(result):
        item, unit = getattr(result, field.name), field.metadata.get("unit")
        if isinstance(item, Result):
            yield from leaves(item, f"{prefix}{field.name}.")
        else:
            heading = prefix + field.name + (f" [{unit}]" if unit else "")
            yield heading, item, bool(field.metadata.get("by_storey"))


def _cell(item: Any) -> str:
    if item is None or isinstance(item, float):
        return "–" if item is None or np.isnan(item) else f"{item:.4g}"
    return html.escape(str(item))


def html_table(columns: dict[str, Any], length: int) -> str:
    """Return the first rows of equally long columns as an HTML table."""
    head = "".join(f"<th>{html.escape(name)}</th>" for name in columns)
    rows = (
        "".join(f"<td>{_cell(column[row])}</td>" for column in columns.values())
        for row in range(min(length, 30))
    )
    more = f"<p>The first 30 of {length} rows.</p>" if length > 30 else ""
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>{more}"


class Result:
    """The base of the frozen dataclasses that analyses return."""

    def _repr_html_(self) -> str:
        by_length: dict[int, dict[str, Any]] = {}
        for name, item, _ in leaves(self):
            if isinstance(item, tuple) and item and isinstance(item[0], Result):
                rows = [{leaf: cell for leaf, cell, _ in leaves(row)} for row in item[:30]]
                for leaf, first in rows[0].items():
                    if np.ndim(first) == 0:
                        by_length.setdefault(len(item), {})[leaf] = [row[leaf] for row in rows]
            elif not hasattr(item, "_repr_html_"):
                column = np.ravel(np.asarray(item, dtype=object)).tolist()
                by_length.setdefault(len(column), {})[name] = column
        return "".join(html_table(by_length[n], n) for n in sorted(by_length) if n)
