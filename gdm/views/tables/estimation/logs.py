"""Tables of what is estimated from an event log, and of conversions between models."""

from collections.abc import Iterator, Sequence

from gdm.schema.estimation.results import (
    CauseEstimates,
    ConditionEstimates,
    Estimate,
    MappedCounts,
    Parameters,
    TypeEstimate,
)
from gdm.views.tables.table import Cell, Table

MOST_ROWS = 100
"""How many rows of a table the screen shows."""


def interval_columns(level: float, mean: str = "Mean") -> list[str]:
    """The headings over the cells of an estimate.

    >>> interval_columns(0.9)
    ['Mean', '5%', '95%']
    """
    return [mean, f"{50 - 50 * level:.6g}%", f"{50 + 50 * level:.6g}%"]


def interval(estimate: Estimate | None) -> list[Cell]:
    return [None] * 3 if estimate is None else [estimate.mean, estimate.low, estimate.high]


def by_order(*columns: Sequence[Cell] | None) -> list[list[Cell]]:
    """One row for each order, from 1 up. A column that is None is left blank."""
    size = max(len(column) for column in columns if column is not None)
    return [[k + 1, *(None if column is None else column[k] for column in columns)] for k in range(size)]


def cause_tables(result: CauseEstimates) -> Iterator[Table]:
    for name, estimate in result.types.items():
        yield _shares(name, estimate, result.level)
        yield _alpha(name, estimate, result.level)
        if any(cause.couplings for cause in estimate.causes.values()):
            yield _couplings(name, estimate, result.level)


def _shares(name: str, estimate: TypeEstimate, level: float) -> Table:
    rows: list[list[Cell]] = [
        [cause, sum(own.counts), *interval(own.gamma), *interval(own.total)] for cause, own in estimate.causes.items()
    ]
    rows.append(["All causes", sum(estimate.counts), *interval(None), *interval(estimate.total)])
    columns = [
        "Cause",
        "Events",
        *interval_columns(level, "Gamma"),
        *interval_columns(level, f"Q_t per {estimate.per}"),
    ]
    width = len(columns) if estimate.total else 5
    note = f"From {estimate.source}." + ("" if estimate.total else " For Q_t, give --demands, --hours or --service.")
    title = f"{name}: gamma factors" + (" and Q_t" if estimate.total else "")
    return Table(title, columns[:width], [row[:width] for row in rows], note, MOST_ROWS)


def _alpha(name: str, estimate: TypeEstimate, level: float) -> Table:
    parts = [("All causes", estimate.counts, estimate.alpha)]
    parts += [(cause, own.counts, own.alpha) for cause, own in estimate.causes.items()]
    rows: list[list[Cell]] = [
        [cause, order, count, *interval(alpha)]
        for cause, counts, factors in parts
        for order, (count, alpha) in enumerate(zip(counts, factors, strict=True), 1)
    ]
    title = f"{name}: alpha and partial alpha factors, for groups of {estimate.group_size}"
    note = "Events are impact vectors, weighted and mapped to that size."
    return Table(title, ["Cause", "Failed", "Events", *interval_columns(level, "Alpha")], rows, note, MOST_ROWS)


def _couplings(name: str, estimate: TypeEstimate, level: float) -> Table:
    rows: list[list[Cell]] = [
        [cause, factor, order, count, *interval(alpha), *interval(own.gamma if order == 1 else None)]
        for cause, whole in estimate.causes.items()
        for factor, own in whole.couplings.items()
        for order, (count, alpha) in enumerate(zip(own.counts, own.alpha, strict=True), 1)
    ]
    columns = ["Cause", "Coupling", "Failed", "Events", *interval_columns(level, "Alpha")]
    note = "Among the events that could have spread through the coupling factor; gamma is their share of the cause's."
    return Table(f"{name}: by coupling factor", [*columns, *interval_columns(level, "Gamma")], rows, note, MOST_ROWS)


def parameter_tables(result: Parameters) -> Iterator[Table]:
    yield Table("One component", ["Q_t", "Beta"], [[result.probability, result.beta]])
    yield Table(
        f"A group of {len(result.basic)}, {result.testing} testing",
        ["Failed", "Alpha", "MGL", "Basic Q_k", "Events of at least k"],
        by_order(result.alpha, [None, *result.mgl], result.basic, result.any_set),
        "MGL runs beta, gamma, delta and so on. Q_k is for one given set of k; the last column sums over all sets.",
    )


def mapping_tables(result: MappedCounts) -> Iterator[Table]:
    size = max(len(result.counts), len(result.mapped))
    columns = [[*counts, *[None] * (size - len(counts))] for counts in (result.counts, result.mapped)]
    headings = ["Failed", f"In a group of {len(result.counts)}", f"Mapped to {len(result.mapped)}"]
    yield Table("Events", headings, by_order(*columns))


def condition_tables(result: ConditionEstimates) -> Iterator[Table]:
    found = [(kind, cause, each) for kind, causes in result.types.items() for cause, each in causes.items()]
    rows: list[list[Cell]] = [
        [kind, cause, each.with_condition, each.missions, *interval(each.condition)] for kind, cause, each in found
    ]
    columns = ["Type", "Cause", "With the condition", "Missions", *interval_columns(result.level, "Condition")]
    yield Table("Probability that the condition is present", columns, rows, most_rows=MOST_ROWS)
    rows = [[kind, cause, each.failures, each.with_condition, *interval(each.fragility)] for kind, cause, each in found]
    columns = ["Type", "Cause", "Failures", "With the condition", *interval_columns(result.level, "Fragility")]
    yield Table("Probability of failing when it is", columns, rows, most_rows=MOST_ROWS)
