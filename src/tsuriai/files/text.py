"""Reading a file as text, whatever saved it."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from ..base import limits
from ..base.errors import InputError, OtherKindError, warn
from ..base.phrases import Phrase
from .toml_faults import refuse_escaped_paths, syntax_error
from .workbooks import is_workbook, workbook_text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)

_UNPACK, _CONVERT = "unpack it first", "convert it to CSV first, for example with ObsPy"
_BINARY = (
    (rb"\x1f\x8b", "a gzip archive", _UNPACK),
    (rb"PK\x03\x04", "a zip archive or an OpenDocument sheet", "unpack it, or save it as xlsx"),
    (rb"(?s).{257}ustar", "a tar archive", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an old Excel workbook (xls)", "save it as xlsx or CSV"),
    (rb"\x89HDF", "an HDF5 file", "export the values as CSV"),
    (rb"%PDF", "a PDF document", "get the values as CSV"),
    (rb"\d{6}[DRQM][ \0][ -~]{12}[\x07\xb0-\xff]|MS\x03", "a miniSEED file", _CONVERT),
    (rb"(?s).{304}(\0\0\0[\6\7]|[\6\7]\0\0\0)", "a binary SAC file", _CONVERT),
    (rb"(?s)\x0a\x02\0\0", "a K-NET binary (WIN32) file", "download the ASCII form"),
)


def read_bytes(path: Path) -> bytes:
    """Return a file's content. As everywhere in this package, the caller names the file."""
    if "\0" in str(path):
        raise InputError("no file can have this name; check it.")
    try:
        size = path.stat().st_size
        if size > limits.FILE_BYTES:
            raise InputError(
                f"the file has {size / 1e6:,.0f} MB, past the limit of "
                f"{limits.FILE_BYTES / 1e6:.0f} MB; cut it down."
            )
        return path.read_bytes()
    except FileNotFoundError:
        fix = (
            "write / for each ¥"
            if re.search("[¥￥]", str(path))
            else "check the name and the folder"
        )
        raise InputError(f"there is no such file; {fix}.") from None
    except OSError as error:
        raise InputError(f"the file cannot be read ({error.strerror}).") from None


def _legacy_text(raw: bytes) -> str:
    """Decode Shift-JIS, EUC-JP or Windows-1252.

    These files are digits but for a few words, too few for a statistical detector. Japanese shows
    by its runs of characters, by a kanji that stands in no Western word, or by lead bytes that
    Western text hardly uses.
    """
    damaged = raw.decode(errors="replace")
    if len(re.findall("[^\0-\x7f\ufffd]", damaged)) > 2 * damaged.count("\ufffd"):
        return damaged  # UTF-8 with a stray byte
    for encoding in ("euc_jp", "cp932"):
        try:
            text = raw.decode(encoding)
        except UnicodeDecodeError:
            continue
        japanese = re.search("[^\0-\xff]{2}|(?<![A-Za-z])[一-龥](?![A-Za-z])", text)
        if japanese or re.search(rb"[\x81-\x90\x95-\x9f]", raw):
            return text
    return raw.decode("cp1252", errors="replace")


def decode(raw: bytes) -> str:
    """Return the text of a file, with line feeds for line ends."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    head = raw[:400]
    for name, zeros, others in (("le", head[1::2], head[::2]), ("be", head[::2], head[1::2])):
        if not encoding and zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 10:
            encoding = f"utf-16-{name}"
    if not encoding:
        for pattern, kind, fix in _BINARY:
            if re.match(pattern, head):
                raise OtherKindError(f"this is {kind}, which is not read; {fix}.")
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"the {encoding} text is cut off or damaged; save it again.") from None
        text = _legacy_text(raw)
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        raise OtherKindError("this is not a text file; give CSV, plain text or xlsx.")
    if not text.strip():
        raise InputError("the file is empty.")
    if "\r" in text:
        text = re.sub("\r+\n", "\n", text) if "\r\r\n" in text else text.replace("\r\n", "\n")
        text = text.replace("\r", "\n")
    return re.sub(r"(?m)^```\w*$", "", text) if text.startswith("```") else text


def text_of(raw: bytes) -> str:
    """Return the text of a file's content, or a workbook's as tab-separated lines."""
    return workbook_text(raw) if is_workbook(raw) else decode(raw)


def read_text(path: Path) -> str:
    """Return a text file's content, or a workbook's as tab-separated lines."""
    return text_of(read_bytes(path))


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML, forgiving the wide and no-break spaces that editors slip in between values."""
    outside_strings = r"""("(?:[^"\\\n]|\\.)*"|'[^'\n]*')|[\u3000\xa0]"""
    try:
        content = tomllib.loads(re.sub(outside_strings, lambda match: match[1] or " ", text))
    except tomllib.TOMLDecodeError as error:
        raise syntax_error(text, error) from None
    except (RecursionError, ValueError):
        raise InputError("a value is too long or nested too deeply to be read.") from None
    refuse_escaped_paths(content)
    return content


def read_toml(path: Path) -> dict[str, Any]:
    """Return the content of a TOML file."""
    raw = read_bytes(path)
    content = parse_toml(decode(raw))
    name = content.get("name")
    if (
        isinstance(name, str)
        and b"\0" not in raw
        and raw.decode(errors="ignore").encode() != raw
        and not name.isascii()
    ):
        warn(
            Phrase(
                "{path} is not UTF-8. Its name reads {name!r}; if that is wrong, save it as UTF-8.",
                path=path,
                name=name,
            )
        )
    return content
