"""The tables of a check, a quantification and an assessment."""

from collections.abc import Callable, Iterator, Mapping, Sequence

from gdm.errors import listing
from gdm.schema.results import Assessment, Check, ComponentDiagnosis, Estimate, Quantification, SequenceEstimate
from gdm.views.tables.table import Cell, Table, number

_ROWS = 12
_ENGINES = {"network": "the pgmpy network", "diagram": "the decision diagram"}
_LINK_TABLES = (
    (("condition", "lethal"), "Shared conditions", ("Feature", "Cause", "Baseline", "Now", "Shared by")),
    (("common", "shock"), "Common cause events", ("Group", "Cause", "Baseline", "Now", "Members")),
)


def method(result: Quantification) -> str:
    """How it was solved, in a sentence."""
    if result.engine != "sample":
        confirmed = f", and confirmed by {_ENGINES[result.confirmed_by]}" if result.confirmed_by else ""
        return f"Exact, by {_ENGINES[result.engine]}{confirmed}."
    if is_exact(result):
        return "Exact: there was nothing to sample."
    return f"NOT EXACT: sampled, with seed {result.seed}."


def heading(result: Quantification) -> str:
    """The plant, how it was solved, and the evidence."""
    groups = ", with the plant's conventional groups" if result.groups and result.model == "gdm" else ""
    lines = [result.plant, f"Model: {result.model}{groups}. {method(result)}"]
    if isinstance(result, Assessment):
        lines.append(f"Evidence: {'; '.join(result.evidence) or 'none'}.")
    return "\n".join(lines)


def is_exact(result: Quantification) -> bool:
    trees: tuple[Mapping[str, Estimate], ...] = (result.systems, *(result.sequences or {}).values())
    return all(each.exact for tree in trees for each in tree.values())


def suspects(result: Assessment) -> dict[str, ComponentDiagnosis]:
    """The components whose failure has a cause to be found."""
    return {
        name: each for name, each in result.components.items() if (each.status or "").startswith(("failed", "degraded"))
    }


def endangered(result: Assessment) -> list[tuple[str, ComponentDiagnosis]]:
    """The other components in service whose risk has risen, the largest rise first."""
    raised = (
        (name, each)
        for name, each in result.components.items()
        if each.probability > each.baseline * (1 + 1e-9)
        and not (each.status or "").startswith(("failed", "degraded", "out"))
    )
    return sorted(raised, key=lambda pair: pair[1].baseline - pair[1].probability)


def _estimate_table(
    title: str, keys: Sequence[str], rows: Mapping[tuple[str, ...], Estimate], result: Quantification
) -> Table:
    """Only the columns that some row has a value for."""
    assessed = isinstance(result, Assessment)
    columns: dict[str, Callable[[Estimate], Cell]] = {
        "End state": lambda each: each.end_state if isinstance(each, SequenceEstimate) else None,
        "Baseline": lambda each: each.baseline,
        "Given the event" if assessed else "Probability": lambda each: each.probability,
        "95% from": lambda each: each.interval and each.interval[0],
        "95% to": lambda each: each.interval and each.interval[1],
        "Ratio": lambda each: each.ratio,
        "Without credit for success": lambda each: each.without_credit,
        "Alpha factor model": lambda each: each.alpha_factor,
        "Per year": lambda each: each.frequency if isinstance(each, SequenceEstimate) else None,
    }
    shown = {name: cell for name, cell in columns.items() if any(cell(each) is not None for each in rows.values())}
    note = ""
    if isinstance(result, Assessment) and "Alpha factor model" in shown:
        note = "The alpha factor model pools the causes, and couples only like components."
        if result.alpha_factor_ignores:
            note += f" It ignores that {listing(result.alpha_factor_ignores, 3)}."
    return Table(
        title, [*keys, *shown], [[*key, *(cell(each) for cell in shown.values())] for key, each in rows.items()], note
    )


def quantification_tables(result: Quantification) -> Iterator[Table]:
    if result.systems:
        yield _estimate_table(
            "System failure", ["Top"], {(name,): each for name, each in result.systems.items()}, result
        )
    if result.sequences:
        rows: dict[tuple[str, ...], Estimate] = {
            (initiator, name): each for initiator, tree in result.sequences.items() for name, each in tree.items()
        }
        yield _estimate_table("Sequences, once the initiator has occurred", ["Initiator", "Sequence"], rows, result)
    if result.end_states:
        columns = {"Per year": result.end_states}
        if isinstance(result, Assessment):
            columns = {
                "Baseline, per year": result.baseline_end_states or {},
                "Given the event, per year": result.end_states,
            }
            if result.end_state_increase:
                columns[f"Added probability over {result.exposure:g} h"] = result.end_state_increase
        states = [[name, *(column.get(name) for column in columns.values())] for name in result.end_states]
        yield Table("End states", ["End state", *columns], states)
    if isinstance(result, Assessment) and result.end_states_given_initiator:
        states = [[name, each] for name, each in result.end_states_given_initiator.items()]
        yield Table(f"End states, given the event and {result.initiator}", ["End state", "Probability"], states)
    if result.groups and result.model != "gdm":
        groups = [[name, listing(members)] for name, members in result.groups.items()]
        yield Table("Common cause groups", ["Group", "Members"], groups, most_rows=_ROWS)


def assessment_tables(result: Assessment, labels: Mapping[str, str] | None = None) -> Iterator[Table]:
    """`labels` are the names to show for the causes."""
    yield from quantification_tables(result)
    yield from diagnosis_tables(result, labels or {})


def diagnosis_tables(result: Assessment, labels: Mapping[str, str]) -> Iterator[Table]:
    def cause_of(name: str | None) -> str | None:
        return f"{name}: {labels[name]}" if name and name in labels else name

    causes: list[list[Cell]] = [
        [name, cause_of(cause), each.conditions[cause], each.responsible[cause]]
        for name, each in suspects(result).items()
        for cause in sorted(each.conditions, key=lambda cause: -each.responsible[cause])
    ]
    if causes:
        note = "Present: the condition is there. Responsible: it failed the component. Neither need sum to 1."
        yield Table("Likely causes", ["Component", "Cause", "Present", "Responsible"], causes, note, 2 * _ROWS)
    for kinds, title, columns in _LINK_TABLES:
        links: list[list[Cell]] = [
            [link.feature, cause_of(link.cause), link.baseline, link.probability, listing(link.members, 5)]
            for link in result.links
            if link.kind in kinds
        ]
        if links:
            yield Table(title, columns, links, most_rows=_ROWS)
    if result.influences:
        yield Table("Influences", ["Influence", "Present"], [[name, each] for name, each in result.influences.items()])
    if raised := endangered(result):
        risks: list[list[Cell]] = [
            [
                name,
                each.baseline,
                each.probability,
                each.probability / each.baseline if each.baseline else None,
                listing(each.through, 3),
            ]
            for name, each in raised
        ]
        yield Table(
            "Components at greater risk", ["Component", "Baseline", "Now", "Ratio", "Through"], risks, most_rows=_ROWS
        )
    if result.fragilities:
        numbers: list[list[Cell]] = [
            [each.feature, each.cause, each.component, each.fragility, each.strength] for each in result.fragilities
        ]
        note = "The fragilities follow from the strength, which is a judgement. gdm sweep shows how much it matters."
        yield Table(
            "What the result rests on", ["Feature", "Cause", "Component", "Fragility", "Strength"], numbers, note, _ROWS
        )


def check_heading(result: Check) -> str:
    tops = f" Top: {listing(result.tops)}." if result.tops else ""
    return f"{result.plant}\nThe plant is valid, with {len(result.components):,} components.{tops}"


def check_tables(result: Check) -> Iterator[Table]:
    if result.features:
        rows: list[list[Cell]] = [
            [each.cause, each.coupling, each.feature, each.probability, _members(each.members, each.lethal)]
            for each in result.features
        ]
        yield Table(
            "Who shares what", ["Cause", "Coupling", "Feature", "Shared condition", "Members"], rows, most_rows=40
        )
    if result.groups:
        yield Table(
            "Groups",
            ["Group", "Members"],
            [[name, listing(each)] for name, each in result.groups.items()],
            most_rows=40,
        )
    rows = [
        [name, cause, each.condition, each.fragility, each.strength]
        for name, causes in result.components.items()
        for cause, each in causes.items()
    ]
    if rows:
        yield Table("Parameters", ["Component", "Cause", "Condition", "Fragility", "Strength"], rows, most_rows=60)
    rows = [[name, each] for name, each in result.probabilities.items()]
    yield Table("Failure probabilities", ["Component", "Probability"], rows, most_rows=40)


def _members(members: Sequence[str], lethal: float | None) -> str:
    return listing(members) + ("" if lethal is None else f" (lethal shock {number(lethal)})")
