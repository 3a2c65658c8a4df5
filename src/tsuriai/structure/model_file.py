"""Model files: TOML, with the storeys in it or in a table beside it."""

import os
from pathlib import Path
from typing import Any

from ..base.errors import InputError, at, unknown
from ..files.names import printable
from ..files.text import read_toml
from .building import Building, warn_of_doubts
from .spring import Spring
from .storey_table import read_storeys
from .viscous import Viscous

_EXAMPLES = Path(__file__).parents[1] / "examples"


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


def building_from(content: dict[str, Any], folder: Path) -> Building:
    """Return the building that a model file's content describes."""
    keys = [*Building.model_fields, "storey", "plane", "section"]
    for key in content:
        if key not in keys:
            raise unknown("key", key, keys)
    given = dict(content)
    if not isinstance(given.get("plane", []), list):
        raise InputError("write each plane as [[plane]], with double brackets.")
    for key in given.keys() & {"plane", "section"}:
        if f"{key}s" in given:
            raise InputError(f"give {key} or {key}s, not both.")
        given[f"{key}s"] = given.pop(key)
    if "storey" in given:
        if "storeys" in given:
            raise InputError("give [[storey]] tables or a storeys file, not both.")
        if not isinstance(given["storey"], list):
            raise InputError("write each storey as [[storey]], with double brackets.")
        given["storeys"] = given.pop("storey")
    elif isinstance(given.get("storeys"), str):
        with at(given["storeys"]):
            given["storeys"] = read_storeys(folder / given["storeys"].replace("\\", "/"))
    return Building._built(**given)


def read_model(source: str | os.PathLike[str]) -> Building:
    """Read a model file, and warn of any value in it that looks like a slip of unit.

    Parameters
    ----------
    source : str or Path
        A TOML file, or "example:NAME" for a model that comes with tsuriai, such as
        "example:steel9".

    Returns
    -------
    Building
        The model, in kN, m, t and s. Its name is the file's, unless the file states one.
    """
    with at(source):
        path = locate(source)
        building = building_from({"name": printable(path.stem)} | read_toml(path), path.parent)
        warn_of_doubts(building, str(source))
    return building


def read_spring(source: str | os.PathLike[str]) -> Spring | Viscous:
    """Read a file of one spring or viscous device: its keys, or its line copied from a storey."""
    with at(source):
        keys = read_toml(locate(source))
        for role in ("frame", "damper", "viscous"):
            if keys.keys() == {role} and isinstance(keys[role], dict):
                with at(role):
                    return Viscous(**keys[role]) if role == "viscous" else Spring(**keys[role])
        is_viscous = "coefficient" in keys and "rule" not in keys
        return Viscous(**keys) if is_viscous else Spring(**keys)
