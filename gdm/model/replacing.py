"""Groups that take the place of the basic events with which a model writes common cause failure.

Such an event comes to mean that all the members have failed. Where the logic says as much without it, it is dropped.
Anywhere else it stays as that gate, so a group never takes a way to fail out of the logic.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from functools import reduce
from typing import TypeVar

import numpy as np

from gdm.errors import listing, suggest
from gdm.model.groups import GroupEvents, alpha_events, group_events
from gdm.model.numbers import Context
from gdm.model.resolved import Number, either
from gdm.schema.library import FACTORS, GENERIC
from gdm.schema.plant import Gate, Group, Initiator, Plant, Sequence, Variant
from gdm.schema.values import Value

_Setter = TypeVar("_Setter", Variant, Initiator, Sequence)
_NOTABLY_LOWER = 0.9
"""A group that fails together less often than this share of the event that it replaces brings a warning."""


def plain_probability(plant: Plant, name: str) -> tuple[Value, tuple[str, str, str]] | None:
    """The probability that a component states, or its type does, with its place."""
    if (component := plant.components.get(name)) is None:
        return None
    if component.probability is not None:
        return component.probability, ("components", name, "probability")
    kind = plant.types.get(component.type or "")
    return (
        (kind.probability, ("types", component.type or "", "probability"))
        if kind and kind.probability is not None
        else None
    )


def without_replaced(plant: Plant, context: Context) -> Plant:
    """The plant as it is once its groups have replaced their events."""
    members = _replaced(plant, context)
    if not members:
        return plant
    parents = defaultdict(list)
    for name, gate in plant.gates.items():
        for each in gate.inputs:
            parents[each].append(name)
    setters: list[Variant | Initiator | Sequence] = [*plant.variants.values(), *plant.initiators.values()]
    setters += [each for initiator in plant.initiators.values() for each in initiator.sequences.values()]
    settings = [(name, value) for each in setters for name, value in each.set.items() if name in members]
    kept = {name for name, value in settings if not isinstance(value, bool)}
    gates = dict(plant.gates)
    for event in [each for each in members if each not in kept]:
        implied = _implied(plant.gates, parents, members[event])
        for name in parents[event]:
            if gates[name].or_ and name in implied:
                gates[name] = gates[name].model_copy(update={"or_": tuple(x for x in gates[name].inputs if x != event)})
            else:
                kept.add(event)
    kept |= {*plant.top, *(each.of for each in plant.variants.values())}
    kept |= {name for each in setters if isinstance(each, Sequence) for name in (*each.failed, *each.succeeded)}
    gates |= {event: Gate.model_validate({"and": names}) for event, names in members.items() if event in kept}
    if off := dict.fromkeys(name for name, value in settings if value is False):
        message = f"boundary conditions set {listing(off, 4)} false, but the members of a group stay coupled there."
        context.warn(("components", next(iter(off))), message)

    def moved(setter: _Setter) -> _Setter:
        if members.keys().isdisjoint(setter.set):
            return setter
        own = {name: value for name, value in setter.set.items() if name not in members or name in kept}
        own |= {each: True for name, value in setter.set.items() if value is True for each in members.get(name, ())}
        return setter.model_copy(update={"set": own})

    initiators = {
        name: moved(tree).model_copy(update={"sequences": {key: moved(each) for key, each in tree.sequences.items()}})
        for name, tree in (plant.initiators.items() if settings else ())
    }
    return plant.model_copy(
        update={
            "components": {name: entry for name, entry in plant.components.items() if name not in members},
            "gates": gates,
            "variants": {name: moved(each) for name, each in plant.variants.items()},
            "initiators": plant.initiators | initiators,
        }
    )


def _replaced(plant: Plant, context: Context) -> dict[str, tuple[str, ...]]:
    """The members that replace each event. An event that cannot be replaced is reported, and left out."""
    found: dict[str, tuple[str, ...]] = {}
    grouped = {member for group in plant.groups.values() for member in group.members}
    for name, group in plant.groups.items():
        for index, event in enumerate(group.replaces):
            where, entry = ("groups", name, "replaces", index), plant.components.get(event)
            if ("components", event) in context.unread:
                continue
            if entry is None or event in plant.gates:
                remedy = "Name a basic event." if event in plant.gates else suggest(event, plant.components)
                context.error(where, f"{name}: there is no component {event} to replace.", remedy)
            elif event in found or event in grouped:
                role = "replaced twice" if event in found else "a member of a group, and cannot be replaced too"
                context.error(where, f"{name}: {event} is {role}.", "Name it in one place only.")
            elif plain_probability(plant, event) is None or (
                plant.types.get(entry.type or "", entry).causes | entry.causes
            ):
                remedy = "Give it a probability, and no causes."
                context.error(where, f"{name}: {event} is not a common-cause event with a probability.", remedy)
            else:
                found[event] = group.members
    return found


def _implied(gates: Mapping[str, Gate], parents: Mapping[str, list[str]], failed: Collection[str]) -> set[str]:
    """The gates that these components make true, whatever the others do."""
    found, counts = list(failed), Counter[str]()
    for each in found:
        for name in parents.get(each, ()):
            gate = gates[name]
            counts[name] += 1
            if counts[name] == (1 if gate.or_ else len(gate.and_) if gate.and_ else gate.atleast):
                found.append(name)
    return set(found)


def replacing_events(name: str, group: Group, plant: Plant, context: Context) -> GroupEvents | None:
    """The common-cause events of a group with `replaces`. Its single failures are the members' own, so it has none."""
    where, size = ("groups", name), len(group.members)
    if bare := [each for each in group.members if plain_probability(plant, each) is None]:
        if not context.unread:
            message = f"{name}: with replaces, members keep their own probabilities, and {listing(bare)} has none."
            context.error((*where, "members"), message, "Give each member a probability under components.")
        return None
    stated = {each: found for each in (*group.members, *group.replaces) if (found := plain_probability(plant, each))}
    chances = {each: context.probability(*found) for each, found in stated.items()}
    together = reduce(either, (chances.get(each, 0.0) for each in group.replaces))
    if not group.given("factors", "beta"):
        return GroupEvents(_in_proportion(name, group, together, context) | {1: 0.0})
    if (events := group_events(name, group, context, 1.0)) is None:
        return None
    orders, single = events.orders, reduce(np.maximum, (chances[each] for each in group.members))
    if group.probability is None:
        if np.any(orders[1] <= 0):
            message = f"{name}: these factors allow no single failure, so the members' own cannot give its total."
            context.error(where, message, "Give the group a probability.")
            return None
        orders = {order: _at_most_one(each * single / orders[1]) for order, each in orders.items()}
    if context.numbers.point and orders[size] < _NOTABLY_LOWER * together:
        context.warn(
            where,
            f"{name}: by its factors all members fail together with probability {orders[size]:.3g}, "
            f"less than the {together:.3g} of {listing(group.replaces)}.",
        )
    return GroupEvents(orders | {1: 0.0})


def _in_proportion(name: str, group: Group, together: Number, context: Context) -> dict[int, Number]:
    """The other orders beside that of all members, as the generic factors have them."""
    size = len(group.members)
    if size not in FACTORS[GENERIC]:
        message = (
            f"{name}: there are no generic factors for {size} members, so it is a beta factor: all fail or one does."
        )
        context.warn(("groups", name), message)
    if size not in FACTORS[GENERIC] or group.kind == "beta":
        return {size: together}
    orders = alpha_events(1.0, FACTORS[GENERIC][size], group.testing)
    return {order: _at_most_one(together * (each / orders[-1])) for order, each in enumerate(orders, 1)}


def _at_most_one(chance: Number) -> Number:
    return np.minimum(chance, 1.0) if np.ndim(chance) else min(float(chance), 1.0)
