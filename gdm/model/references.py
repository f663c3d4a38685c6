"""Checks that the entries of a plant fit together, above all for slips that would remove a dependence."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from gdm.errors import Where, fold, listing, suggest
from gdm.model.numbers import Context
from gdm.schema.plant import Plant

_MOST_SUGGESTIONS = 50


def check_references(plant: Plant, events: Collection[str], context: Context) -> None:
    """Report dangling names and doubtful couplings. `events` are the components, group members included."""

    def known(name: str, where: Where, what: str, names: Collection[str], *sections: str) -> None:
        if name not in names and not any((section, name) in context.unread for section in sections):
            remedy = suggest(name, names) if len(context.errors) < _MOST_SUGGESTIONS else ""
            context.error(where, f"{where[1] if where[0] != 'top' else 'top'}: there is no {what} {name}.", remedy)

    for section, entries in (("types", plant.types), ("components", plant.components)):
        for name, entry in entries.items():
            for cause in entry.causes:
                known(cause, (section, name, "causes", cause), "cause", plant.causes, "causes")
    for name, component in plant.components.items():
        if component.type is not None:
            known(component.type, ("components", name, "type"), "type", plant.types, "types")
    for name, influence in plant.influences.items():
        for cause in influence.multiplies:
            known(cause, ("influences", name, "multiplies", cause), "cause", plant.causes, "causes")
    for name, group in plant.groups.items():
        for index, member in enumerate(group.members):
            known(member, ("groups", name, "members", index), "component", events, "components")
        for cause in group.shares:
            known(cause, ("groups", name, "causes", cause), "cause", plant.causes, "causes")
    if not any(where[0] == "groups" for where in context.unread):
        nodes = dict.fromkeys((*plant.gates, *plant.variants, *events))
        for where, name in _inputs(plant):
            known(name, where, "gate or component", nodes, "gates", "variants", "components")
        fixable = dict.fromkeys((*events, *(name for name, gate in plant.gates.items() if gate.kind == "constant")))
        for where, name in _settings(plant):
            if name in nodes and name not in fixable:
                remedy = "Set a component, or a house event: a gate that is {constant: false}."
                context.error(where, f"{where[1]}: {name} is a gate, which a boundary condition cannot set.", remedy)
            else:
                known(name, where, "component or house event", fixable, "gates", "components")
    for name in plant.gates:
        if name in events:
            context.error(("gates", name), f"{name} is both a gate and a component.", "Rename one of the two.")
    for name in plant.variants:
        if name in events or name in plant.gates:
            message = f"{name} is both a variant and a gate or component."
            context.error(("variants", name), message, "Rename one of the two.")
    if not plant.top and not plant.initiators and not context.unread:
        context.error(("top",), "the plant has no top.", "Add top: with the name of the gate to quantify.")
    _check_couplings(plant, context)
    if not context.unread:
        _check_failure_data(plant, context)


def _inputs(plant: Plant) -> Iterable[tuple[Where, str]]:
    for name, gate in plant.gates.items():
        key = "of" if gate.of else gate.kind
        yield from ((("gates", name, key, index), each) for index, each in enumerate(gate.inputs))
    yield from ((("variants", name, "of"), variant.of) for name, variant in plant.variants.items())
    ends = {sequence.end_state for each in plant.initiators.values() for sequence in each.sequences.values()}
    yield from ((("top", index), top) for index, top in enumerate(plant.top) if top not in ends)
    for name, initiator in plant.initiators.items():
        for title, sequence in initiator.sequences.items():
            for key, names in (("failed", sequence.failed), ("succeeded", sequence.succeeded)):
                yield from ((("initiators", name, "sequences", title, key, i), each) for i, each in enumerate(names))


def _settings(plant: Plant) -> Iterable[tuple[Where, str]]:
    for name, variant in plant.variants.items():
        yield from ((("variants", name, "set", each), each) for each in variant.set)
    for name, initiator in plant.initiators.items():
        yield from ((("initiators", name, "set", each), each) for each in initiator.set)
        for title, sequence in initiator.sequences.items():
            yield from ((("initiators", name, "sequences", title, "set", each), each) for each in sequence.set)


def _check_couplings(plant: Plant, context: Context) -> None:
    factors = {cause.coupling: None for cause in plant.causes.values()}
    features: dict[str, dict[str, str]] = defaultdict(dict)  # coupling factor: feature: its first component
    for name, component in plant.components.items():
        for factor, feature in component.couplings.items():
            features[factor].setdefault(feature, name)
    for factor, used in features.items():
        if factor not in factors and not any(where[0] == "causes" for where in context.unread):
            name = next(iter(used.values()))
            message = f"{name}: no cause spreads through the coupling factor {factor}."
            context.error(("components", name, "couplings", factor), message, suggest(factor, factors))
        spellings: dict[str, str] = {}
        for feature, name in used.items():
            if (first := spellings.setdefault(fold(feature), feature)) != feature:
                context.error(
                    ("components", name, "couplings", factor),
                    f'{name}: "{feature}" differs from {used[first]}\'s "{first}" {_difference(feature, first)}.',
                    "Spell them alike if they are one feature, or clearly apart if they are two.",
                )
    if any(where[0] == "components" for where in context.unread):
        return
    for name, cause in plant.causes.items():
        groups = [title for title, group in plant.groups.items() if name in group.shares]
        for feature in cause.features:
            if feature not in (used := features[cause.coupling]) and feature not in groups:
                message = f"{name}: no component has {feature} as its {cause.coupling}."
                context.error(("causes", name, "features", feature), message, suggest(feature, used))


def _difference(first: str, second: str) -> str:
    return "only in case or spacing" + ("" if (first + second).isascii() else ", or in characters that look alike")


def _check_failure_data(plant: Plant, context: Context) -> None:
    group_of: dict[str, str] = {}
    for name, group in plant.groups.items():
        for member in group.members if group.kind else ():
            if group_of.setdefault(member, name) != name:
                message = f"{name}: {member} is in group {group_of[member]} too."
                context.error(("groups", name, "members"), message, "A component has one group with a model.")
    lethal = _lethal(plant)
    for name, component in plant.components.items():
        kind = plant.types.get(component.type or "", component)
        if name in group_of and not plant.causes.keys().isdisjoint(kind.causes | component.causes):
            message = f"{name}: it has causes, and is in the conventional group {group_of[name]}."
            context.error(("components", name), message, "That would count its failures twice; keep one of the two.")
        stated = kind.causes or component.causes or component.probability is not None or kind.probability is not None
        mistyped = component.type is not None and component.type not in plant.types
        struck = not lethal.isdisjoint(component.couplings.items())
        if not (stated or struck or mistyped or name in group_of or component.unquantified):
            remedy = "Give it a probability, causes, or a type that has them."
            context.error(("components", name), f"{name}: nothing says how likely it is to fail.", remedy)


def _lethal(plant: Plant) -> set[tuple[str, str]]:
    """The coupling factors and features that have a lethal shock."""
    return {
        (cause.coupling, name)
        for cause in plant.causes.values()
        for name, feature in cause.features.items()
        if feature.lethal is not None
    }


def check_coupled(plant: Plant, fitted: Mapping[str, Collection[str]], context: Context) -> None:
    """Warn of causes without a feature, and features without a cause. `fitted` has each component's fitted causes."""
    lone: dict[str, list[str]] = defaultdict(list)
    idle: dict[str, list[str]] = defaultdict(list)
    lethal = _lethal(plant)
    for name, component in plant.components.items():
        causes = plant.types.get(component.type or "", component).causes | component.causes
        for cause in causes.keys() & plant.causes.keys() if causes else ():
            if plant.causes[cause].coupling not in component.couplings:
                lone[cause].append(name)
        acting = {plant.causes[cause].coupling for cause in (*causes, *fitted.get(name, ())) if cause in plant.causes}
        for factor, feature in component.couplings.items():
            if factor not in acting and (factor, feature) not in lethal:
                idle[factor].append(name)
    for cause in (cause for cause in plant.causes if cause in lone):
        factor = plant.causes[cause].coupling
        message = f"no {factor} is given for {listing(lone[cause])}, so cause {cause} is not shared there."
        context.warn(("components", lone[cause][0]), message)
    for factor, names in sorted(idle.items()):
        message = f"the {factor} of {listing(names)} couples nothing: no cause there spreads through it."
        context.warn(("components", names[0]), message)
