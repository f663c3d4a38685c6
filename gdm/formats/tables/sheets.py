"""Tables as people save them: CSV, TSV or xlsx, in any common encoding, perhaps under a title.

This module finds the header and gives every row as text, with its number. `gdm.formats.tables.cells` turns the text
into numbers, dates and names.
"""

import csv
import gc
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

from gdm.errors import InputError, LimitError, Problem, fold, listing, suggest
from gdm.formats.tables.formulas import UNCALCULATED
from gdm.formats.tables.merges import fill_across, fill_down
from gdm.formats.tables.workbook import MOST_CELLS, MOST_ROWS, read_workbook
from gdm.formats.text import FilePath, decode, read_bytes

MOST_LINE_LENGTH = 1_000_000
MOST_COLUMNS = 1_000
MOST_TITLE_ROWS = 100

Aliases = Mapping[str, Sequence[str]]
Required = Sequence[str | tuple[str, ...]]
"""The columns that a table must have. Of those in a tuple, one will do."""
_Lines = Iterable[tuple[int, Sequence[str]]]

_DELIMITERS = ",;\t|"
_END = "\ud800"  # follows the last line; no decoded text holds it
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")


class Row(NamedTuple):
    """A row's number, as a spreadsheet shows it, and one trimmed text for each header."""

    number: int
    cells: tuple[str, ...]


def heading_key(heading: str) -> str:
    """A heading without its case, spacing, hyphens and any unit in brackets.

    >>> heading_key(" Group-Size (units) ") == heading_key("group_size")
    True
    """
    return fold(
        re.sub(r"(?<=\w)\s?[(\[][^(\[]*[)\]]$|[-*:#]", "", unicodedata.normalize("NFKC", heading.strip()[:200]))
    )


@dataclass(frozen=True)
class Sheet:
    """A table that was read. Empty rows and empty columns without a heading are left out."""

    file: str
    headers: tuple[str, ...]
    """As they were typed."""
    rows: list[Row]
    header_row: int = 1
    delimiter: str | None = None
    """None for a workbook."""
    warnings: tuple[str, ...] = ()
    aliases: Aliases = field(default_factory=dict)
    merged: Mapping[int, set[int]] = field(default_factory=dict)
    """By the position of a column, the numbers of the rows whose cell is merged with the one above."""

    def find(self, name: str) -> int | None:
        """The position of the column of that name, however it was spelled."""
        return _find([heading_key(header) for header in self.headers], name, self.aliases)

    def problem(self, row: int, column: int | str, message: str, remedy: str = "") -> Problem:
        """A problem at a row number, and at a column given by position or name."""
        position = self.find(column) if isinstance(column, str) else column
        heading = column if position is None else self.headers[position]
        return Problem(f"row {row}, column {heading}: {message}", remedy, file=self.file)


@contextmanager
def without_collection() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some again and again would double the time of reading."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def read_table(
    path: FilePath,
    required: Required,
    *,
    aliases: Aliases | None = None,
    sheet: str | None = None,
    most_rows: int = MOST_ROWS,
) -> Sheet:
    """Read the table whose header has the `required` columns. It may have any others too.

    `aliases` gives other headings that a column may go by. In a workbook, the table is on the one sheet that has
    those columns, or on `sheet`.
    """
    return parse_table(read_bytes(path), str(path), required, aliases=aliases, sheet=sheet, most_rows=most_rows)


@without_collection()
def parse_table(
    data: bytes,
    file: str,
    required: Required,
    *,
    aliases: Aliases | None = None,
    sheet: str | None = None,
    most_rows: int = MOST_ROWS,
) -> Sheet:
    r"""`read_table` for the content of a file.

    >>> table = parse_table(b"My pumps\n\nComponent;Type;Room\nP1;Pump; Y\n", "pumps.csv", ["component", "type"])
    >>> table.headers, table.rows
    (('Component', 'Type', 'Room'), [Row(number=4, cells=('P1', 'Pump', 'Y'))])
    """
    wanted = _Wanted(file, required, aliases or {}, most_rows)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        message = "this is an old (xls) or password-protected workbook."
        raise InputError(Problem(message, "Save it as xlsx or CSV, without a password.", file=file))
    if data.startswith(b"PK\x03\x04"):
        return _from_workbook(data, wanted, sheet)
    if sheet is not None:
        raise InputError(Problem(f"this is not a workbook, so it has no sheet {sheet}.", "Name no sheet.", file=file))
    text, warnings = decode(data, file)
    wanted.check_extent((lines := text.rstrip().count("\n") + 1) - MOST_TITLE_ROWS, 1)
    _check_line_lengths(text, file)
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    tops = {mark: list(islice(_split(text[:200_000], mark, None), MOST_TITLE_ROWS)) for mark in _DELIMITERS}
    starts = [(*found, mark) for mark, top in tops.items() if (found := wanted.header(top))]
    if not starts:
        raise wanted.missing(chain.from_iterable(tops.values()))
    start, width, delimiter = min(starts, key=lambda found: (found[0], -found[1]))
    wanted.check_extent(lines - start, width)
    if text.count(delimiter) > MOST_CELLS:
        raise LimitError(f"{file}: the table has more than the limit of {MOST_CELLS:,} cells.")
    above = [line for line in tops[delimiter] if line[0] < start]
    body = _split(text, delimiter, file, skip=start - 1)
    return _sheet(chain(above, body), start, wanted, delimiter, warnings)


def _check_line_lengths(text: str, file: str) -> None:
    """One row of millions of cells would fill the memory before they could be counted."""
    start = 0
    while len(text) - start > MOST_LINE_LENGTH:
        if (end := text.rfind("\n", start, start + MOST_LINE_LENGTH + 1)) < 0:
            line = text.count("\n", 0, start) + 1
            raise LimitError(f"{file}:{line}: the line is longer than the limit of {MOST_LINE_LENGTH:,} characters.")
        start = end + 1


def _find(keys: Sequence[str], name: str, aliases: Aliases) -> int | None:
    spellings = map(heading_key, (name, *aliases.get(name, ())))
    return next((keys.index(key) for key in spellings if key in keys), None)


@dataclass(frozen=True)
class _Wanted:
    """What marks a row as the header, and how many may follow it."""

    file: str
    required: Required
    aliases: Aliases
    most_rows: int

    def check_extent(self, rows: int, columns: int) -> None:
        if rows > self.most_rows or rows * columns > MOST_CELLS:
            limits = f"{self.most_rows:,} rows or {MOST_CELLS:,} cells"
            raise LimitError(f"{self.file}: the table is beyond the limit of {limits}.")

    def lacking(self, cells: Sequence[str]) -> list[str]:
        keys = [heading_key(cell) for cell in cells[:MOST_COLUMNS] if cell]
        choices = ((each,) if isinstance(each, str) else each for each in self.required)
        return [" or ".join(names) for names in choices if all(_find(keys, n, self.aliases) is None for n in names)]

    def header(self, lines: _Lines) -> tuple[int, int] | None:
        """The number and width of the header row."""
        return next(((number, len(cells)) for number, cells in lines if not self.lacking(cells)), None)

    def missing(self, lines: _Lines) -> InputError:
        filled = [(number, [cell.strip() for cell in cells if cell.strip()]) for number, cells in lines]
        number, cells = min(filled, key=lambda line: (len(self.lacking(line[1])), -len(line[1])), default=(1, []))
        remedy = f"The table needs a header row with the columns {listing(self.lacking([]))}."
        if not cells:
            return InputError(Problem("there is no table in this file.", remedy, file=self.file))
        lacking = self.lacking(cells)
        shown = listing([cell[:40] for cell in cells])
        if suggest(lacking[0], cells).startswith("Did"):
            remedy += " Check the spelling."
        message = f"row {number}: there is no column {listing(lacking)} among {shown}."
        return InputError(Problem(message, remedy, file=self.file))


def _split(text: str, delimiter: str, file: str | None, skip: int = 0) -> Iterator[tuple[int, list[str]]]:
    """Numbered rows. Without a `file` to blame, broken quoting is passed over: the header is still being sought."""
    lines = chain(io.StringIO(text + "\n"), [_END])
    rows = islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), skip, None)
    number = skip + 1
    try:
        for cells in rows:
            if cells == [_END]:
                return
            if file and "\n" in "".join(cells) and _swallowed(cells, delimiter):
                raise csv.Error
            yield number, cells
            number += 1
    except csv.Error:
        if file:
            message = f"row {number}: a quotation mark is not closed, or a cell is far too long."
            remedy = 'Close the quotation, and write a quotation mark inside one twice ("").'
            raise InputError(Problem(message, remedy, file=file)) from None


def _swallowed(cells: list[str], delimiter: str) -> bool:
    """Whether a stray quotation mark has drawn whole rows into one cell."""
    later = (line for cell in cells for line in cell.split("\n")[1:])
    return cells[-1].endswith(_END) or any(line.count(delimiter) >= max(len(cells) - 1, 1) for line in later)


def _from_workbook(data: bytes, wanted: _Wanted, name: str | None) -> Sheet:
    grids, stale = read_workbook(data, wanted.file)
    sheets = {title: grid.rows for title, grid in grids.items()}
    if name is not None:
        chosen = {title: rows for title, rows in sheets.items() if fold(title) == fold(name)}
        if not chosen:
            raise InputError(Problem(f"there is no sheet {name}.", suggest(name, sheets), file=wanted.file))
        sheets = chosen
    copies = {title: fill_down(*grids[title]) for title in sheets if grids[title].merges}
    tops = {title: list(enumerate(rows[:MOST_TITLE_ROWS], 1)) for title, rows in sheets.items()}
    starts = {title: found[0] for title, top in tops.items() if (found := wanted.header(top))}
    if not starts:
        _check_calculated(chain.from_iterable(tops.values()), wanted.file)
        raise wanted.missing(chain.from_iterable(tops.values()))
    if len(starts) > 1:
        message = f"the sheets {listing(starts)} each hold such a table."
        raise InputError(Problem(message, "Put all the rows on one sheet, or name the sheet.", file=wanted.file))
    ((title, start),) = starts.items()
    rows = sheets[title]
    wanted.check_extent(len(rows) - start, len(rows[0]))
    _check_calculated(enumerate(rows[start - 1 :], start), wanted.file)
    fill_across(rows, grids[title].merges, start - 1)
    notes = []
    if others := [other for other, lines in sheets.items() if other != title and sum(map(any, lines)) > 1]:
        notes.append(f"{wanted.file}: the table is that of sheet {title}; it takes no rows from {listing(others)}.")
    if stale:
        notes.append(f"{wanted.file}: the results of its formulas may be out of date. Recalculate it, and save it.")
    headed = [column for column, heading in enumerate(rows[start - 1]) if _tidy([heading])[0]]
    merged = {at: copies[title][column] for at, column in enumerate(headed) if column in copies.get(title, ())}
    return replace(_sheet(enumerate(rows, 1), start, wanted, None, tuple(notes)), merged=merged)


def _check_calculated(lines: _Lines, file: str) -> None:
    for number, cells in lines:
        if UNCALCULATED in cells:
            place, letters = cells.index(UNCALCULATED) + 1, ""
            while place:
                place, letter = divmod(place - 1, 26)
                letters = chr(ord("A") + letter) + letters
            message = f"row {number}, column {letters}: this formula was never calculated."
            remedy = "Open the workbook in a spreadsheet, recalculate all of it, and save it."
            raise InputError(Problem(message, remedy, file=file))


def _sheet(lines: _Lines, start: int, wanted: _Wanted, delimiter: str | None, warnings: tuple[str, ...]) -> Sheet:
    file, remaining = wanted.file, iter(lines)
    above = [sum(bool(cell.strip()) for cell in cells) for _, cells in islice(remaining, start - 1)]
    header = [" ".join(cell.split()) for cell in next(remaining)[1]]
    kept = [position for position, heading in enumerate(header) if heading]
    if len(kept) > MOST_COLUMNS:
        raise LimitError(f"{file}: the table has more than the limit of {MOST_COLUMNS:,} columns.")
    headers = tuple(header[position] for position in kept)
    if wide := [number for number, filled in enumerate(above, 1) if filled >= max(len(kept) - 1, 3)]:
        warnings += (f"{file}: row {listing(wide)}, above the header, was taken for a title and not read.",)
    problems = list(_repeated_headings(headers, start, wanted))
    rows: list[Row] = []
    plain = len(kept) == len(header)
    for number, raw in remaining:
        cells = tuple(map(str.strip, raw)) if delimiter else _tidy(raw)
        if not any(cells):
            continue
        if not plain or len(cells) != len(header):
            stray = next((at for at, cell in enumerate(cells) if cell and (at >= len(header) or not header[at])), None)
            if stray is not None and len(problems) < 1000:
                remedy = "Give the column a heading. If a cell holds the separator (as in 0,5), put it in quotes."
                message = f"row {number}, column {stray + 1}: {cells[stray][:40]} stands under no heading."
                problems.append(Problem(message, remedy, file=file))
            cells = tuple(cells[at] if at < len(cells) else "" for at in kept)
        if cells != headers:  # printed reports repeat the header on each page
            rows.append(Row(number, cells))
    if not rows:
        problems.append(Problem(f"row {start}: there are no rows under the header.", "Fill in the table.", file=file))
    if problems:
        raise InputError(*problems)
    return Sheet(file, headers, rows, start, delimiter, warnings, wanted.aliases)


def _tidy(cells: Sequence[str]) -> tuple[str, ...]:
    """A workbook's row. A cell that needs nothing is kept as it is, so that a number stays marked as one."""
    if "".join(cells).isascii():
        return tuple(cells)
    return tuple(
        cell if cell.isascii() else unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).strip() for cell in cells
    )


def _repeated_headings(headers: Sequence[str], row: int, wanted: _Wanted) -> Iterator[Problem]:
    meaning = {heading_key(alias): heading_key(name) for name, others in wanted.aliases.items() for alias in others}
    seen: dict[str, str] = {}
    for header in headers:
        key = meaning.get(heading_key(header), heading_key(header))
        if key in seen:
            message = f"row {row}, column {header}: this means the same as the column {seen[key]}."
            yield Problem(message, "Remove or rename one of them.", file=wanted.file)
        seen[key] = header
