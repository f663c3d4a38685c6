"""Mutually exclusive events, as logic over independent ones.

The events are drawn in turn. One can occur only if none of its rivals has before it, and its probability is then raised
so that on the whole it occurs as often as the plant says. Within one rule, that is the only joint distribution. Where
rules overlap, events that share no rule are independent once their rivals are known.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from graphlib import TopologicalSorter
from itertools import combinations
from math import prod

import numpy as np

from gdm.errors import LimitError, listing, suggest
from gdm.model.evidence import Findings
from gdm.model.labels import unused_name
from gdm.model.numbers import Context
from gdm.model.resolved import BasicEvent, ExclusiveEvents, LogicGate, Model, Number
from gdm.schema.plant import Plant

MOST_EVENTS, _MOST_STATES = 500, 20_000
"""Of the events that rules tie together, and of the sets of them that can be ruled out at one step."""
_ROUNDING = 1e-9

_States = dict[frozenset[str], Number]
"""The probability of each set of events that those drawn so far have ruled out."""


def exclusive_events(plant: Plant, units: Mapping[str, BasicEvent], context: Context) -> tuple[ExclusiveEvents, ...]:
    """The sets of events that the plant's rules tie together. What is wrong with a rule is reported."""
    rivals: dict[str, set[str]] = defaultdict(set)
    rule_of: dict[str, str] = {}
    for name, rule in plant.exclusive.items():
        if _is_valid(name, plant, units, context):
            for member in rule.members:
                rivals[member].update(rule.members)
                rule_of.setdefault(member, name)
    found = []
    for order in _orders(rivals):
        events = ExclusiveEvents(
            {name: units[name].independent for name in order},
            {name: frozenset(rivals[name] - {name}) for name in order},
        )
        if crowded := [name for name, chance in _raised(events).items() if np.any(chance > 1 + _ROUNDING)]:
            message = f"{crowded[0]} and the events that exclude it have probabilities that sum above 1."
            if context.numbers.point or context.numbers.count == 1:
                context.error(("exclusive", rule_of[crowded[0]]), message, "Lower them, or take one out of its rule.")
            else:
                context.numbers.adjusted(
                    _raised(events)[crowded[0]] > 1 + _ROUNDING, ("exclusive", rule_of[crowded[0]])
                )
        found.append(events)
    return tuple(found)


def _is_valid(name: str, plant: Plant, units: Mapping[str, BasicEvent], context: Context) -> bool:
    where, members, known = ("exclusive", name), plant.exclusive[name].members, len(context.errors)
    if len(members) > MOST_EVENTS:
        raise LimitError(f"The exclusive rule {name} has {len(members):,} events, and the limit is {MOST_EVENTS}.")
    grouped = {member for group in plant.groups.values() if group.kind for member in group.members}
    for member in members:
        if member not in units:
            remedy = "Name basic events." if member in plant.gates else suggest(member, units)
            if ("components", member) not in context.unread:
                context.error(where, f"{name}: there is no component {member}.", remedy)
        elif units[member].susceptibilities or member in grouped:
            message = f"{name}: {member} has a cause or a group, so it cannot be kept from failing with the others."
            context.error(where, message, "Make the outage an event of its own, with a plain probability.")
        elif plant.components[member].unquantified and plant.components[member].probability is None:
            context.error(where, f"{name}: {member} has no probability.", "Give it one.")
    if len(context.errors) > known or not all(member in units for member in members):
        return False
    if context.numbers.point and (total := sum(units[member].independent for member in members)) > 1 + _ROUNDING:
        message = f"{name}: the probabilities of {listing(members, 4)} sum to {total:.6g}, which is above 1."
        context.error(where, message, "Events that never occur together have at most 1 between them.")
    return len(context.errors) == known


def _orders(rivals: Mapping[str, set[str]]) -> list[list[str]]:
    """Each connected set of events, by maximum cardinality search (Tarjan and Yannakakis 1984).

    Where the rules allow it, that makes the earlier rivals of each event rivals of each other too.
    """
    orders, placed = [], set[str]()
    for start in rivals:
        waiting, order = {} if start in placed else {start: 0}, []
        while waiting:
            order.append(name := max(waiting, key=waiting.__getitem__))
            placed.add(name)
            del waiting[name]
            for other in sorted(rivals[name] - placed):
                waiting[other] = waiting.get(other, 0) + 1
            if len(order) > MOST_EVENTS:
                raise _too_tangled(order)
        orders += [order] if order else []
    return orders


def _too_tangled(names: Collection[str]) -> LimitError:
    return LimitError(
        f"The exclusive rules around {listing(names, 3)} tie too many events together.\n"
        "  Leave some rules out, which can only let more failures coincide."
    )


def _step(states: _States, name: str, later: frozenset[str], chance: Number, wanted: bool | None) -> _States:
    """Draw one event, whose `later` rivals it rules out. Unless `wanted` is None, only that outcome is kept."""
    following: _States = defaultdict(float)
    for barred, weight in states.items():
        own = 0.0 if name in barred else chance
        if not wanted:
            following[barred - {name}] += weight * (1 - own)
        if wanted is not False and name not in barred:
            following[barred | later] += weight * own
    if len(following) > _MOST_STATES:
        raise _too_tangled([name])
    return following


def _later(events: ExclusiveEvents) -> dict[str, frozenset[str]]:
    place = {name: number for number, name in enumerate(events.chances)}
    return {
        name: frozenset(each for each in events.rivals[name] if place.get(each, -1) > place[name]) for name in place
    }


def _raised(events: ExclusiveEvents) -> dict[str, Number]:
    """The probability of each event where no earlier rival has occurred. It is above 1 if there is no room for it."""
    states, found = {frozenset[str](): 1.0}, {}
    for name, later in _later(events).items():
        free = sum(weight for barred, weight in states.items() if name not in barred)
        chance = events.chances[name] / np.maximum(free, 1e-300)
        found[name] = chance = chance if np.ndim(chance) else float(chance)
        states = _step(states, name, later, _at_most_one(chance), None)
    return found


def _at_most_one(chance: Number) -> Number:
    """Probabilities that sum to 1 but for rounding leave nothing over."""
    held = np.where(chance > 1 - 1e-14, 1.0, chance)
    return held if held.ndim else float(held)


def _probability(events: ExclusiveEvents, raised: Mapping[str, Number], outcomes: Mapping[str, bool]) -> Number:
    states = {frozenset[str](): 1.0}
    for name, later in _later(events).items():
        states = _step(states, name, later, _at_most_one(raised[name]), outcomes.get(name))
    return sum(states.values())


def _open(events: ExclusiveEvents, findings: Findings) -> tuple[ExclusiveEvents, set[str]]:
    """The events that the findings leave open, at their probabilities given those; and the ones that are ruled out.

    Events that were found to have occurred are not open, so no rule holds between them.
    """
    known = {name: state for name, state in findings.states.items() if name in events.chances}
    if not known:
        return events, set()
    barred = {rival for name, state in known.items() if state for rival in events.rivals[name]} - known.keys()
    absent = dict.fromkeys([*barred, *(name for name in known if known[name] or name in findings.working)], False)
    raised, rest = _raised(events), [name for name in events.chances if name not in known and name not in barred]
    whole = np.maximum(_probability(events, raised, absent), 1e-300)
    chances = {name: _at_most_one(_probability(events, raised, absent | {name: True}) / whole) for name in rest}
    return ExclusiveEvents(chances, events.rivals), barred


def apart(model: Model, findings: Findings) -> Model:
    """The model with each event independent, at its probability given the findings. It suits no joint probability."""
    if not model.exclusive:
        return model
    units = dict(model.components)
    for events, barred in (_open(each, findings) for each in model.exclusive):
        chances = {**events.chances, **dict.fromkeys(barred, 0.0)}
        units |= {name: BasicEvent(chance) for name, chance in chances.items() if name in units}
    return replace(model, components=units, exclusive=())


def unfolded(model: Model, findings: Findings) -> Model:
    """The model with the same probabilities given the findings, in which an event with earlier rivals is a gate."""
    if not model.exclusive:
        return model
    units, gates = dict(apart(model, findings).components), dict[str, LogicGate]()
    for events, _ in (_open(each, findings) for each in model.exclusive):
        if len(units.keys() & events.chances) < 2:
            continue
        drawn: list[str] = []
        for name, chance in _raised(events).items():
            earlier = tuple(other for other in drawn if other in events.rivals[name])
            drawn.append(name)
            if not earlier:
                units[name] = BasicEvent(_at_most_one(chance))
            else:
                stems = ("{} if allowed", "rival of {}", "no rival of {}")
                own, rival, free = (unused_name(stem.format(name), units, gates, model.gates) for stem in stems)
                units.pop(name, None)
                units[own] = BasicEvent(_at_most_one(chance))
                gates |= {rival: LogicGate("or", earlier), free: LogicGate("not", (rival,))}
                gates[name] = LogicGate("and", (own, free))
    return replace(model, components=units, gates=gates | dict(model.gates), exclusive=())


def without_clashes(model: Model, findings: Findings, targets: Collection[str]) -> Model:
    """For cut sets: a model of independent events, in which no target is true with two rivals."""
    if not model.exclusive:
        return model
    gates = dict(model.gates)

    def add(stem: str, gate: LogicGate) -> str:
        gates[name := unused_name(stem, gates, model.components)] = gate
        return name

    for target in (each for each in targets if each in model.gates):
        below = model.below([target]) - findings.states.keys()
        pairs = [
            pair
            for events in model.exclusive
            for pair in combinations([name for name in events.chances if name in below], 2)
            if pair[1] in events.rivals[pair[0]]
        ]
        if pairs:
            clashes = tuple(add(" with ".join(pair), LogicGate("and", pair)) for pair in pairs)
            free = add(
                f"no clash in {target}", LogicGate("not", (add(f"clash in {target}", LogicGate("or", clashes)),))
            )
            gates[target] = LogicGate("and", (add(f"{target} with clashes", gates[target]), free))
    order = TopologicalSorter({name: [each for each in gate.inputs if each in gates] for name, gate in gates.items()})
    return replace(apart(model, findings), gates={name: gates[name] for name in order.static_order()})


def coincidence(model: Model, findings: Findings, members: Collection[str]) -> float:
    """How much likelier some events are to occur together than `apart` has it, since they have rivals in common."""
    factor = 1.0
    for whole in (each for each in model.exclusive if len(each.chances.keys() & members) > 1):
        events = _open(whole, findings)[0]
        own = dict.fromkeys(events.chances.keys() & members, True)
        separate = np.maximum(prod(events.chances[name] for name in own), 1e-300)
        factor *= float(np.max(_probability(events, _raised(events), own) / separate))
    return factor
