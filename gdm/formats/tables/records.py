"""The rows of a table as checked records. Every row becomes one, or else a problem with its row and column."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any, Literal, TypeVar

from gdm.errors import InputError, LimitError, Problem, listing
from gdm.formats.tables import cells
from gdm.formats.tables.cells import CellError, Notation
from gdm.formats.tables.sheets import Sheet, heading_key, without_collection
from gdm.schema.estimation.data import Records

MOST_PROBLEMS = 1000
NOTES = ("id", "no", "event", "event id", "note", "notes", "comment", "comments", "remarks", "description", "source")
"""Headings of columns that are for people, and are passed over without a word."""

_AMOUNTS = ("number", "number_or_unknown")
_DECIMAL_COLUMNS = (*_AMOUNTS, "small", "fractions")

Record = TypeVar("Record")
Parser = Callable[[str], Any]


@dataclass(frozen=True)
class Column:
    """How the column of one field is read."""

    parse: Parser | Literal["number", "number_or_unknown", "small", "whole", "fractions", "orders"]
    """A function, or the method of `Notation` for a numeric column."""
    filled: bool = False
    """Whether each row needs a value, if the table has this column."""
    vital: bool = True
    """Whether a figure rests on it. If not, a cell that cannot be read is only worth a warning."""
    grouping: bool = False
    """Whether it sorts the rows into groups, so that a gap in it is worth a warning."""


@without_collection()
def read_records(sheet: Sheet, columns: Mapping[str, Column], build: Callable[..., Record]) -> Records[Record]:
    """Call `build` with the filled cells of each row as keywords. It names any field at fault in `Problem.where`."""
    places = {field: place for field in columns if (place := sheet.find(field)) is not None}
    numeric = [place for field, place in places.items() if columns[field].parse in _DECIMAL_COLUMNS]
    notation = Notation((row.cells[place] for row in sheet.rows for place in numeric), sheet.delimiter)
    found: list[tuple[int, Problem]] = []
    warnings = [*sheet.warnings, *_unread(sheet, places.values(), [name for name in columns if name not in places])]
    warnings += _doubts(sheet, {place: columns[field] for field, place in places.items()})
    values = []
    for field, place in places.items():
        read, problems = _read_column(sheet, place, columns[field], notation)
        values.append(read)
        if columns[field].vital:
            found += problems
        elif problems:
            rows = listing(number for number, _ in problems)
            warnings.append(f"{sheet.file}: {problems[0][1].message} The column is not read in row {rows}.")
    spoiled, built, records = {number for number, _ in found}, dict[tuple[Any, ...], Record](), []
    for row, own in zip(sheet.rows, zip(*values, strict=True), strict=True):
        if len(found) >= MOST_PROBLEMS:
            break
        try:
            if own not in built and row.number not in spoiled:
                built[own] = build(**{key: value for key, value in zip(places, own, strict=True) if value is not None})
        except InputError as error:
            found += [
                (row.number, sheet.problem(row.number, str(each.where[0]), each.message, each.remedy))
                for each in error.problems
            ]
        except LimitError as error:
            raise LimitError(f"{sheet.file}: row {row.number}: {error}") from None
        if not found:
            records.append(built[own])
    if found:
        raise InputError(*(problem for _, problem in sorted(found, key=lambda pair: pair[0])))
    return Records(records, file=sheet.file, rows=[row.number for row in sheet.rows], warnings=warnings)


def _read_column(
    sheet: Sheet, place: int, column: Column, notation: Notation
) -> tuple[list[Any], list[tuple[int, Problem]]]:
    """The value in each row, None where there is none; and the problems, by row. Each distinct text is read once."""
    parse: Parser = getattr(notation, column.parse) if isinstance(column.parse, str) else column.parse
    texts = [row.cells[place] for row in sheet.rows]
    values, errors = {}, {}
    for text in dict.fromkeys(texts):
        try:
            if column.filled and not text:
                raise CellError("this cell is empty.", "Fill it in, or delete the row if it holds no data.")
            if column.filled or not cells.is_blank(text):
                values[text] = parse(text)
        except CellError as error:
            errors[text] = error.args
    wrong = (
        [(row.number, text) for row, text in zip(sheet.rows, texts, strict=True) if text in errors] if errors else []
    )
    problems = [(number, sheet.problem(number, place, *errors[text])) for number, text in wrong[:MOST_PROBLEMS]]
    return list(map(values.get, texts)), problems


def _doubts(sheet: Sheet, columns: Mapping[int, Column]) -> Iterator[str]:
    """Warnings about merged cells that may count twice, and about the gaps that merged cells leave in a CSV file."""
    copies = {place: {row for row in sheet.merged.get(place, ()) if row > sheet.header_row} for place in columns}
    for place, column in columns.items():
        heading = sheet.headers[place]
        if column.parse in _AMOUNTS and copies[place]:
            rows = listing(sorted(copies[place]))
            yield f"{sheet.file}: row {rows}, column {heading}: the merged number counts in full in each of its rows."
        gaps = [row.number for row in sheet.rows if not row.cells[place]] if column.grouping else []
        if 0 < len(gaps) < len(sheet.rows):
            yield (
                f"{sheet.file}: row {listing(gaps)}, column {heading}: this is empty, so the row belongs to none. "
                "If the name above is meant, fill it in."
            )
    if copies and (repeats := set.intersection(*copies.values())):
        yield f"{sheet.file}: row {listing(sorted(repeats))}: merged cells repeat the row above, which counts again."


def _unread(sheet: Sheet, read: Iterable[int], absent: Sequence[str]) -> Iterator[str]:
    """A warning about columns that play no part, since one may be a misspelling of a column that would."""
    passed, notes = set(read), set(map(heading_key, NOTES))
    unread = [name for at, name in enumerate(sheet.headers) if at not in passed and heading_key(name) not in notes]
    if unread:
        meant = [close[0] for name in unread[:20] if (close := get_close_matches(name.casefold()[:50], absent, n=1))]
        hint = f" Did you mean {listing(meant)}?" if meant else ""
        shown = listing(name[:40] for name in unread)
        yield f"{sheet.file}: row {sheet.header_row}, column {shown}: not read, so it plays no part.{hint}"
