"""A resolved model as a fault tree of independent events, in which every gate has exactly the same probability.

Given the shared conditions, a component is a leaky noisy OR. With q′ = (1 − η)Q / (1 − ηQ), the probability of a
local condition where the shared one is absent, it fails

* alone, with the leak 1 − Π(1 − p·q′) over its causes, or
* when a shared condition is present and a link event of probability p(1 − q′) / (1 − p·q′) occurs.

An influence changes these numbers, so a cause has one set of events for each state of its influences, under a gate
that is true in that state only.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any, NamedTuple

from gdm.errors import LimitError, listing
from gdm.model.labels import unused_name
from gdm.model.resolved import BasicEvent, LogicGate, Model, Shared, Susceptibility, either

MOST_EVENTS = 1_000_000

State = tuple[tuple[str, bool], ...]
"""Whether each of some influences is present."""


class Part(NamedTuple):
    """A gate or event that the plant does not name."""

    stem: str
    """What to call it."""
    label: str
    serial: int


Key = str | Part


class Logic(NamedTuple):
    """As `Node`, but an input may be a `Part`."""

    kind: str
    inputs: tuple[Key, ...]
    least: int = 0


class IndependentTree:
    """The gates and independent events below some targets. Components and gates keep their names."""

    def __init__(self, model: Model, targets: Collection[str]) -> None:
        self._model = model
        below = model.below(targets)
        model.check_listed(below, "a list of its events")
        self.gates: dict[Key, Logic] = {name: Logic(*gate) for name, gate in model.gates.items() if name in below}
        self.events: dict[Key, float] = {}
        units = {name: unit for name, unit in model.components.items() if name in below}
        self._members = Counter(
            susceptibility.shared for unit in units.values() for susceptibility in unit.susceptibilities
        )
        self._made: dict[object, Key] = {}
        size = sum(2 ** len(self._influences(each.cause)) for unit in units.values() for each in unit.susceptibilities)
        if size > MOST_EVENTS:
            raise LimitError(
                f"The fault tree would need about {size:,} events, and the limit is {MOST_EVENTS:,}.\n"
                "  Ask for one top at a time, with --top."
            )
        for name in units:
            self._component(name)

    def _influences(self, cause: str | None) -> list[str]:
        return [name for name, factor in self._model.influences.items() if cause in factor.multiplies]

    def _states(self, cause: str | None) -> Iterator[tuple[State, float]]:
        """Each state of a cause's influences, and what multiplies its conditions there."""
        names = self._influences(cause)
        for values in product((False, True), repeat=len(names)):
            state = tuple(zip(names, values, strict=True))
            yield state, prod(self._model.influences[name].scale(cause, present) for name, present in state)

    def _component(self, name: str) -> None:
        unit = self._model.components[name]
        leaks: dict[State, float] = defaultdict(float, {(): unit.independent})
        ways: list[Key] = []
        for susceptibility in unit.susceptibilities:
            for state, scale in self._states(susceptibility.cause):
                condition = min(susceptibility.condition * scale, 1.0)
                strength = susceptibility.strength if self._is_shared(susceptibility) else 0.0
                common = strength * condition
                local = (1 - strength) * condition / (1 - common) if common < 1 else 0.0
                leaks[state] = either(leaks[state], leak := susceptibility.fragility * min(local, 1.0))
                if common > 0 and susceptibility.fragility > 0 and leak < 1:
                    link = susceptibility.fragility * (1 - local) / (1 - leak)
                    ways.append(self._coupled(name, susceptibility, state, common, link))
        if not ways and len(leaks) == 1:
            self.events[name] = leaks[()]
            return
        alone = [self._alone(name, state, leak) for state, leak in leaks.items() if leak > 0]
        self.gates[name] = Logic("or", (*alone, *ways))

    def _is_shared(self, susceptibility: Susceptibility) -> bool:
        """A condition that reaches one component of the tree is part of that component's leak."""
        return self._members[susceptibility.shared] > 1

    def _alone(self, name: str, state: State, leak: float) -> Key:
        event = self._event(f"{name} alone", f"{name} fails without any shared event", state, leak)
        return self._during(state, event)

    def _coupled(self, name: str, susceptibility: Susceptibility, state: State, common: float, link: float) -> Key:
        """The way in which a shared event fails a component."""
        stem, label = shared_words(self._model.shared[susceptibility.shared])
        if (key := (susceptibility.shared, state)) not in self._made:
            self._made[key] = self._during(state, self._event(stem, label, state, common))
        if link >= 1:
            return self._made[key]
        event = self._event(f"{name} given {stem}", f"{name} fails, given: {label}", state, link)
        return self._gate(f"{name} by {stem}", f"{name} fails through: {label}", "and", self._made[key], event)

    def _during(self, state: State, event: Part) -> Key:
        """An event that counts only in one state of the influences."""
        if not state:
            return event
        return self._gate(f"{event.stem} applies", event.label, "and", *(self._literal(*each) for each in state), event)

    def _literal(self, influence: str, present: bool) -> Key:
        if (influence, True) not in self._made:
            chance = self._model.influences[influence].probability
            self._made[influence, True] = self._event(influence, f"Influence {influence} is present", (), chance)
        if (influence, present) not in self._made:
            label = f"Influence {influence} is absent"
            self._made[influence, False] = self._gate(f"no {influence}", label, "not", self._made[influence, True])
        return self._made[influence, present]

    def _event(self, stem: str, label: str, state: State, probability: float) -> Part:
        words = [f"{'with' if present else 'without'} {name}" for name, present in state]
        part = Part(" ".join([stem, *words]), ", ".join([label, *words]), len(self.events) + len(self.gates))
        self.events[part] = probability
        return part

    def _gate(self, stem: str, label: str, kind: str, *inputs: Key) -> Part:
        part = Part(stem, label, len(self.events) + len(self.gates))
        self.gates[part] = Logic(kind, inputs)
        return part


def independent_model(model: Model, targets: Collection[str]) -> Model:
    """The part of a model that lies below the targets, with independent events as its only components."""
    model.check_quantified(sorted(model.below(targets)))
    tree = IndependentTree(model, targets)
    names: dict[Key, str] = {}
    taken, labels = {*model.components, *model.gates}, dict(model.labels)
    for key in (*tree.events, *tree.gates):
        if isinstance(key, Part):
            names[key] = unused_name(key.stem, taken)
            taken.add(names[key])
            labels[names[key]] = key.label
        else:
            names[key] = key
    gates = {}
    for key in sorted(tree.gates, key=lambda key: key in model.gates):  # those that were added feed the plant's own
        kind: Any = tree.gates[key].kind
        gates[names[key]] = LogicGate(
            kind, tuple(names[each] for each in tree.gates[key].inputs), tree.gates[key].least
        )
    events = {names[key]: BasicEvent(chance) for key, chance in tree.events.items()}
    return replace(
        model, components=events, gates=gates, shared=(), influences={}, labels=labels, unquantified={}, large_groups=()
    )


def shared_words(shared: Shared) -> tuple[str, str]:
    """A stem for the name of a shared event, and its label."""
    if shared.kind == "condition":
        return f"{shared.cause} {shared.feature}", f"Shared condition of cause {shared.cause} in {shared.feature}"
    if shared.kind == "common":
        members = " ".join(shared.members) if len(shared.members) <= 4 else str(len(shared.members))
        return f"CCF {shared.feature} {members}", f"Common cause failure of {listing(shared.members, 10)}"
    return (
        f"{shared.kind} {shared.feature}",
        f"{'Lethal shock' if shared.kind == 'lethal' else 'Shock'} to {shared.feature}",
    )
