"""Named records: the samples that come with the program, and the entries of a suite."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from ..base.errors import InputError, at, unknown
from .options import RecordOptions, scalings
from .record import Record, label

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


def suite_entries(
    tables: object, folder: Path, options: RecordOptions
) -> list[tuple[str, RecordOptions]]:
    """Return the source and options of each [[record]] table. `options` fill in what it omits."""
    if not isinstance(tables, list) or not tables or not all(isinstance(t, dict) for t in tables):
        raise InputError("there are no [[record]] tables; add one with a file key.")
    entries = []
    for number, table in enumerate(tables, 1):
        with at(f"record {number}"):
            own = RecordOptions(**{key: item for key, item in table.items() if key != "file"})
            if not isinstance(table.get("file"), str):
                raise InputError('file is missing; add file = "…".')
            if scalings(own) and scalings(options):
                raise InputError(
                    f"its {scalings(own)[0]} clashes with --{scalings(options)[0]}; drop one."
                )
            source = table["file"]
            if source.startswith(("wave:", "assumed:")):
                source = re.sub(
                    r"(?<=phase=)(?!sample:)[^,]+", lambda file: _beside(folder, file[0]), source
                )
            elif not source.startswith("sample:"):
                source = _beside(folder, source)
            entries.append((source, options.replace(**own.model_dump(exclude_unset=True))))
    return entries


def suite_text(records: Sequence[Record], folder: Path) -> str:
    """Return the suite that, kept in `folder`, reads these records again at their scales."""
    import tomli_w

    tables = []
    for record in records:
        name = label(record.name, record.component)
        if record._origin is None:
            raise InputError("a suite can name only records as they were read from a source.", name)
        source, component, options = record._origin
        if Path(source).is_absolute() and Path(source).drive == folder.resolve().drive:
            source = Path(os.path.relpath(os.path.realpath(source), folder.resolve())).as_posix()
        kept = options.model_dump(exclude_defaults=True, exclude={"pgv_method", *scalings(options)})
        table = {"file": source, **kept, "component": component, "scale": record.scale}
        table["name"] = options.name and name
        tables.append({key: item for key, item in table.items() if item is not None})
    return "\n".join(f"[[record]]\n{tomli_w.dumps(table)}" for table in tables)
