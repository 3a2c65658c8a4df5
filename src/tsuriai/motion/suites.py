"""Named records: the samples that come with the program, and the entries of a suite."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

from ..base.errors import InputError, at, unknown
from .options import RecordOptions, scalings
from .record import Record, label
from .sequences import EventSequence

# A source and how to read it; or the entries of a sequence's events, and how to join them.
Entry: TypeAlias = tuple["str | list[Entry]", RecordOptions]

# Sylmar is a weak aftershock, which would have to be scaled up tenfold.
DEFAULT_SAMPLES = ("sample:el-centro-1940", "sample:pacoima-1971", "sample:corralitos-1989")


def sample_files() -> dict[str, Path]:
    """Return the records that come with the program, by name."""
    package = Path(__file__).parents[1]
    folder = (
        package / "records" if (package / "records").is_dir() else package.parents[1] / "records"
    )
    return {path.stem: path for path in sorted(folder.glob("*.csv"))}


def sample_file(name: str) -> Path:
    """Return the file of a sample, whose name may lack its hyphens and its year."""
    samples, wanted = sample_files(), re.sub(r"[\W_]", "", name.lower())
    for known, path in samples.items():
        if wanted in (known.replace("-", ""), known[:-4].replace("-", "")):
            return path
    raise unknown("sample", name, samples)


def _beside(folder: Path, file: str) -> str:
    return str(folder / file.strip().replace("\\", "/"))


def _source(file: object, folder: Path) -> str:
    if not isinstance(file, str):
        raise InputError('file is missing; add file = "…".')
    if file.startswith(("wave:", "assumed:")):
        return re.sub(r"(?<=phase=)(?!sample:)[^,]+", lambda own: _beside(folder, own[0]), file)
    return file if file.startswith("sample:") else _beside(folder, file)


def _entry(table: dict[str, Any], folder: Path, options: RecordOptions) -> Entry:
    own = RecordOptions(**{key: table[key] for key in table if key not in ("file", "events")})
    if scalings(own) and scalings(options):
        raise InputError(f"its {scalings(own)[0]} clashes with --{scalings(options)[0]}; drop one.")
    options, events = options.replace(**own.model_dump(exclude_unset=True)), table.get("events")
    if events is None:
        if own.gap is not None and not options.repeat:
            raise InputError("gap is the rest between events; add repeat or events, or remove it.")
        return _source(table.get("file"), folder), options
    if "file" in table or not isinstance(events, list) or not events:
        raise InputError('events takes the place of file, as in events = ["a.csv", "b.csv"].')
    entries, inherited = [], options.replace(name=None, repeat=None, gap=None)
    for number, event in enumerate(events, 1):
        with at(f"event {number}"):
            keys = event if isinstance(event, dict) else {"file": event}
            entries.append(_entry(keys, folder, inherited))
    return entries, options


def suite_entries(tables: object, folder: Path, options: RecordOptions) -> list[Entry]:
    """Return the source and options of each [[record]] table. `options` fill in what it omits."""
    if not isinstance(tables, list) or not tables or not all(isinstance(t, dict) for t in tables):
        raise InputError("there are no [[record]] tables; add one with a file key.")
    entries = []
    for number, table in enumerate(tables, 1):
        with at(f"record {number}"):
            entries.append(_entry(table, folder, options))
    return entries


def _table(record: Record, folder: Path, *, is_event: bool = False) -> dict[str, Any]:
    name = label(record.name, record.component)
    if record._origin is None and isinstance(record, EventSequence):
        events = [_table(event, folder, is_event=True) for event in record.events]
        return {"name": name, "gap": record._rests[0], "events": events}
    if record._origin is None:
        raise InputError("a suite can name only records as they were read from a source.", name)
    source, component, options = record._origin
    if Path(source).is_absolute() and Path(source).drive == folder.resolve().drive:
        source = Path(os.path.relpath(os.path.realpath(source), folder.resolve())).as_posix()
    left_out = {"pgv_method", *scalings(options)}
    left_out |= {"repeat", "gap"} if is_event or not options.repeat else set()
    kept = options.model_dump(exclude_defaults=True, exclude=left_out)
    table = {"file": source, **kept, "component": component, "scale": record.scale}
    table["name"] = options.name and name
    return {key: item for key, item in table.items() if item is not None}


def suite_text(records: Sequence[Record], folder: Path) -> str:
    """Return the suite that, kept in `folder`, reads these records again at their scales."""
    import tomli_w

    texts = []
    for record in records:
        table = _table(record, folder)
        events = [f"[[record.events]]\n{tomli_w.dumps(own)}" for own in table.pop("events", [])]
        texts.append("".join([f"[[record]]\n{tomli_w.dumps(table)}", *events]))
    return "\n".join(texts)
