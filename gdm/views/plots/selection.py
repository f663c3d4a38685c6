"""Which part of a plant a picture shows, when it cannot show all."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

from gdm.errors import InputError, Problem, listing, suggest
from gdm.model.attribution import as_one, classes_of
from gdm.model.evidence import Evidence
from gdm.model.logic import is_hidden
from gdm.model.resolved import Model
from gdm.views.plots.style import check_most

Names = str | Sequence[str]
Ranking = Callable[[], tuple[Mapping[str, float], str]]
"""Gives a score for each component, and words for those that score highest."""

_MOST_LAYERS = 6


class Bond(NamedTuple):
    """A feature under one cause, its lethal shock, or a whole conventional group."""

    name: str
    kind: str
    """The cause, or words for what it is."""
    cause: str | None
    members: tuple[str, ...]
    event: int | None
    """Its place in `Model.shared`. A group has many."""


def bonds_of(model: Model) -> list[Bond]:
    """What ties the model's components together, without the members that a strength of 0 detaches."""
    attached = {
        (name, each.shared)
        for name, unit in model.components.items()
        for each in unit.susceptibilities
        if each.strength > 0
    }
    bonds = [
        Bond(
            event.feature,
            f"{event.cause}, lethal" if event.kind == "lethal" else event.cause,
            event.cause,
            tuple(name for name in event.members if any((name, index) in attached for index in classes)),
            first,
        )
        for first, classes in classes_of(model).items()
        for event in [as_one(model, classes)]
        if event.cause and event.feature
    ]
    return bonds + [Bond(name, "group", None, members, None) for name, members in model.groups.items()]


def subjects_of(evidence: Evidence) -> list[str]:
    """The components that an event says something about."""
    found = evidence.certain
    names = (*found.failed, *evidence.degraded, *found.states, *found.tested, *(name for name, _ in found.likelihoods))
    return list(dict.fromkeys(names))


def choose_components(
    model: Model, candidates: Sequence[str], most: int, around: Names, ranking: Ranking
) -> tuple[list[str], str]:
    """All the candidates if they fit, else the neighbourhood of `around` or the highest ranked; and a note of which."""
    check_most(most)
    names = [around] if isinstance(around, str) else list(around)
    if names:
        scores = _closeness(model, names)
        words = f"the neighbourhood of {listing(names, 4)}, those that share most first"
    elif len(candidates) <= most:
        left_out = len(model.components) - len(candidates)
        return list(candidates), f"Left out: {left_out:,} of {len(model.components):,} components. " * bool(left_out)
    else:
        ranked, words = ranking()
        scores = {name: ranked[name] for name in candidates if ranked.get(name, 0.0) > 0} or dict.fromkeys(
            candidates, 0.0
        )
    kept = set(sorted(scores, key=lambda name: -float(f"{scores[name]:.9e}"))[:most])
    note = f"Shown: {len(kept)} of {len(model.components):,} components: {words}. "
    return [name for name in model.components if name in kept], note * (len(kept) < len(model.components))


def _closeness(model: Model, names: Sequence[str]) -> dict[str, float]:
    """A feature with few members says more of them than one with many."""
    bonds = bonds_of(model)
    centre: dict[str, float] = {}
    for name in names:
        if name in model.components:
            centre[name] = 2e6
        elif members := [member for bond in bonds if bond.name == name for member in bond.members]:
            centre = dict.fromkeys(members, 1e6) | centre
        else:
            known = dict.fromkeys([*model.components, *(bond.name for bond in bonds)])
            raise InputError(Problem(f"There is no component or feature {name}.", suggest(name, known)))
    scores = dict(centre)
    for bond in bonds:
        if not centre.keys().isdisjoint(bond.members):
            for member in bond.members:
                scores[member] = scores.get(member, 0.0) + 1 / len(bond.members)
    return {name: scores[name] for name in model.components if name in scores}


def by_sharing(model: Model) -> tuple[Mapping[str, float], str]:
    """The component that is likeliest to fail, and its neighbourhood."""
    first = max(
        model.components,
        key=lambda name: (bool(model.components[name].susceptibilities), model.components[name].probability),
    )
    chances = {name: unit.probability * 1e-7 for name, unit in model.components.items()}
    return chances | _closeness(model, [first]), f"{first}, one of the likeliest to fail, and those nearest to it"


def choose_gates(
    model: Model, components: Collection[str], within: Collection[str], most: int
) -> dict[str, dict[str, bool]]:
    """The gates above the components, each with its inputs; true marks an input that passes through gates left out.

    If there are too many, those nearest the components and the last ones are kept.
    """
    depths, fed = dict.fromkeys(components, 0), Counter[str]()
    gates = {name: gate for name, gate in model.gates.items() if name in within and not is_hidden(name)}
    for name, gate in gates.items():
        if below := [depths[each] for each in gate.inputs if each in depths]:
            depths[name] = max(below) + 1
            fed.update(gate.inputs)
        elif (not gate.inputs and len(gates) <= most) or name in model.tops:
            depths[name] = 1
    above = [name for name in gates if name in depths]
    kept = set(above)
    if len(above) > most or max(depths.values(), default=0) > _MOST_LAYERS:
        kept = set(sorted((name for name in above if not fed[name]), key=lambda name: name not in model.tops)[:most])
        for depth in range(1, _MOST_LAYERS):
            layer = [name for name in above if depths[name] == depth and name not in kept]
            if len(kept) + len(layer) > most and depth > 1:
                break
            kept.update(layer[: max(most - len(kept), 0)])
    sources: dict[str, dict[str, bool]] = {}
    for name in above:
        inputs = gates[name].inputs
        passed = {source: True for each in inputs if each not in kept for source in sources.get(each, ())}
        sources[name] = passed | {each: False for each in inputs if each in kept or each in components}
    return {name: sources[name] for name in above if name in kept}
