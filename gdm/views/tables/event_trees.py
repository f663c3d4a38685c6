"""The tables of event trees: what is decided on, then the initiators and the sequences that contribute most to it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import groupby

from gdm.errors import listing
from gdm.model.targets import by_concern, is_safe
from gdm.schema.results import Assessment, Estimate, Quantification, SequenceEstimate
from gdm.views.measures import OTHER, Measures, estimate_cells, measures_of, range_cells
from gdm.views.tables.table import Cell, Table, from_records

ROWS = 10
_MOST_END_STATES = 2
"""Whose contributors are shown unless everything is asked for."""
_ELSEWHERE = "For an end state named core_damage or CD, this is called {}."

Record = dict[str, Cell]


def decision_tables(result: Quantification) -> Iterator[Table]:
    """The probability given the initiator, the increase over the exposure time and the frequency, where it has them."""
    assessed = isinstance(result, Assessment)
    if isinstance(result, Assessment):
        given, rises = result.given_initiator_estimates or {}, result.end_state_increase or {}

        def conditional(name: str, measures: Measures) -> Record:
            return estimate_cells(given[name], measures.conditional, "With no findings")

        def increase(name: str, measures: Measures) -> Record:
            low, high = (result.end_state_increase_ranges or {}).get(name, (None, None))
            apart, whole = (result.end_state_increase_by_reach or {}).get(name, (None, None))
            return {measures.increase: rises[name], "From": low, "To": high, "At reach 0": apart, "At reach 1": whole}

        occurred = list(_by_measures(given, 2, f", given {result.initiator}", conditional))
        risen = list(_by_measures(rises, 1, f" over {result.exposure or 0:g} h", increase))
        yield from [*risen, period_table(result), *occurred] if result.periods else [*occurred, *risen]
    ends = result.end_state_estimates or {}

    def frequency(name: str, measures: Measures) -> Record:
        return estimate_cells(ends[name], "Given the event" if assessed else measures.frequency)

    yield from _by_measures(ends, 0, ", per year", frequency)


def period_table(result: Assessment) -> Table:
    """Each period of an event, with the figures of the leading end state, or else of each top."""
    state = next(iter(by_concern(result.end_state_increase or ())), None)
    records: list[Record] = []
    for each in result.periods or ():
        figures: Record = {name: estimate.value for name, estimate in each.systems.items()}
        if state and each.end_states and each.end_state_increase:
            measures = measures_of(state)
            figures = {measures.frequency: each.end_states[state], measures.increase: each.end_state_increase[state]}
        hours = int(each.duration) if each.duration.is_integer() else each.duration
        records.append({"Period": each.name, "Hours": hours, **figures, "Findings": "; ".join(each.evidence) or "none"})
    return from_records(f"Periods of the event, for {state}" if state else "Periods of the event", records)


def _by_measures(
    names: Iterable[str], which: int, qualifier: str, cells: Callable[[str, Measures], Record]
) -> Iterator[Table]:
    """One table for core damage, and one for the other end states, which is a detail if they are all safe."""
    groups = [(measures, list(each)) for measures, each in groupby(by_concern(names), measures_of)]
    for measures, states in groups:
        title = measures.titles[which] + qualifier
        note = _ELSEWHERE.format(("CDF", "ΔCDP", "CCDP")[which]) * (measures is OTHER and len(groups) == 1)
        table = from_records(title, ({"End state": name, **cells(name, measures)} for name in states), note, 2 * ROWS)
        yield replace(table, detail=len(groups) > 1 and all(map(is_safe, states)))


def contributor_tables(result: Quantification) -> Iterator[Table]:
    """For each end state that is not safe its initiators and sequences, and then every sequence."""
    sequences = {(tree, name): each for tree, found in (result.sequences or {}).items() for name, each in found.items()}
    initiator = result.initiator if isinstance(result, Assessment) else None
    reached = {each.end_state for (tree, _), each in sequences.items() if each.end_state and initiator in (None, tree)}
    known = result.end_states_given_initiator if isinstance(result, Assessment) and initiator else result.end_states
    states = [name for name in by_concern(known or ()) if name in reached and not is_safe(name)]
    for place, state in enumerate(states):
        own = {key: each for key, each in sequences.items() if each.end_state == state and initiator in (None, key[0])}
        tables = [_sequence_table(result, state, own, initiator)]
        if initiator is None:
            tables.insert(0, _initiator_table(result, state))
        yield from (replace(table, detail=place >= _MOST_END_STATES) for table in tables)
    if sequences:
        covered = all(each.end_state in states or is_safe(each.end_state or "") for each in sequences.values())
        yield replace(_every_sequence(result, sequences), detail=bool(states) and (covered or initiator is not None))


def _shares(rows: Iterable[tuple[Record, Estimate, float]], value: str, assessed: bool) -> list[Record]:
    """Each row's estimate times its scale, with its share. Under an event that raises the sum, the rise ranks them."""
    found = [(keys, each, scale, scale * each.value, scale * (each.baseline or 0.0)) for keys, each, scale in rows]
    total, before = sum(row[3] for row in found), sum(row[4] for row in found)
    rise = total - before if assessed and total > before * (1 + 1e-9) else 0.0
    found.sort(key=lambda row: (row[4] - row[3]) if rise else -row[3])
    return [
        {
            **keys,
            "Baseline": usual if assessed else None,
            value: now,
            **range_cells(each, scale),
            "Cut sets": each.cut_sets,
            "Share, %": 100 * now / total if total else None,
            "Of the rise, %": 100 * (now - usual) / rise if rise else None,
        }
        for keys, each, scale, now, usual in found
    ]


def _initiator_table(result: Quantification, state: str) -> Table:
    assessed, measure = isinstance(result, Assessment), measures_of(state).frequency
    rows: list[tuple[Record, Estimate, float]] = [
        ({"Initiator": name, "Label": each.label}, each.end_states[state], 1.0)
        for name, each in (result.initiators or {}).items()
        if state in each.end_states
    ]
    records = _shares(rows, "Given the event" if assessed else measure, assessed)
    return from_records(f"Initiators that contribute most to {state}, per year", records, most_rows=ROWS)


def _sequence_table(
    result: Quantification, state: str, sequences: Mapping[tuple[str, str], SequenceEstimate], initiator: str | None
) -> Table:
    assessed, measures = isinstance(result, Assessment), measures_of(state)
    scales = {name: each.frequency or 0.0 for name, each in (result.initiators or {}).items()}
    if isinstance(result, Assessment) and initiator:  # the sequences' probabilities may include the initiator's own
        total = sum(each.value for each in sequences.values())
        scales[initiator] = (result.end_states_given_initiator or {})[state] / total if total else 1.0
    rows: list[tuple[Record, Estimate, float]] = [
        (
            {"Sequence": f"{tree}/{name}", "Label": each.label, "Failed": listing(each.failed, 6) or None},
            each,
            scales[tree],
        )
        for (tree, name), each in sequences.items()
    ]
    records = _shares(rows, "Given the event" if assessed else measures.frequency, assessed)
    unit = f"given {initiator}" if initiator else "per year"
    return from_records(f"Sequences that contribute most to {state}, {unit}", records, most_rows=ROWS)


def _every_sequence(result: Quantification, sequences: Mapping[tuple[str, str], SequenceEstimate]) -> Table:
    """The table of all sequences: in the plant's order, or the most frequent first if they overfill a screen."""
    value = "Given the event" if isinstance(result, Assessment) else "Probability"
    rows = list(sequences.items())
    if len(rows) > 3 * ROWS:
        rows.sort(key=lambda row: -(row[1].value if row[1].frequency is None else row[1].frequency))
    records: Iterator[Record] = (
        {"Initiator": tree, "Sequence": name, "Label": each.label, "End state": each.end_state}
        | estimate_cells(each, value)
        | {"Per year": each.frequency}
        for (tree, name), each in rows
    )
    return from_records("Sequences, once the initiator has occurred", records, most_rows=3 * ROWS)
