"""Model files: TOML, with the storeys in it or in a table beside it."""

import os
from pathlib import Path
from typing import Any

from ..base.errors import InputError, at, unknown
from ..base.units import is_bare
from ..files.rows import Row, read_rows, storey_number
from ..files.text import read_toml
from .building import Building, Storey
from .model_text import model_text as model_text
from .plausibility import warn_if_implausible
from .spring import Spring

_EXAMPLES = Path(__file__).parents[1] / "examples"
_OWN_COLUMNS = ("storey", "mass", "weight", "height", "eccentricity", "is_cycles")
_COLUMNS = (
    *_OWN_COLUMNS,
    *(f"{part}_{key}" for part in ("frame", "damper") for key in Spring.model_fields),
)


def example_files() -> dict[str, Path]:
    """Return the example files by name."""
    return {path.stem: path for path in sorted(_EXAMPLES.glob("*.toml"))}


def locate(source: str | os.PathLike[str]) -> Path:
    """Return the path of a file or of `example:NAME`."""
    if not str(source).startswith("example:"):
        return Path(source)
    name = str(source).removeprefix("example:")
    if name not in example_files():
        raise unknown("example", name, example_files())
    return example_files()[name]


def _storey_of(row: Row, units: dict[str, str]) -> Storey:
    given: dict[str, Any] = {}
    for key, cell in row.cells.items():
        if key == "storey":
            continue
        item = f"{cell} {units[key]}" if is_bare(cell) else cell
        part, _, name = key.partition("_")
        if key in _OWN_COLUMNS:
            given[key] = item
        else:
            given.setdefault(part, {})[name] = item
    return Storey(**given)


def read_storeys(path: Path) -> list[Storey]:
    """Return the storeys of a table, lowest first, whatever the order of its rows."""
    units, rows = read_rows(
        path, _COLUMNS.__contains__, "storey, mass, height, frame_rule and so on"
    )
    for key in units:
        if key not in _COLUMNS:
            raise unknown("column", key, _COLUMNS)
    if "storey" not in units:
        raise InputError("the order of the rows is not stated; add a storey column, 1 the lowest.")
    order = sorted(rows, key=storey_number)
    for expected, row in enumerate(order, 1):
        if storey_number(row) != expected:
            raise InputError(
                f"expected storey {expected}, but found {storey_number(row)}; give each storey "
                "once, from 1 up.",
                f"line {row.line}",
            )
    storeys = []
    for row in order:
        with at(f"line {row.line}", f"storey {storey_number(row)}"):
            storeys.append(_storey_of(row, units))
    return storeys


def building_from(content: dict[str, Any], folder: Path) -> Building:
    """Return the building that a model file's content describes."""
    keys = [*Building.model_fields, "storey"]
    for key in content.keys() - keys:
        raise unknown("key", key, keys)
    given = dict(content)
    if "storey" in given:
        if "storeys" in given:
            raise InputError("give [[storey]] tables or a storeys file, not both.")
        if not isinstance(given["storey"], list):
            raise InputError("write each storey as [[storey]], with double brackets.")
        given["storeys"] = given.pop("storey")
    elif isinstance(given.get("storeys"), str):
        with at(given["storeys"]):
            given["storeys"] = read_storeys(folder / given["storeys"].replace("\\", "/"))
    return Building(**given)


def read_model(source: str | os.PathLike[str]) -> Building:
    """Read a model file, or `example:NAME`."""
    with at(source):
        path = locate(source)
        building = building_from({"name": path.stem} | read_toml(path), path.parent)
        warn_if_implausible(building, str(source))
    return building


def read_spring(source: str | os.PathLike[str]) -> Spring:
    """Read a file that holds the keys of one spring."""
    with at(source):
        return Spring(**read_toml(locate(source)))
