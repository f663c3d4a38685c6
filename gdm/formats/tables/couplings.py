"""The couplings table: a row for each component, with its type and its feature for each coupling factor."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from gdm.errors import InputError, Problem, fold, suggest
from gdm.formats.tables import cells
from gdm.formats.tables.sheets import Row, Sheet, heading_key, read_table
from gdm.formats.text import FilePath
from gdm.model.resolve import MOST_COMPONENTS

_ALIASES = {
    "component": ("basic event", "event", "tag", "tag number", "tag no", "tag no.", "equipment id", "equipment tag",
                  "component id", "asset id", "name", "id", "equipment", "asset", "item"),
    "type": ("component type", "equipment type", "equipment class"),
    "description": ("notes", "note", "comments", "comment", "remarks"),
}  # fmt: skip
SYNONYMS = {
    "team": ("team", "crew", "maintenance team", "maintenance crew", "maintainer", "maintained by", "craft"),
    "location": ("location", "room", "area", "fire area", "zone", "fire zone", "compartment", "building"),
    "design": ("design", "vendor", "manufacturer", "maker", "make", "supplier", "oem", "model"),
    "procedure": ("procedure", "maintenance procedure", "test procedure"),
    "schedule": ("schedule", "maintenance schedule", "test schedule"),
    "fluid": ("fluid", "working fluid", "medium"),
    "operators": ("operators", "operator", "operating crew", "shift"),
}
"""The usual headings for each generic coupling factor."""
GROUP_COLUMN = "CCF group"
"""The table to fill in has this column for its reader's sake only."""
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


class Couplings(NamedTuple):
    """A table that was read."""

    rows: list[Coupled]
    sheet: Sheet
    columns: dict[str, str | None]
    """For each heading as it was typed, what it was read as; None if it was ignored."""


def read_couplings(path: FilePath, factors: Collection[str], ignored: Collection[str] = ()) -> Couplings:
    """The rows of a table whose further columns are coupling factors, under their own or their usual headings.

    Any other column is refused unless it is `ignored`: it may be a factor misspelt, and passing over it would remove
    a dependence.
    """
    taken = {heading_key(name) for name in (*factors, *ignored)}
    aliases = {
        column: [each for each in others if heading_key(each) not in taken] for column, others in _ALIASES.items()
    }
    sheet = read_table(path, ["component"], aliases=aliases, most_rows=MOST_COMPONENTS)
    problems = [
        Problem(f"there is no column {name} to ignore.", suggest(name, sheet.headers), file=sheet.file)
        for name in ignored
        if heading_key(name) not in map(heading_key, sheet.headers)
    ]
    skipped = {heading_key(name) for name in (*ignored, GROUP_COLUMN)}
    open_ = {place: heading_key(each) for place, each in enumerate(sheet.headers) if heading_key(each) not in skipped}
    own = {position: column for column in _OWN_COLUMNS if (position := sheet.find(column)) in open_}
    if "component" not in own.values():
        raise InputError(Problem("the column that names the components cannot be ignored.", file=sheet.file))
    of_factors = _factor_columns(open_, factors, own.keys())
    for position in open_.keys() - own.keys() - of_factors.keys():
        problems.append(_unknown_column(sheet, position, factors, of_factors))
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
    doubts = (doubt for position, factor in of_factors.items() for doubt in _doubts(rows, factor, position, sheet))
    columns = {header: (own | of_factors).get(position) for position, header in enumerate(sheet.headers)}
    return Couplings(rows, replace(sheet, warnings=(*sheet.warnings, *islice(doubts, _MOST_PROBLEMS))), columns)


def _usual(factor: str) -> list[str]:
    """The other headings that mean this coupling factor, the most specific first."""
    groups = ([heading_key(each) for each in names] for names in SYNONYMS.values())
    return next((keys for keys in groups if heading_key(factor) in keys), [])


def _factor_columns(keys: Mapping[int, str], factors: Collection[str], own: Collection[int]) -> dict[int, str]:
    """The coupling factor of each column. A usual heading serves only if it alone fits, and none is exact."""
    found = {position: factor for factor in factors for position, key in keys.items() if key == heading_key(factor)}
    lacking = [factor for factor in factors if factor not in found.values()]
    free = {position: key for position, key in keys.items() if position not in found and position not in own}
    pairs = [(position, factor) for factor in lacking for position, key in free.items() if key in _usual(factor)]
    positions, meanings = Counter(pair[0] for pair in pairs), Counter(pair[1] for pair in pairs)
    return found | {position: factor for position, factor in pairs if positions[position] == meanings[factor] == 1}


def _unknown_column(sheet: Sheet, position: int, factors: Collection[str], found: Mapping[int, str]) -> Problem:
    header = sheet.headers[position]
    remedy = f'If it couples nothing, say so with --ignore-column "{header}".'
    if meant := [factor for factor in factors if heading_key(header) in _usual(factor)]:
        message = f"this could be the {' or '.join(meant)}, but so could another column."
        if meant[1:] and not set(meant) <= set(found.values()):
            message = f"this could be the {' or the '.join(meant)}."
        return sheet.problem(sheet.header_row, position, message, f"Head the right one {meant[0]}. {remedy}")
    message = "no cause spreads through this."
    return sheet.problem(sheet.header_row, position, message, f"{suggest(header, factors)} {remedy}".strip())


def _doubts(rows: list[Coupled], factor: str, position: int, sheet: Sheet) -> Iterator[str]:
    """Warnings about features that count as different, but may be meant as one."""
    first_rows = {row.couplings[factor]: row.row for row in reversed(rows) if factor in row.couplings}
    by_gist: dict[str, str] = {}
    for feature in reversed(first_rows):
        by_gist.setdefault(_gist(feature), feature)
    for feature, row in reversed(first_rows.items()):
        alike = (by_gist.get(_gist(part), feature) for part in (feature, *re.split(r"[;,+&|/]| and ", feature)))
        if other := next((each for each in alike if each != feature), None):
            remedy = "If they share it, spell it alike: a component has one feature for each coupling factor."
            problem = sheet.problem(row, position, f'"{feature}" counts as another feature than "{other}".')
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
        if (column := own.get(position)) is None and position not in factors:
            continue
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
