"""The tables of a comparison between models."""

from collections.abc import Iterator, Mapping

from gdm.errors import listing
from gdm.queries.outcomes import ratio
from gdm.schema.comparison import Comparison, Dependence, ModelResult
from gdm.views.tables.table import Cell, Table

_ROWS = 15
_PARTS = 8


def comparison_heading(result: Comparison) -> str:
    sampled = [kind for kind, each in result.models.items() if each.engine == "sample"]
    lines = [result.plant, f"NOT EXACT: {listing(sampled)} sampled, with seed {result.seed}." if sampled else "Exact."]
    if result.evidence:
        lines.append(f"Evidence: {'; '.join(result.evidence)}.")
    return "\n".join(lines)


def comparison_tables(result: Comparison) -> Iterator[Table]:
    solved = {kind: each for kind, each in result.models.items() if each.refused is None}
    now = "Given the event" if result.evidence else "Probability"
    tables = [
        _figures("System failure", _system_rows(solved, now)),
        _figures("End states, per year", _end_state_rows(solved, now if result.evidence else "Frequency")),
        Table(
            "Models that could not be solved",
            ["Model", "Reason"],
            [[kind, " ".join(each.refused.split())] for kind, each in result.models.items() if each.refused],
        ),
        _ignored(solved),
        _unseen(solved),
        _groups(solved),
    ]
    yield from (table for table in tables if table.rows)


def _system_rows(solved: Mapping[str, ModelResult], now: str) -> Iterator[dict[str, Cell]]:
    for name in solved["gdm"].systems:
        for kind, result in solved.items():
            each = result.systems[name]
            low, high = each.interval or (None, None)
            yield {
                "Top": name,
                "Model": kind,
                "Baseline": each.baseline,
                now: each.probability,
                "95% from": low,
                "95% to": high,
                "Without credit for success": each.without_credit,
                "Relative to gdm": each.relative,
            }


def _end_state_rows(solved: Mapping[str, ModelResult], now: str) -> Iterator[dict[str, Cell]]:
    for name, reference in (solved["gdm"].end_states or {}).items():
        for kind, result in solved.items():
            frequency = (result.end_states or {})[name]
            yield {
                "End state": name,
                "Model": kind,
                "Baseline": (result.baseline_end_states or {}).get(name),
                now: frequency,
                "Relative to gdm": ratio(frequency, reference),
            }


def _figures(title: str, records: Iterator[dict[str, Cell]]) -> Table:
    """Only the columns that some row has a value for."""
    rows = list(records)
    columns = [column for column in next(iter(rows), ()) if any(row[column] is not None for row in rows)]
    return Table(title, columns, [[row[column] for column in columns] for row in rows])


def _ignored(solved: Mapping[str, ModelResult]) -> Table:
    models: dict[str, list[str]] = {}
    for kind, result in solved.items():
        for finding in result.ignored:
            models.setdefault(finding, []).append(kind)
    rows: list[list[Cell]] = [[finding, listing(kinds)] for finding, kinds in models.items()]
    return Table("Findings that a model cannot express", ["Finding", "Ignored by"], rows, most_rows=_ROWS)


def _unseen(solved: Mapping[str, ModelResult]) -> Table:
    """A row for each way in which a dependence is split. Those that the independent model alone misses come last."""
    models: dict[Dependence, list[str]] = {}
    for kind, result in solved.items():
        for dependence in () if kind == "independent" else result.unseen:
            models.setdefault(dependence, []).append(kind)
    note = "The model sees no dependence across a bar."
    if "independent" in solved:
        listed = set(map(str, models))
        models |= {each: ["independent"] for each in solved["independent"].unseen if str(each) not in listed}
        note += " The independent model sees none at all."
    rows: list[list[Cell]] = [[str(each), listing(kinds), _parts(each)] for each, kinds in models.items()]
    return Table("Dependences that a model cannot see", ["Dependence", "Unseen by", "Couples"], rows, note, _ROWS)


def _parts(dependence: Dependence) -> str:
    parts = [", ".join(part) if len(part) <= 4 else listing(part, 3) for part in dependence.parts]
    more = f" | and {len(parts) - _PARTS} more" if len(parts) > _PARTS else ""
    return " | ".join(parts[:_PARTS]) + more


def _groups(solved: Mapping[str, ModelResult]) -> Table:
    models: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for kind, result in solved.items():
        for group in result.groups.items():
            models.setdefault(group, []).append(kind)
    rows: list[list[Cell]] = [[name, listing(kinds), listing(members)] for (name, members), kinds in models.items()]
    return Table("Common cause groups", ["Group", "Used by", "Members"], rows, most_rows=_ROWS)
