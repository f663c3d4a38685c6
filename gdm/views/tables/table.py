"""A table as plain data, which the terminal, CSV files and pages all show."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gdm.formats.text import inert

Cell = str | int | float | None


@dataclass(frozen=True)
class Table:
    """Rows under headings. Numbers stay numbers until they are shown."""

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    most_rows: int | None = None
    """How many rows a screen or page shows. A CSV file has them all."""
    detail: bool = False
    """Whether a screen or page shows it only when everything is asked for."""

    @property
    def shown_rows(self) -> Sequence[Sequence[Cell]]:
        return self.rows[: self.most_rows]

    @property
    def numeric(self) -> list[bool]:
        """For each column, whether it shows a number, and so is set flush right."""
        rows = self.shown_rows
        return [any(isinstance(row[index], int | float) for row in rows) for index in range(len(self.columns))]

    @property
    def footnote(self) -> str:
        """The note, after a word on any rows left out."""
        shown = len(self.shown_rows)
        cut = f"The first {shown} of {len(self.rows)} are shown." if shown < len(self.rows) else ""
        return f"{cut} {self.note}".strip()


def shown(tables: Iterable[Table], everything: bool = False) -> Iterator[Table]:
    """The tables that a screen or page shows."""
    for table in tables:
        if everything:
            yield replace(table, most_rows=None)
        elif not table.detail:
            yield table


def labelled(table: Table, labels: Mapping[str, str]) -> Table:
    """The table with a label beside each name in its first column, if any has one."""
    found = [labels.get(str(row[0])) for row in table.rows]
    if not any(found):
        return table
    rows = [[row[0], label, *row[1:]] for row, label in zip(table.rows, found, strict=True)]
    return replace(table, columns=[table.columns[0], "Label", *table.columns[1:]], rows=rows)


def from_records(
    title: str, records: Iterable[Mapping[str, Cell]], note: str = "", most_rows: int | None = None
) -> Table:
    """A table of the columns that some record has a value for."""
    rows = list(records)
    every = dict.fromkeys(column for row in rows for column in row)
    columns = [column for column in every if any(row.get(column) is not None for row in rows)]
    return Table(title, columns, [[row.get(column) for column in columns] for row in rows], note, most_rows)


def number(value: float) -> str:
    """Four significant digits, written as risk analysts write them.

    >>> [number(x) for x in (2.151686e-4, 0.0526511, 244.71, 0.0, math.inf)]
    ['2.152e-4', '0.05265', '244.7', '0', 'infinite']
    """
    if math.isinf(value):
        return "infinite" if value > 0 else "-infinite"
    if value in (0, 1):
        return str(int(value))
    if 0.01 <= abs(value) < 9999.5:
        return f"{value:#.4g}".rstrip(".")
    mantissa, exponent = f"{value:.3e}".split("e")
    return f"{mantissa}e{int(exponent)}"


def cell_text(cell: Cell) -> str:
    """A cell as people read it."""
    return "" if cell is None else number(cell) if isinstance(cell, float) else str(cell)


def to_csv(tables: Iterable[Table]) -> str:
    """Tables at full precision; several stand one below the other, each under its title.

    Text that a spreadsheet would run as a formula gets a leading apostrophe.
    """
    tables = list(tables)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for index, table in enumerate(tables):
        heading: list[Sequence[Cell]] = [[]] * bool(index) + [[table.title]] * (len(tables) > 1)
        writer.writerows([_inert(cell) for cell in row] for row in (*heading, table.columns, *table.rows))
    return text.getvalue()


def _inert(cell: Cell) -> Cell:
    return inert(cell) if isinstance(cell, str) else cell
