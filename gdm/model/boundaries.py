"""Boundary conditions, written into the logic.

A gate that depends on a component or house event that is set gets a copy, in which a constant or an independent event
stands in its place. Equal copies are made once, whatever asks for them. The component itself stays in the model, so a
finding on it still bears on the others, and engines and exports need to know nothing of boundary conditions.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gdm.errors import LimitError, listing
from gdm.model.logic import is_hidden
from gdm.model.resolved import AppliedSetting, BasicEvent, LogicGate, Model
from gdm.schema.plant import Plant

MOST_VISITS = 20_000_000
"""Gates looked at, summed over the distinct sets of boundary conditions. This many take about a minute."""

Settings = Mapping[str, bool | float]


class _Scope:
    """One set of boundary conditions, and what each name that has been looked at stands for under them."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.names: dict[str, str] = {}
        self.reached: dict[str, frozenset[str]] = {}
        """For each name that has been looked at, the components below it that are set."""


class _Copier:
    """Builds the gates anew, each after its inputs."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.gates: dict[str, LogicGate] = {}
        self.components = dict(model.components)
        self.stand_ins: dict[str, str] = {}
        self.copies: dict[str, str] = {}
        self._made: dict[tuple[str, object], str] = {}
        self._scopes: dict[frozenset[tuple[str, str]], _Scope] = {}
        self._numbers: dict[str, int] = defaultdict(int)
        self._visits = 0

    def under(self, gate: LogicGate, settings: Settings) -> tuple[LogicGate, set[str]]:
        """The gate with its inputs under the settings, and the components that are set below it."""
        key = frozenset((name, repr(value)) for name, value in settings.items())  # True equals 1.0, but is not it
        scope = self._scopes.setdefault(key, _Scope(settings))
        waiting = list(gate.inputs)
        while waiting:
            if (name := waiting[-1]) in scope.names:
                waiting.pop()
            elif missing := [each for each in self._inputs(name) if each not in scope.names]:
                waiting += missing
            else:
                self._visit(waiting.pop(), scope)
        reached = {name for each in gate.inputs for name in scope.reached[each]}
        return gate._replace(inputs=tuple(scope.names[each] for each in gate.inputs)), reached

    def _inputs(self, name: str) -> tuple[str, ...]:
        return self.gates[name].inputs if name in self.gates else ()

    def _visit(self, name: str, scope: _Scope) -> None:
        self._visits += 1
        if self._visits > MOST_VISITS:
            raise LimitError(
                f"The boundary conditions reach more gates than the limit of {MOST_VISITS:,}.\n"
                "  State the conditions that sequences share on their initiator, or take fewer initiators at a time."
            )
        inputs = self._inputs(name)
        scope.names[name], scope.reached[name] = name, _NONE
        if name in scope.settings:
            scope.names[name] = self._fixed(name, scope.settings[name])
            scope.reached[name] = frozenset([name] if name in self.components else [])
        elif (renamed := tuple([scope.names[each] for each in inputs])) != inputs:
            if (name, renamed) not in self._made:
                self._add_gate(name, renamed, self.gates[name]._replace(inputs=renamed))
            scope.names[name] = self._made[name, renamed]
            if below := [found for each in inputs if (found := scope.reached[each])]:
                scope.reached[name] = below[0].union(*below[1:]) if below[1:] else below[0]

    def _fixed(self, name: str, value: bool | float) -> str:
        word = str(value).lower()
        if (name, word) not in self._made:
            if isinstance(value, bool):
                self._add_gate(name, word, LogicGate("and" if value else "or", ()), word)
            else:
                self._made[name, word] = stand_in = self._fresh(name, word)
                self.components[stand_in], self.stand_ins[stand_in] = BasicEvent(value), name
        return self._made[name, word]

    def _add_gate(self, name: str, key: object, gate: LogicGate, word: str = "") -> None:
        original = self.copies.get(name, name)
        self._numbers[original] += not word
        self._made[name, key] = copy = self._fresh(original, word or f"set {self._numbers[original]}")
        self.gates[copy], self.copies[copy] = gate, original

    def _fresh(self, name: str, word: str) -> str:
        fresh = f"{name} [{word}]"
        while fresh in self.model.gates or fresh in self.gates or fresh in self.components:
            fresh += "'"
        return fresh


_NONE: frozenset[str] = frozenset()


def with_boundary_conditions(model: Model, plant: Plant) -> Model:
    """The model with every `set` of the plant in its logic. Those of a variant win over those of a sequence."""
    stated = {name: [(name, variant.set)] for name, variant in plant.variants.items()}
    for sequence in model.sequences:
        initiator = plant.initiators[sequence.initiator]
        own = initiator.sequences[sequence.name].set
        stated[sequence.gate] = [(sequence.initiator, initiator.set), (sequence.path, own)]
    if not any(settings for layers in stated.values() for _, settings in layers):
        return model
    copier = _Copier(model)
    applied: dict[tuple[str, str], AppliedSetting] = {}
    for name, gate in model.gates.items():
        places = {each: (place, value) for place, settings in stated.get(name, ()) for each, value in settings.items()}
        if places:
            gate, reached = copier.under(gate, {each: value for each, (_, value) in places.items()})
            for each in sorted(reached):
                applied[places[each][0], each] = AppliedSetting(places[each][0], each, places[each][1])
        copier.gates[name] = gate
    model = replace(
        model,
        components=copier.components,
        gates=copier.gates,
        settings=tuple(applied.values()),
        stand_ins=copier.stand_ins,
        copies={copy: name for copy, name in copier.copies.items() if not is_hidden(name)},
    )
    return replace(model, warnings=(*model.warnings, *_lost_couplings(model)))


def _lost_couplings(model: Model) -> Iterator[str]:
    """A component that is set failed loses nothing by its couplings, so only the other settings are named."""
    lost = [
        each
        for each in model.settings
        if each.value is not True
        and any(len(model.shared[way.shared].members) > 1 for way in model.components[each.component].susceptibilities)
    ]
    if lost:
        yield (
            f"boundary conditions remove the couplings of {settings_in_words(lost)}: "
            "there, no common cause can fail such a component."
        )


def settings_in_words(settings: list[AppliedSetting]) -> str:
    """Each component, with the places that set it.

    >>> settings_in_words([AppliedSetting("fire", "P1", False), AppliedSetting("flood", "P1", False)])
    'P1 (set to false in fire and flood)'
    """
    places = defaultdict(list)
    for place, component, value in settings:
        places[component, str(value).lower()].append(place)
    return listing((f"{name} (set to {word} in {listing(each, 3)})" for (name, word), each in places.items()), 4)
