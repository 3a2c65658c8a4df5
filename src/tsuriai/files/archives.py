"""Archives, unpacked in memory: zip, tar, and gzip, bzip2 or xz around a tar or a single file."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from collections.abc import Iterator
from typing import IO

from ..base import limits
from ..base.errors import InputError, at
from .names import printable
from .workbooks import is_workbook

_KINDS = {
    "zip": re.compile(rb"PK(\x03\x04(?!.{26}mimetype)|\x05\x06)", re.DOTALL),  # not OpenDocument
    "tar": re.compile(rb".{257}ustar", re.DOTALL),
    "gzip": re.compile(rb"\x1f\x8b"),
    "bzip2": re.compile(rb"BZh\d1AY&SY"),
    "xz": re.compile(rb"\xfd7zXZ\0"),
}
_MOST_LEVELS = 8
_MOST_FILES = 100_000


def archive_kind(raw: bytes) -> str | None:
    """Return zip, tar, gzip, bzip2 or xz, or None if a file's content is no archive."""
    kind = next((kind for kind, start in _KINDS.items() if start.match(raw)), None)
    return None if kind == "zip" and is_workbook(raw) else kind


def _zip_name(entry: zipfile.ZipInfo) -> str:
    """Return a member's name. Japanese Windows writes it in Shift-JIS, and does not say so."""
    is_utf8 = entry.flag_bits & 0x800
    if is_utf8:
        return entry.filename
    return printable(entry.filename.encode("cp437", "replace").decode(errors="surrogateescape"))


def _streams(raw: bytes, kind: str) -> Iterator[tuple[str, IO[bytes] | io.BufferedIOBase]]:
    """Yield the name and the open content of each member. A compressed file's is named ""."""
    file = io.BytesIO(raw)
    if kind == "zip":
        archive = zipfile.ZipFile(file)
        for entry in archive.infolist():
            if entry.flag_bits & 1:
                raise ValueError("it needs a password")
            if not entry.is_dir():
                yield _zip_name(entry), archive.open(entry)
    elif kind == "tar":
        with tarfile.open(fileobj=file, mode="r:") as tar:
            for member in tar:
                if member.isfile() and (content := tar.extractfile(member)):
                    yield printable(member.name), content
            if raw[tar.offset : tar.offset + 512] != bytes(512):
                raise EOFError("it is cut off")
    elif kind == "gzip":
        yield "", gzip.GzipFile(fileobj=file)
    elif kind == "bzip2":
        yield "", bz2.BZ2File(file)
    else:
        with lzma.open(file) as stream:
            yield "", stream


class _Unpacker:
    """Unpacks archives within archives, and holds all that comes out to the limit of one file."""

    def __init__(self) -> None:
        self.room = limits.FILE_BYTES
        self.count = 0

    def _content(self, stream: IO[bytes] | io.BufferedIOBase) -> bytes:
        self.count += 1
        if self.count > _MOST_FILES:
            raise InputError(f"the archive holds more than {_MOST_FILES:,} files; split it.")
        content = io.BytesIO()
        while piece := stream.read(1 << 22):
            self.room -= content.write(piece)
            if self.room < 0:
                raise InputError(
                    f"the archive unpacks past the limit of {limits.FILE_BYTES / 1e6:.0f} MB; "
                    "unpack it, and give the folder or the files that you need."
                )
        return content.getvalue()

    def files(self, raw: bytes, kind: str, level: int) -> list[tuple[str, bytes]]:
        if level > _MOST_LEVELS:
            raise InputError("archives stand too deep in one another; unpack them first.")
        try:
            members = [(name, self._content(stream)) for name, stream in _streams(raw, kind)]
        except InputError:
            raise
        except Exception as error:  # each library has its own errors for a damaged archive
            cause = f"the {kind} archive cannot be read ({error}); get it again, or unpack it."
            raise InputError(cause) from None
        files = []
        for name, content in members:
            inner_kind = archive_kind(content)
            if inner_kind is None:
                files.append((name, content))
                continue
            self.room += len(content)  # what it unpacks to counts in its place
            with at(name):
                inner = self.files(content, inner_kind, level + 1)
            files += [(joined(name, part), data) for part, data in inner]
        return files


def joined(outer: str, inner: str) -> str:
    """Return the path of a file in an archive. A compressed file is named as its archive is."""
    if outer and inner:
        return f"{outer}/{inner}"
    return inner or re.sub(r"(?i)\.(gz|bz2|xz)$", "", outer)


def unpack(raw: bytes) -> list[tuple[str, bytes]]:
    """Return the files in an archive, by path. A single compressed file has an empty path."""
    files = _Unpacker().files(raw, archive_kind(raw) or "zip", level=1)
    named = [(name.replace("\\", "/").removeprefix("./"), content) for name, content in files]
    return sorted(named, key=lambda file: file[0])
