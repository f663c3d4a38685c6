"""Initiating events and their event trees as the initiators of a plant."""

from collections import Counter, defaultdict
from contextlib import suppress
from itertools import combinations
from typing import Any

from gdm.errors import InputError, LimitError, listing
from gdm.formats.openpsa.alignments import Alignments
from gdm.formats.openpsa.consequences import add_consequences, groups_around
from gdm.formats.openpsa.definitions import END_STATE, FREQUENCY, NAME, Definition
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import parse_number
from gdm.formats.openpsa.grammar import EVENTS, INSTRUCTIONS
from gdm.formats.openpsa.variants import Literal
from gdm.formats.openpsa.walk import Path, Walker

_AMOUNT = ("beta", "uniform", "lognormal", "gamma", "histogram")


def add_initiators(walker: Walker, alignments: Alignments) -> None:
    definitions, draft = walker.definitions, walker.draft
    around, entries = groups_around(definitions, "initiating-event"), defaultdict(list)
    for initiator in definitions.of_kind["initiating-event"]:
        element, owners = initiator.element, [initiator, *around.get(initiator, ())]
        titles = list(dict.fromkeys(filter(None, (each.element["event-tree"] for each in owners))))
        if not titles:
            draft.caution("no event tree follows the initiating event {}, so it is left out.", initiator.name, element)
        elif titles[1:]:
            message = f"{initiator.name} leads to the event trees {listing(titles)}."
            draft.problems.append(element.problem(message, "An initiating event and its groups name one tree."))
        elif tree := definitions.find("event-tree", titles[0], element):
            names = frozenset(each.element.name for each in owners)
            for end, entry in _add(initiator, tree, names, walker, alignments).items():
                for name in names:
                    entries[name, end.element.name].append(entry)
    add_consequences(definitions, draft, entries)
    trees = definitions.of_kind["event-tree"]
    linked = {name for each in (*trees, *definitions.of_kind["rule"]) for name in _links(each.element)}
    has_initiators = "initiators" in draft.data
    for tree in sorted(trees, key=lambda tree: tree.name in linked):  # one that another leads to is part of that one
        if tree not in walker.visited and (has_initiators or not _add_alone(tree, walker, alignments)):
            draft.caution("no initiating event leads to the event tree {}, so it is left out.", tree.name, tree.element)


def _add_alone(tree: Definition, walker: Walker, alignments: Alignments) -> bool:
    """Add a tree that nothing starts. One that cannot be walked is left out, so that the fault trees still load."""
    draft, known = walker.draft, len(walker.draft.problems)
    with suppress(InputError, LimitError):
        _add(tree, tree, frozenset([tree.element.name]), walker, alignments)
        if len(draft.problems) == known:
            text = "the event tree {} has no initiator, so its sequences have probabilities but no frequencies."
            draft.caution(text, tree.name, tree.element)
            return True
    del draft.problems[known:]
    draft.data.get("initiators", {}).pop(tree.name, None)
    return False


def _add(
    initiator: Definition, tree: Definition, names: frozenset[str], walker: Walker, alignments: Alignments
) -> dict[Definition, dict[str, Any]]:
    """Add an initiator, which is the tree itself if nothing starts that. Gives the entry of each sequence."""
    own = (
        None
        if initiator is tree
        else next((each for each in initiator.element.content if each.tag not in INSTRUCTIONS), None)
    )
    gate = walker.formulas.event(own, "") if own and own.tag in EVENTS else None
    frequency = None if initiator is tree else _frequency(initiator, None if gate else own, walker)
    if gate and frequency is None:
        frequency, text = 1.0, "the probability of the event that starts {} is taken for its frequency per year."
        walker.draft.caution(text, initiator.name, initiator.element)
    paths = [path for start in alignments.starts(names) for path in walker.paths(initiator, tree, names, start)]
    found = _sequences(initiator, tree, paths, walker)
    sequences = dict(found.values())
    for each in sequences.values() if gate else ():
        each["failed"] = list(dict.fromkeys((gate, *each["failed"])))
    entry = {**tree.words, **initiator.words, "frequency": frequency, "fault_tree": gate}
    entry |= {"set": _lift(sequences), "sequences": sequences}
    walker.draft.add("initiators", initiator.name, entry, initiator.element)
    return {end: each for end, (_, each) in found.items()}


def _links(element: Element) -> list[str]:
    """The event trees that are named inside an element."""
    inside = list(element.children)
    for each in inside:
        inside += each.children
    return [each.name for each in inside if each.tag == "event-tree"]


def _lift(sequences: dict[str, Any]) -> dict[str, bool | float]:
    """Take from the sequences the boundary conditions that they all have, and give those."""
    stated = [each["set"] for each in sequences.values()]
    common = {
        name: value
        for first in stated[:1]
        for name, value in first.items()
        if all(each.get(name) == value for each in stated)
    }
    for settings in stated:
        for name in common:
            del settings[name]
    return common


def _frequency(initiator: Definition, expression: Element | None, walker: Walker) -> Any:
    element = initiator.element
    if expression is None:
        text = element.notes.get(FREQUENCY)
        return text and (parse_number(text.strip()) or text)  # the plant's schema refuses what is not a number
    parameter = walker.definitions.lookup("parameter", expression.name) if expression.tag == "parameter" else None
    if parameter and (unit := parameter.element["unit"]) in ("hours-1", "fit"):
        message = f"{initiator.name}: its frequency is in {unit}."
        walker.draft.problems.append(expression.problem(message, "Units are not converted; give it per year."))
    return walker.expressions.written(walker.expressions.quantity(expression), initiator.name, element, _AMOUNT)


def _sequences(
    initiator: Definition, tree: Definition, paths: list[Path], walker: Walker
) -> dict[Definition, tuple[str, dict[str, Any]]]:
    """The name and the entry of each sequence that the paths end in."""
    ends: dict[Definition, list[Path]] = defaultdict(list)
    for path in paths:
        assert path.sequence
        ends[path.sequence].append(path)
    names = {end: end.element.notes.get(NAME, end.element.name) for end in ends}
    counts = Counter(names.values())
    entries = {}
    for end in sorted(
        ends, key=lambda end: (end.scope.path != f"{tree.element.name}.", end.scope.path, end.element.line)
    ):
        name = names[end] if counts[names[end]] == 1 else end.scope.path + end.element.name
        literals = _either(ends[end], f"{initiator.name}/{name}", end, walker)
        literals, settings = walker.variants.as_boundary_conditions(literals, end.element)
        entries[end] = (
            name,
            {
                **end.words,
                "failed": [each for each, failed in literals if failed],
                "succeeded": [each for each, failed in literals if not failed],
                "end_state": end.element.notes.get(END_STATE),
                "set": settings,
            },
        )
    return entries


def _exclusive(first: frozenset[Literal], second: frozenset[Literal]) -> bool:
    return any((name, not failed) in second for name, failed in first)


def _either(paths: list[Path], owner: str, end: Definition, walker: Walker) -> list[Literal]:
    """The failures and successes which say that one of the paths to a sequence is taken."""
    formulas, place = walker.formulas, end.element
    alike: dict[frozenset[Literal], list[Path]] = defaultdict(list)
    for path in paths:
        if not _exclusive(key := frozenset(path.literals), key):
            alike[key].append(path)
    if any(path.weight is not None for path in paths):
        walker.spend(len(alike) ** 2 / 10, place)
        pairs = (pair for pair in combinations(alike, 2) if alike[pair[0]][0].phases == alike[pair[1]][0].phases)
        if not all(_exclusive(*pair) for pair in pairs):
            message = f"{owner}: its paths collect both expressions and formulas, and may overlap."
            remedy = "Collect the negated formula on success paths, or end each path in a sequence of its own."
            walker.draft.problems.append(place.problem(message, remedy))
    ways = [[*dict.fromkeys(same[0].literals), *_weight(same, owner, end, walker)] for same in alike.values()]
    if len(ways) == 1:
        return ways[0]
    if not all(ways):
        return []
    gates = [[name if failed else walker.draft.negation(name, place) for name, failed in way] for way in ways]
    inputs = [formulas.add({"and": list(dict.fromkeys(each))}, owner, place) for each in gates]
    return [(formulas.add({"or": inputs} if inputs else {"constant": False}, owner, place), True)]


def _weight(paths: list[Path], owner: str, end: Definition, walker: Walker) -> list[Literal]:
    """An independent event for the expressions of paths that collect the same formulas: the sum of their products."""
    if all(path.weight is None for path in paths):
        return []
    weights = [1.0 if path.weight is None else path.weight for path in paths]
    if min(weights) < 0 or not sum(weights) <= 1 + 1e-12:
        message = f"{owner}: the expressions on its paths come to {min(0, *weights) or sum(weights):g}."
        remedy = f'They must make a probability. Give a frequency as the initiating event\'s attribute "{FREQUENCY}".'
        walker.draft.problems.append(end.element.problem(message, remedy))
    name = walker.draft.new_name(owner)
    entry = {"label": "The expressions collected on the way to this sequence", "probability": min(sum(weights), 1.0)}
    walker.draft.add("components", name, entry, end.element)
    return [(name, True)]
