"""A project file: the models, the levels with their records and criteria, and the cases."""

import os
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
        return tuple(stated_limit(key, given) for key, given in table.criteria.items())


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
            if table.records == []:
                raise InputError("records is empty; name a file, a folder or a suite.")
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
