"""An assessment in words, as the route /api/assessment gives it."""

from collections.abc import Iterator
from typing import Any

from gdm.errors import listing
from gdm.schema.plant import Plant
from gdm.schema.results import Assessment, ComponentDiagnosis
from gdm.views.figures import factor, percent, scientific
from gdm.views.report.headline import event_tree_tables, headlines, method_note
from gdm.views.tables.results import endangered, is_exact, suspects
from gdm.views.tables.table import Cell, Table, cell_text
from gdm.web.session import Compiled

Json = dict[str, Any]

_MOST_ROWS = 500
_MOST_SUSPECTS = 20


def answer(compiled: Compiled, result: Assessment) -> Json:
    plant, assessed = compiled.inputs.plant, bool(result.evidence)
    suspected = list(suspects(result))
    return {
        "version": compiled.version,
        "assessed": assessed,
        "exact": is_exact(result),
        "method": method_note(result),
        "evidence": result.evidence,
        "warnings": result.warnings,
        "systems": [each._asdict() for each in headlines(result, assessed)],
        "causes": [_causes(plant, name, result.components[name]) for name in suspected[:_MOST_SUSPECTS]],
        "more_suspects": suspected[_MOST_SUSPECTS:],
        "diagnosed": bool(result.components),
        "endangered": _endangered(result),
        "tables": [_table(table) for table in _tables(plant, result) if table.rows],
        "probabilities": [
            [name, scientific(each.probability)] for name, each in result.components.items() if not _is_known(each)
        ],
    }


def _is_known(component: ComponentDiagnosis) -> bool:
    """Whether a finding settles the component's state, so that no probability need be shown."""
    return component.status is not None and scientific(component.probability) in ("0", "1")


def cause_title(plant: Plant, name: str | None) -> str:
    return "" if name is None else f"{label} ({name})" if (label := plant.causes[name].label) else name


def _causes(plant: Plant, name: str, component: ComponentDiagnosis) -> Json:
    ranked = sorted(component.responsible.items(), key=lambda pair: -pair[1])
    rows = [
        {
            "cause": cause_title(plant, cause),
            "share": share,
            "responsible": percent(share),
            "present": percent(component.conditions[cause]),
        }
        for cause, share in ranked
    ]
    return {"name": name, "status": component.status, "rows": rows}


def _endangered(result: Assessment) -> list[Json]:
    return [
        {
            "name": name,
            "now": scientific(each.probability),
            "change": factor(each.probability / each.baseline) if each.baseline else "",
            "through": listing(each.through, 2),
        }
        for name, each in endangered(result)
    ]


def _tables(plant: Plant, result: Assessment) -> Iterator[Table]:
    links: list[list[Cell]] = [
        [link.feature, cause_title(plant, link.cause), link.baseline, link.probability, listing(link.members, 4)]
        for link in result.links
    ]
    grouped = any(link.kind in ("common", "shock") for link in result.links)
    title, what = ("Shared events", "Feature or group") if grouped else ("Shared conditions", "Feature")
    yield Table(title, [what, "Cause", "Baseline", "Now", "Shared by"], links)
    yield Table("Influences", ["Influence", "Present"], list((result.influences or {}).items()))
    yield Table(
        "What the result rests on",
        ["Feature", "Cause", "Component", "Fragility", "Strength"],
        [
            [each.feature, each.cause, each.component, each.fragility, each.strength]
            for each in result.fragilities or ()
        ],
        "The fragilities follow from the strength, which is a judgement.",
    )
    yield from event_tree_tables(result)


def _table(table: Table) -> Json:
    rows = table.rows[:_MOST_ROWS]
    cut = f"The first {len(rows)} of {len(table.rows):,} are listed. " * (len(rows) < len(table.rows))
    return {
        "title": table.title,
        "columns": table.columns,
        "numeric": [any(isinstance(cell, float) for cell in column) for column in zip(*rows, strict=True)],
        "rows": [[scientific(cell) if isinstance(cell, float) else cell_text(cell) for cell in row] for row in rows],
        "note": cut + table.note,
    }
