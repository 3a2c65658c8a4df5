"""The model and the records that a study or a project names, in its file or in a dict."""

from pathlib import Path
from typing import Any

from ..base.errors import InputError
from ..closed_form.balance import Balance
from ..motion.options import RecordOptions
from ..motion.record import Record
from ..motion.suites import suite_entries
from ..structure.building import Building
from ..structure.model_file import read_model
from ..verification.site_records import SiteReader


def model_of(given: object, folder: Path) -> Building:
    """Return a Building as it is, or read the file of that name, which counts from `folder`."""
    if isinstance(given, Building):
        return given
    if not isinstance(given, str | Path):
        raise InputError(f"the model must be a file's name, not {given!r}.")
    name = str(given).replace("\\", "/")
    return read_model(name if name.startswith("example:") else folder / name)


def records_of(
    given: object,
    folder: Path,
    building: Building,
    *,
    balance: Balance | None = None,
    match: bool = False,
) -> tuple[Record, ...]:
    """Return the records of a list of Record, or of sources and of a suite's tables."""
    items: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    reader = SiteReader(building, balance)
    if items and all(isinstance(item, Record) for item in items):
        return tuple(reader.matched(items) if match else items)
    tables = [{"file": str(item)} if isinstance(item, str | Path) else item for item in items]
    entries = suite_entries(tables, folder, RecordOptions(match=match))
    return tuple(reader.read_entries(entries, nested=False))
