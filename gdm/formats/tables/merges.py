"""Merged cells. A workbook stores the value in the first cell of the range, and its reader sees it in them all."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple


class Merge(NamedTuple):
    """A range of cells, counted from 0."""

    rows: range
    columns: range


def within(ranges: Iterable[tuple[tuple[int, int], tuple[int, int]]], rows: list[list[str]]) -> Iterator[Merge]:
    """The parts of these ranges, each given by its first and last cell, that lie in the filled area of a sheet."""
    for (top, left), (bottom, right) in ranges:
        if top < len(rows) and left < len(rows[0]) and top <= bottom and left <= right:
            yield Merge(range(top, min(bottom + 1, len(rows))), range(left, min(right + 1, len(rows[0]))))


def fill_down(rows: list[list[str]], merges: Iterable[Merge]) -> dict[int, set[int]]:
    """Copy each value down the first column of its range. Gives, by column, the numbers of the rows that got a copy.

    A row with nothing of its own stays empty: the merges only make the row above it taller.
    """
    filled = [any(row) for row in rows]
    copies: dict[int, set[int]] = defaultdict(set)
    for merge in merges:
        column = merge.columns[0]
        for row in merge.rows[1:]:
            if filled[row]:
                rows[row][column] = rows[merge.rows[0]][column]
                copies[column].add(row + 1)
    return copies


def fill_across(rows: list[list[str]], merges: Iterable[Merge], header: int) -> None:
    """Below the row of index `header`, copy each value to the other columns of its range that have a heading."""
    for merge in merges:
        columns = [column for column in merge.columns[1:] if rows[header][column]]
        for row in merge.rows if merge.rows[0] > header else ():
            for column in columns:
                rows[row][column] = rows[row][merge.columns[0]]
