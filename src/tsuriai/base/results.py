"""What results have in common: fields that know their unit, and a table in a notebook."""

import dataclasses
import html
import inspect
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from .tidy import Figures

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]
IntArray = NDArray[np.int64]
Verdicts = NDArray[np.object_]  # each True, False, or None where a check does not apply


@dataclasses.dataclass(frozen=True)
class Declaration:
    """All that tables, JSON, CSV, HDF5 and `help` know of a result's field, beside its type."""

    unit: str = ""
    meaning: str = ""
    since: int = 1  # the first HDF5 format that holds it; older files load it as NaN or None
    by: tuple[str, ...] = ()  # what its axes run over: "storey", "end" or "event"
    hidden: bool = False
    table: str | None = None  # its number format, if the result's own table shows it
    heading: str | None = None  # in that table; by default its name

    @property
    def by_storey(self) -> bool:
        """Whether it holds a value a storey, and no more."""
        return self.by == ("storey",)

    def within(self, outer: "Declaration") -> "Declaration":
        """Return how it stands in a result that is itself a field, declared as `outer`."""
        by = tuple(dict.fromkeys(outer.by + self.by))
        return dataclasses.replace(self, since=max(self.since, outer.since), by=by)

    def field(self) -> Any:
        """Return a dataclass field that carries this declaration."""
        return dataclasses.field(repr=not self.hidden, metadata={"declared": self})


def value(
    unit: str = "",
    meaning: str = "",
    *,
    since: int = 1,
    table: str | None = None,
    heading: str | None = None,
) -> Any:
    """Declare a field. The arguments are those of `Declaration`."""
    return Declaration(unit, meaning, since, table=table, heading=heading).field()


def by_storey(
    unit: str = "",
    meaning: str = "",
    *,
    since: int = 1,
    table: str | None = None,
    heading: str | None = None,
) -> Any:
    """Declare a field with a value a storey, lowest first. NaN marks what does not apply."""
    return Declaration(unit, meaning, since, ("storey",), table=table, heading=heading).field()


def by_end(meaning: str, *, since: int) -> Any:
    """Declare a field that holds `Rows`, with a row for each end of a frame's members."""
    return Declaration(meaning=meaning, since=since, by=("end",)).field()


def by_event(meaning: str, *, since: int) -> Any:
    """Declare a field that holds `Rows`, with a row for each event of a sequence."""
    return Declaration(meaning=meaning, since=since, by=("event",)).field()


def hidden_field(meaning: str = "") -> Any:
    """Declare a field that holds an input or a long array, which JSON and tables leave out."""
    return Declaration(meaning=meaning, hidden=True).field()


def declared(field: dataclasses.Field[Any]) -> Declaration:
    """Return a field's declaration."""
    return field.metadata.get("declared", Declaration())


def shown_fields(result: "Result | type[Result]") -> list[dataclasses.Field[Any]]:
    """Return the fields that JSON, CSV and HDF5 hold."""
    return [field for field in dataclasses.fields(result) if not declared(field).hidden]


def ratio(top: Any, bottom: Any) -> Any:
    """Return top/bottom, and NaN where bottom is not positive."""
    return top / np.where(np.greater(bottom, 0), bottom, np.nan)


def place_of_largest(table: FloatArray) -> tuple[int, int]:
    """Return the row and the column of the first largest value, passing over NaN."""
    return divmod(int(np.nanargmax(table)), table.shape[1])


def verdicts(holds: Any, applies: Any) -> Verdicts:
    """Return True or False where a check applies, and None elsewhere."""
    return np.where(applies, np.asarray(holds).astype(object), np.array(None))


def leaves(result: Any, prefix: str = "") -> Iterator[tuple[str, Any, bool]]:
    """Yield each value's heading, the value, and whether it is by storey; open nested results.

    `Rows` are tables of their own, and are left out.
    """
    for field in shown_fields(result):
        item, unit = getattr(result, field.name), declared(field).unit
        if isinstance(item, Rows):
            continue
        if isinstance(item, Result):
            yield from leaves(item, f"{prefix}{field.name}.")
        else:
            heading = prefix + field.name + (f" [{unit}]" if unit else "")
            yield heading, item, declared(field).by_storey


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

    __dataclass_fields__: ClassVar[dict[str, dataclasses.Field[Any]]]
    # What the axes of its longest arrays run over, of which only "storey" is declared.
    _axes: ClassVar[tuple[str, ...]] = ("row",)
    _main_rows: ClassVar[str | None] = None  # of `to_frame`; by default those of the most fields

    def __init_subclass__(cls) -> None:
        """List each field's meaning and unit in the docstring, for `help` and the manual."""
        super().__init_subclass__()
        fields: dict[str, dataclasses.Field[Any]] = {}
        for base in reversed(cls.__mro__):
            fields |= vars(base).get("__dataclass_fields__", {})
        fields |= {k: item for k, item in vars(cls).items() if isinstance(item, dataclasses.Field)}
        entries = []
        for name, field in fields.items():
            about = declared(field)
            if about.meaning:
                notes = [about.unit] * bool(about.unit) + [f"by {axis}" for axis in about.by]
                suffix = f" ({', '.join(notes)})" if notes else ""
                entries.append(f"{name}\n    {about.meaning}{suffix}")
        if entries:
            summary = inspect.cleandoc(cls.__doc__ or "")
            cls.__doc__ = "\n".join([summary, "", "Attributes", "----------", *entries])

    def to_frame(self, by: str | Sequence[str] | None = None, *, units: bool = False) -> Any:
        """Return a pandas DataFrame with one value a cell. pandas must be installed.

        Parameters
        ----------
        by : str or list of str, optional
            What a row is, where there is a choice. Runs offer "run", "storey" (a row for each run
            and storey), "end", "event" and ["event", "storey"]. An error lists what any other
            result offers. By default it is the result's main table.
        units : bool, default False
            Whether to write the units into the headings, as in "peak_drift [m]". They are always
            in the frame's `attrs["units"]`.
        """
        from .tidy import tidy_frame

        return tidy_frame(self._figures(), by or self._main_rows, units=units)

    def _figures(self) -> "Iterable[Figures]":
        from .tidy import figures_of

        return figures_of(self)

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


Item = TypeVar("Item", bound=Result, covariant=True)


@dataclasses.dataclass(frozen=True, eq=False)
class Several(Result, Sequence[Item]):
    """A result for each of several records. Index it for one, or take a field of them all."""

    records: tuple[Item, ...] = value("", "Each record's result, in order.")

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, index: Any) -> Any:
        return self.records[index]

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "records":
            raise AttributeError(name)
        found = [getattr(each, name) for each in self.records]
        return Several(tuple(found)) if isinstance(found[0], Result) else np.array(found)

    def _repr_html_(self) -> str:
        return super()._repr_html_() or self.records[0]._repr_html_()


class Rows(Result):
    """A result within a run, with a row for each member end or event; it may have none.

    Each field is an array over the rows, and `rows[i]` is one row with the same fields.
    """

    def __len__(self) -> int:
        return len(next(leaves(self))[1])

    def __iter__(self) -> Iterator[Self]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: Any) -> Self:
        return _row(self, index)


def _row(item: Any, index: Any) -> Any:
    if isinstance(item, Result):
        return type(item)(**{name: _row(part, index) for name, part in vars(item).items()})
    cell = item[index]
    return cell.item() if isinstance(cell, np.generic) else cell
