"""Groups of initiating events, and the consequences that give sequences their end states."""

from collections import defaultdict

from gdm.formats.draft import Draft
from gdm.formats.openpsa.definitions import Definition, Definitions


def groups_around(definitions: Definitions, kind: str) -> dict[Definition, list[Definition]]:
    """For each initiating event or consequence, and each group of them, all the groups that hold it, nearest first."""
    parents: dict[Definition, list[Definition]] = defaultdict(list)
    for group in definitions.of_kind[f"{kind}-group"]:
        for reference in group.element.content:
            if member := definitions.find(reference.tag, reference.name, reference):
                parents[member].append(group)
    found = {}
    for member in parents:
        around, seen = list(parents[member]), set(parents[member])
        for group in around:
            around += [each for each in parents.get(group, ()) if each not in seen]
            seen.update(parents.get(group, ()))
        if member in seen:
            definitions.problems.append(member.element.problem(f"{member.name} contains itself.", "Remove one link."))
            return {}
        found[member] = around
    return found


def add_consequences(
    definitions: Definitions, draft: Draft, sequences: dict[tuple[str, str], list[dict[str, object]]]
) -> None:
    """Give each sequence the outermost group of its consequence as its end state, or else that consequence.

    `sequences` has the entries in the draft, by the names that the files give their initiators and themselves.
    """
    around = groups_around(definitions, "consequence")
    for consequence in definitions.of_kind["consequence"]:
        initiator, sequence = (each.name for each in consequence.element.content)
        groups = around.get(consequence, [])
        states = [each.name for each in groups if each not in around] or [consequence.name]
        if not (entries := sequences.get((initiator, sequence), [])):
            message = f"{consequence.name}: the initiating event {initiator} leads to no sequence {sequence}."
            draft.problems.append(consequence.element.problem(message, "Name a sequence that ends its event tree."))
        for entry in entries:
            if states[1:] or entry["end_state"] not in (None, states[0]):
                others = " and ".join(map(str, dict.fromkeys(filter(None, (entry["end_state"], *states)))))
                message = f"{initiator}/{sequence} would have the end states {others}."
                draft.problems.append(consequence.element.problem(message, "A sequence has one. Keep one of them."))
            entry["end_state"] = states[0]
        for inner in (each for each in groups if each in around):
            text = "{} counts toward the outermost group of consequences, and has no total of its own."
            draft.caution(text, inner.name, inner.element)
