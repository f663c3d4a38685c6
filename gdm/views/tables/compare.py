"""The tables of a comparison between models."""

from collections.abc import Iterator, Mapping
from itertools import groupby

from gdm.errors import listing
from gdm.model.targets import by_concern
from gdm.schema.comparison import ComparedEstimate, Comparison, Dependence, ModelResult
from gdm.views.measures import estimate_cells, measures_of
from gdm.views.tables.table import Cell, Table, from_records, labelled

_ROWS = 15
_PARTS = 8


def comparison_heading(result: Comparison) -> str:
    sampled = [
        kind
        for kind, model in result.models.items()
        if not all(each.exact for each in (*model.systems.values(), *(model.end_state_estimates or {}).values()))
    ]
    lines = [result.plant, f"NOT EXACT: {listing(sampled)} sampled, with seed {result.seed}." if sampled else "Exact."]
    if result.evidence:
        lines.append(f"Evidence: {'; '.join(result.evidence)}.")
    return "\n".join(lines)


def comparison_tables(result: Comparison) -> Iterator[Table]:
    solved = {kind: each for kind, each in result.models.items() if each.refused is None}
    now = "Given the event" if result.evidence else "Probability"
    own = solved["gdm"]
    targets = {name: {kind: each.systems[name] for kind, each in solved.items()} for name in own.systems}
    tops = {name: each for name, each in targets.items() if own.systems[name].probability is not None}
    others = {name: each for name, each in targets.items() if name not in tops and name not in (own.end_states or ())}
    tables = [
        *_end_state_tables(solved, bool(result.evidence)),
        labelled(from_records("System failure", _rows("Top", tops, now)), result.labels),
        labelled(
            from_records("Frequency, per year", _rows("Target", others, now if result.evidence else "Frequency")),
            result.labels,
        ),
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


def _rows(key: str, targets: Mapping[str, Mapping[str, ComparedEstimate]], now: str) -> Iterator[dict[str, Cell]]:
    for name, models in targets.items():
        for kind, each in models.items():
            yield {
                key: name,
                "Model": kind,
                **estimate_cells(each, now),
                "Ratio": None,
                "Relative to gdm": each.relative,
            }


def _end_state_tables(solved: Mapping[str, ModelResult], assessed: bool) -> Iterator[Table]:
    for measures, names in groupby(by_concern(solved["gdm"].end_states or ()), measures_of):
        ends = {name: {kind: (each.end_state_estimates or {})[name] for kind, each in solved.items()} for name in names}
        rows = _rows("End state", ends, "Given the event" if assessed else measures.frequency)
        yield from_records(f"{measures.titles[0]}, per year", rows)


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
