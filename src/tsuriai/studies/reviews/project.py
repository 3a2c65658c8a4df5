"""A project file: the models, the levels with their records and criteria, and the cases."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...base.errors import InputError, at
from ...base.schema import Checked
from ...files.text import read_toml
from ...motion.record import Record
from ...structure.building import Building
from ...structure.model_file import locate
from ..inputs import model_of, records_of
from .cases import DeviceCase, keys_that_act
from .criteria import Limit, stated_limit

STANDARD_CASE = "standard"  # the name of the only case of a project that states none
_LEVEL = r"(?:^(?=.$)|レベル|(?<![a-z])(?:level|lv|l))[ ._-]?"
_EARTHQUAKES = (
    ("very-rare", _LEVEL + r"(?:[23]|ii+)(?![\da-z.])|極.*稀|very.?rare"),
    ("rare", _LEVEL + r"[1i](?![\da-z.])|稀|(?<![a-z])rare"),
)


class _ModelTable(Checked):
    name: str
    file: object


class _LevelTable(Checked):
    name: str
    records: object
    criteria: dict[str, object]


class _ProjectFile(Checked):
    name: str = ""
    model: list[_ModelTable]
    level: list[_LevelTable]
    case: list[DeviceCase] = []  # noqa: RUF012


@dataclass(frozen=True)
class Level:
    """A level of shaking: its limits, and its records for each model, by the model's name."""

    name: str
    limits: tuple[Limit, ...]
    records: Mapping[str, tuple[Record, ...]]

    @property
    def earthquake(self) -> str | None:
        """The code's earthquake that the name speaks of, "rare" or "very-rare", if it does."""
        name = unicodedata.normalize("NFKC", self.name).lower()
        return next((level for level, words in _EARTHQUAKES if re.search(words, name)), None)


@dataclass(frozen=True)
class Project:
    """All that a review runs, read and checked."""

    name: str
    models: Mapping[str, Building]
    levels: tuple[Level, ...]
    cases: tuple[DeviceCase, ...]


def _check_names(kind: str, tables: Sequence[_ModelTable | _LevelTable | DeviceCase]) -> None:
    if not tables:
        raise InputError(f"there is no [[{kind}]] table; add one.")
    name, count = Counter(table.name for table in tables).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} [[{kind}]] tables are named {name!r}; name them apart.")


def _limits(table: _LevelTable) -> tuple[Limit, ...]:
    with at(f"level {table.name}", "criteria"):
        if not table.criteria:
            raise InputError('none is stated; add one, such as drift = "1/100".')
        return tuple(stated_limit(*item, table.name) for item in table.criteria.items())


def _check_sources(given: object) -> None:
    items = given if isinstance(given, list | tuple) else [given]
    if not items or "" in items:
        raise InputError("records is empty; name a file, a folder or a suite.")
    if numbers := [item for item in items if isinstance(item, int | float)]:
        raise InputError(f"records must name files, folders or suites, not {numbers[0]!r}.")


def _refuse_idle_factors(cases: Sequence[DeviceCase], models: Mapping[str, Building]) -> None:
    acting = {key for building in models.values() for key in keys_that_act(building)}
    for case in cases:
        if idle := [key for key in case.factors() if key not in acting]:
            raise InputError(
                f"{' and '.join(idle)} would affect no model, since none has a device with such a "
                "value; check the models, or leave it out.",
                f"case {case.name}",
            )


def _project(keys: Mapping[str, Any], folder: Path) -> Project:
    file = _ProjectFile(**keys)
    cases = file.case or [DeviceCase(name=STANDARD_CASE)]
    _check_names("model", file.model)
    _check_names("level", file.level)
    _check_names("case", cases)
    limits = list(map(_limits, file.level))
    models = {}
    for model in file.model:
        with at(f"model {model.name}"):
            models[model.name] = model_of(model.file, folder)
    _refuse_idle_factors(cases, models)
    levels = []
    for table, own_limits in zip(file.level, limits, strict=True):
        with at(f"level {table.name}"):
            _check_sources(table.records)
            # They are matched to the models as they stand, so that no case moves the earthquake.
            records = {name: records_of(table.records, folder, one) for name, one in models.items()}
        levels.append(Level(table.name, own_limits, records))
    return Project(file.name, models, tuple(levels), tuple(cases))


def read_project(source: str | os.PathLike[str] | Mapping[str, Any]) -> Project:
    """Read and check a project file, or a dict of its keys, with all that it names."""
    if isinstance(source, Mapping):
        return _project(source, Path())
    with at(source):
        path = locate(source)
        return _project(read_toml(path), path.parent)
