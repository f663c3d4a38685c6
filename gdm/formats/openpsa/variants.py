"""The names of gates under the changes that a walk through an event tree has made to house events and basic events."""

from collections.abc import Callable, Container, Iterable, Iterator

from gdm.formats.draft import Draft
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.formulas import inputs_of

Literal = tuple[str, bool]
"""A gate or component, and whether it has failed."""
Houses = frozenset[tuple[str, bool | float]]
"""The house events that a path has changed, and the basic events to which it has given another probability."""


class Variants:
    """Adds variants to a draft. `spend` is told of the work, and `settable` are the basic events that can change."""

    def __init__(self, draft: Draft, spend: Callable[[float, Element], None], settable: Iterable[str]) -> None:
        self.draft, self.spend = draft, spend
        self._variants: dict[Houses, dict[str, str]] = {}
        self._named: dict[tuple[str, Houses], str] = {}
        self._houses = {name: frozenset([name]) for name in settable}
        """What can be changed below each gate that has been looked at."""
        self._meanings: dict[str, tuple[str, Houses]] = {}
        """For each variant, its gate and the changes that bear on it."""

    def of(self, top: str, houses: Houses, place: Element) -> str:
        """The name for `top` with these house events changed. Each gate below it that they bear on gets a name too.

        Users ask for those names with --top, so the order in which they are numbered must not change.
        """
        if not houses:
            return top
        if houses not in self._variants:
            self._variants[houses] = {name: self._name(name, houses, place) for name, _ in sorted(houses)}
        variants = self._variants[houses]
        for name in self._below(top, variants, place):
            variants[name] = self._name(name, houses, place)
        return variants.get(top, top)

    def _below(self, top: str, done: Container[str], place: Element) -> Iterator[str]:
        """The gates from `top` down, each after its inputs. The caller adds each to `done`."""
        gates = self.draft.section("gates")
        opened, waiting = set(), [top]
        while waiting:
            name = waiting[-1]
            if name in done or name not in gates:
                waiting.pop()
            elif name not in opened:
                opened.add(name)
                inputs = inputs_of(gates[name])
                self.spend(0.2 + len(inputs) / 20, place)
                waiting += [each for each in inputs if each not in opened]
            else:
                yield waiting.pop()

    def _bearing(self, top: str, houses: Houses, place: Element) -> Houses:
        """The house events that a gate depends on, of those given."""
        gates = self.draft.section("gates")
        for name in self._below(top, self._houses, place) if houses else ():
            own = frozenset([name] if "constant" in gates[name] else [])
            self._houses[name] = own.union(*(self._houses.get(each, ()) for each in inputs_of(gates[name])))
        return frozenset(house for house in houses if house[0] in self._houses.get(top, ()))

    def _name(self, gate: str, houses: Houses, place: Element) -> str:
        if not (houses := self._bearing(gate, houses, place)):
            return gate
        if (gate, houses) not in self._named:
            self.spend(1, place)
            self._named[gate, houses] = name = self.draft.new_name(gate, numbered=True)
            self._meanings[name] = gate, houses
            self.draft.add("variants", name, {"of": gate, "set": dict(sorted(houses))}, place)
        return self._named[gate, houses]

    def as_boundary_conditions(
        self, literals: list[Literal], place: Element
    ) -> tuple[list[Literal], dict[str, bool | float]]:
        """The literals on the gates themselves, with the settings that hold for them all.

        Where a path changes a house event between two formulas that depend on it, no such settings exist. The
        literals then stay on the variants.
        """
        meanings = [self._meanings.get(name, (name, Houses())) for name, _ in literals]
        houses = Houses().union(*(own for _, own in meanings))
        if any(self._bearing(gate, houses, place) != own for gate, own in meanings):
            return literals, {}
        plain = [(gate, failed) for (gate, _), (_, failed) in zip(meanings, literals, strict=True)]
        return plain, dict(sorted(houses))
