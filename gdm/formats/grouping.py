"""The groups of an imported model: those that it declares, those found in its logic, and their causes."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import takewhile
from typing import Any

from gdm.errors import InputError, Problem
from gdm.formats.draft import Draft, Line
from gdm.model.discovery import Found, find_groups, named_as_common_cause
from gdm.model.resolve import resolve
from gdm.model.timeline import as_stated
from gdm.schema import library

GroupCauses = str | Mapping[str, float]


def add_causes(draft: Draft, shares: GroupCauses) -> None:
    """Define the generic causes that the shares name, unless the plant does, so that components can have features."""
    if isinstance(shares, str) and shares != library.GENERIC:
        raise InputError(Problem(f"There are no causes {shares}.", "Give generic, or shares: design=0.6,fluid=0.4."))
    causes = draft.section("causes")
    for name, cause in library.CAUSES.items():
        if isinstance(shares, str) or name in shares:
            causes.places.setdefault(name, (draft.file, None))
            causes[name] = {"label": cause.label, "coupling": cause.coupling, **(causes.get(name) or {})}


def replace_events(draft: Draft, *, search: bool) -> Found:
    """Put groups in place of the common-cause events whose members are declared, or with `search` can be found."""
    if not search and not any(draft.common_cause_events.values()):
        return Found({}, {})
    plant = draft.logic()
    model, groups = as_stated(resolve(plant)), plant.groups.values()
    replaced = {event for group in groups for event in group.replaces}
    events = dict.fromkeys(named_as_common_cause(model) if search else (), ()) | {
        event: members for event, members in draft.common_cause_events.items() if search or members
    }
    members = {member for group in groups if group.kind for member in group.members}
    events = {name: events[name] for name in sorted(events.keys() & model.components.keys() - replaced - members)}
    own = {name for name, unit in model.components.items() if unit.causes}
    found = find_groups(model, events, {*members, *own, *model.unquantified}, search=search)
    for event, names in found.members.items():
        entry = {"members": list(names), "replaces": [event]}
        draft.add("groups", _name(event, names, draft), entry, Line(*draft.section("components").places[event]))
    draft.common_cause_events = dict.fromkeys((*draft.common_cause_events, *events), ())
    return found


def _name(event: str, members: tuple[str, ...], draft: Draft) -> str:
    """What the members' names begin with, up to a separator; or else the event's name."""
    common = "".join(each[0] for each in takewhile(lambda letters: len(set(letters)) == 1, zip(*members, strict=False)))
    stem = (
        common.rstrip("0123456789").rstrip(" -_./") if common[-1:] in " -_./0123456789" else common.rpartition("-")[0]
    )
    return stem if 2 * len(stem) > len(members[0]) and stem not in draft.section("groups") else event


def group_by_type(draft: Draft) -> None:
    """Make a group with generic factors of the like components of an equipment list that have only a probability."""
    types, components = draft.section("types"), draft.section("components")
    taken = {member for group in draft.section("groups").values() for member in group.get("members", ())}
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    values: dict[str, Any] = {}
    for name, entry in components.items():
        kind = types.get(entry.get("type")) or {}
        values[name] = entry.get("probability", kind.get("probability"))
        if (
            "type" in entry
            and values[name] is not None
            and not (name in taken or kind.get("causes") or entry.get("causes"))
        ):
            alike[entry["type"], repr(values[name])].append(name)
    for (kind, _), members in alike.items():
        if len(members) > 1:
            place, name = Line(*components.places[members[0]]), kind if kind not in draft.data["groups"] else members[0]
            entry = {"members": members, "model": "alpha", "probability": values[members[0]], "factors": "generic"}
            draft.add("groups", name, entry | {"testing": "non-staggered"}, place)
            text = (
                "the members of {} are taken to be tested together, which is cautious. Else write testing: staggered."
            )
            draft.caution(text, name, place)
            for member in members:  # the group now holds their probability
                components[member].pop("probability", None)
                components[member].setdefault("description", components[member].pop("type"))
    for name in {kind for kind, _ in alike} - {entry.get("type") for entry in components.values()}:
        del types[name]


def give_causes(draft: Draft, shares: GroupCauses) -> None:
    """Give the shares to every group that has a model and no causes of its own."""
    groups = [each for each in draft.section("groups").values() if each.get("model") or each.get("replaces")]
    for group in groups:
        group.setdefault("causes", shares if isinstance(shares, str) else dict(shares))
    if not groups:
        text = "the model has no group to take the causes. --groups find looks for them among its basic events."
        draft.warnings.append(f"{draft.file}: {text}")


def give_reach(draft: Draft, reach: float) -> None:
    """Give the reach to each cause that has none, and for whose coupling factor some component has a feature."""
    stated = (
        *(entry.get("couplings") or {} for entry in draft.section("components").values()),
        *draft.features.values(),
    )
    factors = {factor for each in stated for factor in each}
    causes = [each for each in draft.section("causes").values() if each.get("coupling") in factors]
    for cause in causes:
        cause.setdefault("reach", reach)
    if reach and not causes:
        draft.warnings.append(
            f"{draft.file}: the reach has no effect, since no component has a team, room or the like."
        )
