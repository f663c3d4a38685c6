"""The sheets of an xlsx workbook as text, after checking that reading them is safe.

The reader (calamine) fills the whole rectangle of a sheet and cannot be stopped once it has begun, so sizes
are measured first, and it is handed only the parts that were measured.
"""

import io
import re
import zipfile
import zlib
from datetime import date, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from gdm.errors import InputError, LimitError, Problem
from gdm.formats.tables import formulas
from gdm.formats.tables.merges import Merge, within

MOST_UNPACKED_BYTES = 100_000_000
MOST_PARTS = 2_000
MOST_CELLS = 10_000_000
MOST_ROWS = 1_000_000

_COLUMN = re.compile(rb"""r\s*=\s*["']\$?([A-Za-z]+)\$?\d""")
_ROW = re.compile(rb"""r\s*=\s*["']\$?[A-Za-z]*\$?(\d+)["']""")
_UNPLACED = re.compile(rb"""c(?<=[<:]c)(?![\w:]|\s[^<>]{0,200}?(?<=\s)r=| r=)""")
_SHARED = re.compile(rb"""t\s*=\s*["']s["'][^<>]{0,200}>\s*<(?:\w+:)?v>\s*(\d{1,9})""")


class Grid(NamedTuple):
    """One sheet."""

    rows: list[list[str]]
    """Trimmed, from cell A1 on."""
    merges: list[Merge]


class Workbook(NamedTuple):
    sheets: dict[str, Grid]
    stale: bool
    """Whether it has formulas, and says that their stored results may be out of date."""


def read_workbook(data: bytes, file: str) -> Workbook:
    """The sheets by name. A formula that was never calculated has the text `formulas.UNCALCULATED`."""
    from python_calamine import CalamineWorkbook

    damaged = InputError(Problem("this is not a readable xlsx workbook.", "Save it again as xlsx or CSV.", file=file))
    try:
        checked, stale = _repacked(data, file)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise damaged from None
    try:
        book = CalamineWorkbook.from_filelike(checked)
        sheets = [
            (sheet.name, sheet.to_python(skip_empty_area=False), sheet.merged_cell_ranges or [])
            for sheet in map(book.get_sheet_by_name, book.sheet_names)
        ]
    except (KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # a panic of the Rust reader is no Exception
        raise damaged from None
    grids = {}
    for name, cells, ranges in sheets:
        rows = [[cell.strip() if isinstance(cell, str) else _text(cell) for cell in row] for row in cells]
        grids[name] = Grid(rows, merges := list(within(ranges, rows)))
        if merges and sum(len(merge.rows) * len(merge.columns) for merge in merges) > len(rows) * len(rows[0]):
            raise damaged  # no spreadsheet lets merged ranges overlap
    return Workbook(grids, stale)


@lru_cache(maxsize=1024, typed=True)
def _text(cell: float | date | time | timedelta) -> str:
    """A cell as a spreadsheet would show it at full width."""
    if isinstance(cell, float):
        text = f"{cell:.15g}"
        return Number(text) if "." in text else text
    return str(cell)


class Number(str):
    """The text of a cell that the workbook holds as a number, so that its point is surely a decimal point."""

    __slots__ = ()


def _repacked(data: bytes, file: str) -> tuple[io.BytesIO, bool]:
    """The XML parts in a new archive, whose sizes are true and within the limits; and `Workbook.stale`."""
    if data.count(b"PK\x01\x02") > MOST_PARTS:
        raise LimitError(f"{file}: the workbook has more than the limit of {MOST_PARTS:,} parts. Save it as CSV.")
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if member.filename.lower().endswith((".xml", ".rels"))]
        if sum(member.file_size for member in members) > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES // 1_000_000
            raise LimitError(f"{file}: the workbook unpacks to more than the limit of {limit} MB. Save it as CSV.")
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise ValueError("no spreadsheet packs its files so")
        parts = {}
        for member in members:
            with archive.open(member) as part:
                parts[member.filename] = part.read(member.file_size)
    if "xl/workbook.xml" not in parts:
        raise ValueError("some other archive")
    _check_sizes(parts, file)
    repacked, book, stale = io.BytesIO(), parts["xl/workbook.xml"], False
    with zipfile.ZipFile(repacked, "w") as archive:
        for name, xml in parts.items():
            if b"sheetData" in xml and formulas.has_formulas(xml):
                xml, stale = formulas.marked(xml, book), formulas.may_be_stale(book)
            # An error such as #DIV/0! must stay visible, and a claimed count of strings must reserve no memory.
            archive.writestr(name, xml.replace(b' t="e"', b' t="str"').replace(b"uniqueCount", b"ignoredCount"))
    repacked.seek(0)
    return repacked, stale


def _check_sizes(parts: dict[str, bytes], file: str) -> None:
    sheets = [xml for xml in parts.values() if b"sheetData" in xml]
    tabs = len(re.findall(rb"[<:]sheet\s", parts["xl/workbook.xml"]))
    copies = max(1, tabs - len(sheets) + 1)  # several tabs may point at one part
    if copies * sum(map(_extent, sheets)) > MOST_CELLS:
        raise LimitError(
            f"{file}: the sheets span more than the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells.\n"
            "  Delete the rows below the table and the columns beside it, or save it as CSV."
        )
    strings = b"".join(xml for name, xml in parts.items() if "sharedstrings" in name.lower())
    lengths = [len(item) for item in re.split(rb"<(?:\w+:)?si[\s/>]", strings)[1:]]
    if max(lengths, default=0) > 100:
        used = (int(found[1]) for xml in sheets for found in _SHARED.finditer(xml))
        if copies * sum(lengths[index] for index in used if index < len(lengths)) > 2 * MOST_UNPACKED_BYTES:
            raise LimitError(f"{file}: the text of the cells is more than the limit of 200 MB.")


def _extent(xml: bytes) -> int:
    """An upper bound on the rows times the columns of a sheet; beyond the limit too if its rows alone are."""
    if xml.count(b"</row>") > MOST_ROWS + 1 or xml.count(b"<") > MOST_CELLS:
        return MOST_CELLS + 1
    xml = xml[xml.find(b"sheetData") : xml.rfind(b"sheetData")]
    rows = max((int(number[:12]) for number in set(_ROW.findall(xml))), default=0)
    if rows > MOST_ROWS + 1:
        return MOST_CELLS + 1
    columns = 0
    for letters in set(_COLUMN.findall(xml)):
        columns = max(columns, sum((code - 64) * 26**place for place, code in enumerate(letters[:8].upper()[::-1])))
    if _UNPLACED.search(xml):  # cells without an address follow one another
        lines = xml.split(b"row>")
        rows += xml.count(b"<row") + xml.count(b":row")
        columns += max(line.count(b"<c") + line.count(b":c") for line in lines)
    return rows * columns
