"""Writing files whole or not at all."""

import csv
import io
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..base.errors import InputError

_IN_USE = (
    "the file is open in another program, such as Excel, or is read-only; close it, or name "
    "another."
)


def check_target(path: Path, force: bool) -> None:
    """Refuse a file that cannot or must not be written, before any work is spent on it."""
    if path.is_dir():
        raise InputError("this is a folder; name a file in it.", path)
    if path.exists() and not force:
        raise InputError("the file exists; name another, or replace it with --force.", path)
    if path.exists() and not path.is_file():
        raise InputError("this is not an ordinary file; name another.", path)
    if not path.parent.is_dir():
        raise InputError(f"the folder {path.parent} does not exist; make it first.", path)
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"the folder {path.parent} cannot be written to; name another.", path)
    try:
        path.open("r+b").close()  # changes nothing, but Windows refuses it while Excel has the file
    except PermissionError:
        raise InputError(_IN_USE, path) from None
    except OSError:
        pass  # there is no such file yet, or writing it will name the fault


def check_report_name(path: Path) -> None:
    """Refuse to write a web page under a name that another program would fail to open."""
    if path.suffix.lower() in (".pdf", ".docx", ".xlsx"):
        raise InputError(
            "a report is a web page; name it .html, and print it from a browser.", path
        )


@contextmanager
def whole_file(path: Path, force: bool, scratch_folder: Path | None = None) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` once it is safely on disk."""
    check_target(path, force)
    scratch = (scratch_folder or path.parent) / f".{path.name[:40]}.{os.urandom(4).hex()}.tmp"
    try:
        yield scratch
        with scratch.open("rb+") as file:
            os.fsync(file.fileno())
        scratch.replace(path)
    except OSError as error:
        if isinstance(error, PermissionError) and scratch.exists():
            raise InputError(_IN_USE, path) from None
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise InputError(
            f"the file cannot be written ({cause}); make room or choose another place, and "
            "run the command again.",
            path,
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_text(path: Path, text: str, force: bool) -> None:
    """Write UTF-8 text."""
    with whole_file(path, force) as scratch:
        scratch.write_bytes(text.encode(errors="replace"))


def _spreadsheet_cell(item: object) -> object:
    if isinstance(item, str):  # the apostrophe keeps a spreadsheet from running it as a formula
        return f"'{item}" if item.lstrip().startswith(("=", "+", "-", "@")) else item
    if isinstance(item, float):
        return "" if item != item else repr(float(item))
    return item


def write_csv(path: Path, rows: Iterable[Sequence[object]], force: bool) -> None:
    """Write CSV with the byte-order mark that Excel needs to show Japanese."""
    text = io.StringIO()
    csv.writer(text).writerows([_spreadsheet_cell(item) for item in row] for row in rows)
    write_text(path, "\ufeff" + text.getvalue(), force)
