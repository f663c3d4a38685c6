"""The couplings table: a row for each component, with its type and its feature for each coupling factor."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from gdm.errors import InputError, Problem, fold, suggest
from gdm.formats.tables import cells
from gdm.formats.tables.sheets import Row, Sheet, heading_key, read_table
from gdm.formats.text import FilePath
from gdm.model.resolve import MOST_COMPONENTS

_ALIASES = {
    "component": ("basic event", "event", "name", "id"),
    "type": ("component type",),
    "description": ("notes", "note", "comments", "comment", "remarks"),
}
_OWN_COLUMNS = ("component", "type", "probability", "label", "description", "source")
_FAILED_FORMULAS = ("#N/A", "NAN")
_DITTO = re.compile(r"""["'“”„’′″〃^↑]+|ditto|dito|idem|same|(same)?asabove""")
_MOST_PROBLEMS = 200


class Coupled(NamedTuple):
    """One row."""

    row: int
    component: str
    entry: dict[str, str | float]
    """Its type, probability and words, as far as they are given."""
    couplings: dict[str, str]


def read_couplings(path: FilePath, factors: Collection[str]) -> tuple[list[Coupled], Sheet]:
    """The rows of a table whose further columns are coupling factors.

    Any other column is refused: it may be a factor misspelt, and passing over it would remove a dependence.
    """
    aliases = {
        column: [alias for alias in others if heading_key(alias) not in map(heading_key, factors)]
        for column, others in _ALIASES.items()
    }
    sheet = read_table(path, ["component", "type"], aliases=aliases, most_rows=MOST_COMPONENTS)
    of_factors = {position: factor for factor in factors if (position := sheet.find(factor)) is not None}
    own = {position: column for column in _OWN_COLUMNS if (position := sheet.find(column)) is not None}
    problems = [
        sheet.problem(sheet.header_row, position, "no cause spreads through this.", suggest(header, factors))
        for position, header in enumerate(sheet.headers)
        if position not in own and position not in of_factors
    ]
    rows = []
    for row in sheet.rows:
        values = _values(sheet, row, own, of_factors.keys(), problems)
        entry = {column: values[position] for position, column in own.items() if position in values}
        couplings = {factor: str(values[position]) for position, factor in of_factors.items() if position in values}
        rows.append(Coupled(row.number, str(entry.pop("component", "")), entry, couplings))
        if len(problems) > _MOST_PROBLEMS:
            break
    if problems:
        raise InputError(*problems)
    doubts = (doubt for factor in of_factors.values() for doubt in _doubts(rows, factor, sheet))
    return rows, replace(sheet, warnings=(*sheet.warnings, *islice(doubts, _MOST_PROBLEMS)))


def _doubts(rows: list[Coupled], factor: str, sheet: Sheet) -> Iterator[str]:
    """Warnings about features that count as different, but may be meant as one."""
    first_rows = {row.couplings[factor]: row.row for row in reversed(rows) if factor in row.couplings}
    by_gist: dict[str, str] = {}
    for feature in reversed(first_rows):
        by_gist.setdefault(_gist(feature), feature)
    for feature, row in reversed(first_rows.items()):
        alike = (by_gist.get(_gist(part), feature) for part in (feature, *re.split(r"[;,+&|/]| and ", feature)))
        if other := next((each for each in alike if each != feature), None):
            remedy = "If they share it, spell it alike: a component has one feature for each coupling factor."
            problem = sheet.problem(row, factor, f'"{feature}" counts as another feature than "{other}".')
            yield f"{problem} {remedy}"


def _gist(feature: str) -> str:
    """A name without punctuation, and without the zeros that a spreadsheet adds to a number or drops.

    >>> _gist("Room-07.") == _gist("room 7"), _gist("1.0") == _gist("1"), _gist("1.1") == _gist("11")
    (True, True, False)
    """
    return ".".join(re.findall(r"[^\W\d_]+|[1-9]\d*|0", re.sub(r"[.,]0+$|(?<!\d)0+(?=\d)", "", feature.casefold())))


def _values(
    sheet: Sheet, row: Row, own: dict[int, str], factors: Collection[int], problems: list[Problem]
) -> dict[int, str | float]:
    """The cells that hold something, by position."""
    values: dict[int, str | float] = {}
    for position, text in enumerate(row.cells):
        column = own.get(position)
        try:
            if column == "component":
                if not text:
                    raise cells.CellError("the name is missing.", "Name a basic event of the model.")
                values[position] = cells.name(text)
            elif text.upper() in _FAILED_FORMULAS:
                raise cells.CellError(f"{text} is a formula that failed.", "Mend it, or empty the cell.")
            elif cells.is_blank(text):
                continue
            elif position in factors and _DITTO.fullmatch(fold(text).rstrip(".")):
                raise cells.CellError(f"{text} would be a feature of its own.", "Write the feature out in each row.")
            elif column == "probability":
                values[position] = _probability(text)
            else:
                values[position] = cells.name(text) if column == "type" or position in factors else str(text)
        except cells.CellError as error:
            problems.append(sheet.problem(row.number, position, *error.args))
    return values


def _probability(text: str) -> float:
    if not 0 <= (value := cells.Notation.small(text)) <= 1:
        raise cells.CellError(f"{text} is not a probability.", "It must lie between 0 and 1.")
    return value
