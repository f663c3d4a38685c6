"""The tables that set the exact figures beside those of the cut-set method."""

from collections.abc import Iterator, Mapping

from gdm.schema.reconciliation import Reconciled, Reconciliation
from gdm.views.tables.table import Cell, Table, labelled

_ROWS = 20
_COLUMNS = ("Exact", "By cut sets", "Cut sets", "Ratio", "Success branches", "Overlap", "Truncation")
_NOTE = "Ratio is the figure by cut sets over the exact one, and the product of the last three columns."


def reconciliation_heading(result: Reconciliation) -> str:
    truncated = f"truncated at {result.truncation:g}" if result.truncation else "not truncated"
    return f"{result.plant}\nModel: {result.model}. Cut sets by {result.method}, {truncated}."


def reconciliation_tables(result: Reconciliation) -> Iterator[Table]:
    """Within each table, the largest difference comes first."""
    sequences = {f"{tree}/{name}": each for tree, found in result.sequences.items() for name, each in found.items()}
    others = {name: each for name, each in result.systems.items() if each != (result.end_states | sequences).get(name)}
    note = _NOTE
    for kind, figures in (("End state", result.end_states), ("Target", others), ("Sequence", sequences)):
        for per_year in (True, False):
            if rows := _rows({name: each for name, each in figures.items() if each.per_year == per_year}):
                title = f"{kind}s, {'per year' if per_year else 'as probabilities'}"
                yield labelled(Table(title, (kind, *_COLUMNS), rows, note, _ROWS), result.labels)
                note = ""


def _rows(figures: Mapping[str, Reconciled]) -> list[list[Cell]]:
    return [
        [
            name,
            each.exact,
            each.by_cut_sets,
            each.cut_sets,
            each.ratio,
            each.success_branches,
            each.overlap,
            each.truncation,
        ]
        for name, each in sorted(figures.items(), key=lambda pair: -abs(pair[1].by_cut_sets - pair[1].exact))
    ]
