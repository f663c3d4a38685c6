"""What the instructions `set-house-event`, `set-gate`, `set-basic-event` and `set-parameter` do.

All become boundary conditions. A gate that is set gets a house event for each instruction, which switches it to that
formula. A parameter that is set gives a new probability to each basic event that depends on it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import Expressions, Situation
from gdm.formats.openpsa.formulas import Formulas, GateData, formula_of
from gdm.formats.openpsa.grammar import SETTERS, truth
from gdm.formats.openpsa.quantities import Quantity
from gdm.formats.openpsa.variants import Houses

_HOLDERS = ("event-tree", "rule", "initiating-event", "alignment", "mission")


class Changes(NamedTuple):
    """What has been set at some point of a walk."""

    events: Houses = frozenset()
    parameters: frozenset[tuple[Definition, Quantity]] = frozenset()


class Setters:
    """Follows those instructions for one model. `spend` is told of the work."""

    def __init__(self, formulas: Formulas, expressions: Expressions, spend: Callable[[float, Element], None]) -> None:
        self._formulas, self._expressions, self._spend = formulas, expressions, spend
        self._definitions, self._draft = formulas.definitions, formulas.draft
        self._switches: dict[Element, dict[str, bool]] = {}
        self._known: dict[object, tuple[Expressions, dict[str, float]]] = {frozenset(): (expressions, {})}
        found = _instructions(self._definitions)
        self._add_switches(found["set-gate"])
        self._dependent = list(self._with_parameters()) if found["set-parameter"] else []
        self.settable = {each.name for each in self._dependent if each.kind == "basic-event"}
        self.settable.update(formulas.event(each, "", "basic-event") for each in found["set-basic-event"])

    def expressions(self, changes: Changes, place: Element) -> Expressions:
        """The model's expressions as they are under the changes."""
        return self._under(changes, place)[0]

    def settings(self, changes: Changes, place: Element) -> Houses:
        """The boundary conditions that the changes come to."""
        following = self._under(changes, place)[1]
        return frozenset((following | dict(changes.events)).items()) if following else changes.events

    def change(self, instruction: Element, now: Changes, situation: Situation) -> Callable[[Changes], Changes]:
        """What an instruction makes of any earlier changes. Its expression is evaluated under those of `now`."""
        kind, value = instruction.tag.removeprefix("set-"), instruction.children[0]
        if (target := self._definitions.find(kind, instruction.name, instruction)) is None:
            return lambda changes: changes
        expressions = self.expressions(now, instruction)
        if kind == "parameter":
            quantity = expressions.raw(value, "", situation)
            return lambda old: old._replace(parameters=frozenset((dict(old.parameters) | {target: quantity}).items()))
        new: Mapping[str, bool | float]
        if kind == "basic-event":
            new = {target.name: self._probability(expressions.quantity(value, "", situation), target, instruction)}
        else:
            new = self._switches[instruction] if kind == "gate" else {target.name: truth(value)}
        gates = self._draft.section("gates")
        usual = {name for name in new if name in gates and gates[name].get("constant") == new[name]}
        return lambda old: old._replace(
            events=frozenset(pair for pair in {**dict(old.events), **new}.items() if pair[0] not in usual)
        )

    def _probability(self, quantity: Quantity, event: Definition, place: Element) -> float:
        if not 0 <= quantity.mean <= 1:
            message = f"{event.name} is set to {quantity.mean:g}, which is not a probability."
            self._draft.problems.append(place.problem(message, "It must lie between 0 and 1."))
        return float(self._expressions.written(quantity, f"{event.name} where it is set", place, ()))

    def _with_parameters(self) -> Iterator[Definition]:
        for kind in ("basic-event", "CCF-group"):
            for each in self._definitions.of_kind[kind]:
                if any(element.tag == "parameter" for element in each.element.ascent()):
                    yield each

    def _under(self, changes: Changes, place: Element) -> tuple[Expressions, dict[str, float]]:
        """The expressions under the parameters that are set, and the basic events that get other probabilities."""
        if changes.parameters not in self._known:
            self._spend(len(self._dependent) + len(self._definitions.of_kind["parameter"]), place)
            changed, following = self._expressions.given(dict(changes.parameters)), {}
            for each in self._dependent:
                holders = [part for part in each.element.ascent() if part.tag in ("distribution", "factor")]
                for value in [part.children[0] for part in holders] or each.element.content:
                    old, new = (one.quantity(value, each.scope.path) for one in (self._expressions, changed))
                    if old.mean != new.mean and holders:
                        message = f"a parameter that is set here changes the CCF group {each.name}."
                        self._draft.problems.append(place.problem(message, "Give the group a parameter of its own."))
                    elif old.mean != new.mean:
                        following[each.name] = self._probability(new, each, place)
            self._known[changes.parameters] = changed, following
        return self._known[changes.parameters]

    def _add_switches(self, instructions: list[Element]) -> None:
        setting: dict[str, list[Element]] = defaultdict(list)
        for each in instructions:
            if gate := self._definitions.find("gate", each.name, each):
                setting[gate.name].append(each)
        for name, own in setting.items():
            entry, place = self._draft.section("gates")[name], own[0]

            def add(gate: GateData, name: str = name, place: Element = place) -> str:
                return self._formulas.add(gate, name, place)

            usual, switches = add(formula_of(entry)), [add({"constant": False}) for _ in own]
            ways = [add({"and": [usual, *(self._draft.negation(each, place) for each in switches)]})]
            for instruction, switch in zip(own, switches, strict=True):
                with self._formulas.reading(name, usual):
                    formula = add(self._formulas.gate(instruction.children[0], name, ""))
                ways.append(add({"and": [switch, formula]}))
                self._switches[instruction] = {each: each == switch for each in switches}
            entry["or"] = ways


def _instructions(definitions: Definitions) -> dict[str, list[Element]]:
    """Every instruction of the model that sets something, by its tag and in the order of the files."""
    found: dict[str, list[Element]] = defaultdict(list)
    waiting = [each.element for kind in _HOLDERS for each in definitions.of_kind[kind]]
    for element in waiting:
        if element.tag in SETTERS:
            found[element.tag].append(element)
        elif not element.tag.startswith("collect"):
            waiting += element.children
    return found
