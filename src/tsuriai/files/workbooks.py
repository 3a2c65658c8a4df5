"""An xlsx workbook's table, as the tab-separated text that it shows."""

import io
import posixpath
import re
import warnings
import zipfile
from typing import TYPE_CHECKING, Any
from xml.etree import ElementTree

from ..base import limits
from ..base.errors import InputError, warn
from ..base.phrases import Phrase

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell

Grid = list[list[str]]

# Stands for a formula with no value, which is an error only where the cell is needed.
UNSAVED = "#UNSAVED!"
UNSAVED_CAUSE = (
    "the cell is a formula whose value was never saved; open the workbook in Excel and save it."
)

_NUMBER = re.compile(r"[-+]?[.\d][-+.\deE]*%?")
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\s[^>]*?ref=[\"']([A-Z]+\d+:[A-Z]+\d+)")
_FORMULA = re.compile(
    rb"<(?:\w+:)?c\s([^>]*[^/>])>\s*<(?:\w+:)?f(?:\s[^>]*/>|/>|[\s>][^<]*</[^>]*>)"
    rb"\s*(?:<(?:\w+:)?v(?:\s[^>]*)?>([^<]*))?"
)


def is_workbook(raw: bytes) -> bool:
    """Return whether a file's content is an xlsx workbook, and not some other zip archive."""
    if not raw.startswith(b"PK\x03\x04"):
        return False
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(raw)).namelist()
    except Exception:  # a damaged zip file fails in many ways; its first parts still tell
        return b"[Content_Types].xml" in raw or b"xl/worksheets/" in raw


def _shown(cell: "ReadOnlyCell") -> str:
    """Return a cell on one line. One that shows 0.4 % holds 0.004, and keeps its sign of %."""
    if cell.value is None:
        return ""
    if type(cell.value) in (int, float) and re.search(r'[0#] ?%(?!")', cell.number_format or ""):
        return f"{100 * cell.value:.15g}%"
    return " ".join(str(cell.value).split())


def _mark_unsaved(grid: Grid, xml: bytes, never_calculated: bool) -> None:
    """Mark the formulas that a program wrote without a value, or with 0 in the place of one."""
    from openpyxl.utils import coordinate_to_tuple

    formulas = _FORMULA.findall(xml)
    placeholders = never_calculated and all(value in (b"", b"0") for _, value in formulas)
    for attributes, value in formulas:
        gives_text = re.search(rb"t=.str", attributes)  # such as IF(…, "", …)
        if placeholders or not (value or gives_text):
            place = re.search(rb"\br=.([A-Z]+\d+)", attributes)
            if not place:
                raise ValueError("it has formulas whose values were never saved")
            row, column = coordinate_to_tuple(place[1].decode())
            grid[row - 1][column - 1] = UNSAVED


def _fill_merged(grid: Grid, xml: bytes) -> None:
    """Repeat a merged number in each of its cells, and merged text in each of its rows of data."""
    from openpyxl.utils import range_boundaries

    texts = []
    for span in _MERGED.findall(xml):
        left, top, right, bottom = range_boundaries(span.decode())
        if top > len(grid) or left > len(grid[0]):
            continue
        cell, end = grid[top - 1][left - 1], min(right, len(grid[0]))
        for row in grid[top - 1 : bottom]:
            if _NUMBER.fullmatch(cell):
                row[left - 1 : end] = [cell] * (end - left + 1)
            else:
                row[left:end] = [""] * (end - left)  # a hidden cell may keep an old value
                texts.append((row, left - 1, cell))
    for row, column, cell in texts:
        if any(map(_NUMBER.fullmatch, row)):
            row[column] = cell


def _sheet_xml(archive: zipfile.ZipFile, title: str) -> bytes:
    """Return a sheet's own part of the archive, which the workbook names through a relationship."""
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/*")
    sheet = next(each for each in sheets if each.get("name") == title)
    key = next(item for name, item in sheet.items() if name.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(link.attrib["Target"] for link in links if link.get("Id") == key)
    return archive.read(posixpath.normpath(posixpath.join("xl", target)).lstrip("/"))


def _sheet_text(sheet: Any, archive: zipfile.ZipFile) -> str:
    sheet.reset_dimensions()  # some programs state a smaller size than they write
    grid = [[_shown(cell) for cell in row] for row in sheet.iter_rows()]
    width = max(map(len, grid), default=0)
    if width * len(grid) > 5 * limits.SAMPLES:
        raise ValueError(f"the sheet {sheet.title!r} spans {width * len(grid):,} cells")
    grid = [row + [""] * (width - len(row)) for row in grid]
    # openpyxl tells neither formulas from values, nor merged cells, when it only reads.
    xml = _sheet_xml(archive, sheet.title)
    asks_to_calculate = re.search(rb"fullCalcOnLoad=.(1|true)", archive.read("xl/workbook.xml"))
    _mark_unsaved(grid, xml, never_calculated=bool(asks_to_calculate))
    _fill_merged(grid, xml)
    return "".join("\t".join(row) + "\t\n" for row in grid)


def _sheets(raw: bytes) -> dict[str, str]:
    """Return the text of each sheet that has any, by name."""
    import openpyxl

    try:
        archive = zipfile.ZipFile(io.BytesIO(raw))
        if sum(part.file_size for part in archive.infolist()) > limits.FILE_BYTES:
            raise ValueError(f"it unpacks past the limit of {limits.FILE_BYTES / 1e6:.0f} MB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheets = {sheet.title: _sheet_text(sheet, archive) for sheet in book.worksheets}
    except Exception as error:  # a damaged workbook fails in zip, XML or openpyxl's own ways
        raise InputError(f"the workbook cannot be read ({error}); save it again.") from None
    return {name: text for name, text in sheets.items() if text.strip()}


def workbook_text(raw: bytes) -> str:
    """Return the one sheet that holds numbers."""
    sheets = _sheets(raw)
    if not sheets:
        raise InputError("the workbook is empty.")
    number = rf"(?m)(?:^|\t)(?:-?\d|{UNSAVED})"
    tables = [name for name, text in sheets.items() if len(re.findall(number, text)) > 3]
    if len(tables) > 1:
        raise InputError(
            f"several sheets hold numbers ({', '.join(tables)}); save the one you mean by itself."
        )
    chosen = (tables or list(sheets))[0]
    if len(sheets) > 1:
        warn(Phrase("of the workbook's sheets, {chosen!r} is read.", chosen=chosen))
    return sheets[chosen]
