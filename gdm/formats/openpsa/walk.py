"""The walk through an event tree, which follows its instructions to find what each path collects."""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

from gdm.errors import InputError, LimitError
from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import Expressions, Situation
from gdm.formats.openpsa.formulas import Formulas, GateData
from gdm.formats.openpsa.grammar import EVENTS, truth

MOST_STEPS = 300_000
"""Instructions followed and gates looked at in all the event trees of a model. Links can multiply them without end."""

Literal = tuple[str, bool]
"""A gate or component, and whether it has failed."""
Houses = frozenset[Literal]
"""The house events that a path has changed."""


class Path(NamedTuple):
    """What a walk has collected."""

    literals: tuple[Literal, ...] = ()
    weight: float | None = None
    """The product of its expressions, if it has any."""
    houses: Houses = frozenset()
    states: Mapping[str, str] = {}
    functional_event: Definition | None = None
    """That of the last fork."""
    sequence: Definition | None = None


class _Step(NamedTuple):
    """An instruction, in a linked list of those still to follow."""

    element: Element
    tree: str
    entered: frozenset[Definition]
    """The rules, branches and trees that lead here."""
    rest: "_Step | None"


class Walker:
    """Walks the event trees of one model."""

    def __init__(self, definitions: Definitions, formulas: Formulas, expressions: Expressions) -> None:
        self.definitions, self.formulas, self.expressions = definitions, formulas, expressions
        self.draft = formulas.draft
        self.visited: set[Definition] = set()
        self._steps = 0.0
        self._literals: dict[Element, list[Literal]] = {}
        self._variants: dict[Houses, dict[str, str]] = {}
        self._named: dict[tuple[str, Houses], str] = {}
        self._houses: dict[str, frozenset[str]] = {}
        """The house events below each gate that has been looked at."""
        self._meanings: dict[str, tuple[str, Houses]] = {}
        """For each variant, its gate and the changed house events that bear on it."""

    def spend(self, steps: float, place: Element) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            raise LimitError(
                f"{place.file}:{place.line}: the event trees take more than the limit of {MOST_STEPS:,} steps to walk."
                "\n  Import fewer initiating events at a time."
            )

    def paths(self, initiator: Definition, tree: Definition) -> Iterator[Path]:
        """Every path from the initial state to a sequence that is linked to no other tree."""
        waiting = [(self._enter(tree, _Step(initiator.element, "", frozenset(), None)), Path())]
        while waiting:
            step, path = waiting.pop()
            if step is None:
                yield path
                continue
            self.spend(1 + (len(path.literals) + len(step.entered) + len(path.houses)) / 50, step.element)
            if step.element.tag == "fork":
                waiting += reversed(list(self._fork(step, path)))
            else:
                waiting.append(self._follow(step, path, Situation(initiator.element.name, path.states)))

    def _fork(self, step: _Step, path: Path) -> Iterator[tuple[_Step | None, Path]]:
        fork, name = step.element, step.element["functional-event"]
        event = self.definitions.find("functional-event", name, fork, step.tree)
        if len({way["state"] for way in fork.children}) < len(fork.children):
            self.draft.problems.append(fork.problem(f"two paths of {name} have one state.", "Rename one of them."))
        for way in fork.children:
            states = {**path.states, name: way["state"]}
            yield self._before(way.children, step), path._replace(states=states, functional_event=event)

    def _follow(self, step: _Step, path: Path, situation: Situation) -> tuple[_Step | None, Path]:
        element = step.element
        match element.tag:
            case "block":
                return self._before(element.children, step), path
            case "if":
                holds = self._value(element.children[0], situation)
                return self._before(element.children[1:2] if holds else element.children[2:], step), path
            case "collect-formula":
                return step.rest, path._replace(literals=(*path.literals, *self._collect(step, path)))
            case "collect-expression":
                factor = self._value(element.children[0], situation)
                return step.rest, path._replace(weight=factor if path.weight is None else path.weight * factor)
            case "set-house-event":
                return step.rest, path._replace(houses=self._set(element, path.houses))
        target = self._target(step)
        if element.tag == "event-tree":
            if path.sequence is None or step.rest:
                message = f"the link to {element.name} is not the last instruction of a sequence."
                raise InputError(element.problem(message, "Move it to the end of a <define-sequence>."))
            path = path._replace(sequence=None, states={})
        elif element.tag == "sequence":
            path = path._replace(sequence=target, functional_event=None)
        return self._enter(target, step), path

    def _target(self, step: _Step) -> Definition:
        """The rule, branch, sequence or tree that an instruction names. A sequence may be another tree's."""
        element = step.element
        found = self.definitions.lookup(element.tag, element.name, step.tree)
        if found is None and element.tag == "sequence":
            others = [each for each in self.definitions.of_kind["sequence"] if each.element.name == element.name]
            self.spend(len(self.definitions.of_kind["sequence"]) / 50, element)
            found = others[0] if len(others) == 1 else None
        if found is None:
            raise InputError(self.definitions.missing(element.tag, element.name, element, step.tree))
        return found

    def _enter(self, target: Definition, step: _Step) -> _Step | None:
        if target in step.entered:
            message = f"{target.element.name} leads back to itself."
            raise InputError(step.element.problem(message, "Remove one link of the cycle."))
        self.visited.add(target)
        body, tree = target.element.content, step.tree
        if target.kind == "event-tree":
            body = next(part for part in body if part.tag == "initial-state").children
            tree = f"{target.element.name}."
        return self._before(body, step._replace(tree=tree, entered=step.entered | {target}))

    def _before(self, elements: Sequence[Element], step: _Step) -> _Step | None:
        """The instructions that take the place of a step."""
        self.spend(len(elements) / 2, step.element)
        rest = step.rest
        for element in reversed(elements):
            rest = _Step(element, step.tree, step.entered, rest)
        return rest

    def _value(self, expression: Element, situation: Situation) -> float:
        self.spend(len(expression.ascent()), expression)
        quantity = self.expressions.quantity(expression, "", situation)
        return float(self.expressions.written(quantity, "the event tree's expressions", expression, ()))

    def _set(self, instruction: Element, houses: Houses) -> Houses:
        house = self.definitions.find("house-event", instruction.name, instruction)
        if house is None:
            return houses
        value = truth(instruction.children[0])
        others = houses - {(house.name, not value)}
        return (
            others if value == self.draft.section("gates")[house.name]["constant"] else others | {(house.name, value)}
        )

    def _collect(self, step: _Step, path: Path) -> list[Literal]:
        """A collected formula as failures and successes. A gate without a label takes its functional event's."""
        instruction = step.element
        if instruction not in self._literals:
            formula = instruction.children[0]
            parts = formula.children if formula.tag == "and" else [formula]
            self._literals[instruction] = literals = [self._literal(part, step.tree.rstrip(".")) for part in parts]
            gate = self.draft.section("gates").get(literals[0][0])
            if gate and len(literals) == 1 and path.functional_event and path.functional_event.element.label:
                gate.setdefault("label", path.functional_event.element.label)
        return [(self._variant(name, path.houses, instruction), failed) for name, failed in self._literals[instruction]]

    def _literal(self, formula: Element, owner: str) -> Literal:
        failed = True
        while formula.tag == "not":
            formula, failed = formula.children[0], not failed
        if formula.tag in EVENTS:
            return self.formulas.event(formula, ""), failed
        return self.formulas.add(self.formulas.gate(formula, owner, ""), owner, formula), failed

    def _variant(self, top: str, houses: Houses, place: Element) -> str:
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
                inputs = _inputs(gates[name])
                self.spend(0.2 + len(inputs) / 20, place)
                waiting += [each for each in inputs if each not in opened]
            else:
                yield waiting.pop()

    def _bearing(self, top: str, houses: Houses, place: Element) -> Houses:
        """Those of the house events that a gate depends on."""
        gates = self.draft.section("gates")
        for name in self._below(top, self._houses, place) if houses else ():
            own = frozenset([name] if "constant" in gates[name] else [])
            self._houses[name] = own.union(*(self._houses.get(each, ()) for each in _inputs(gates[name])))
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

    def as_boundary_conditions(self, literals: list[Literal], place: Element) -> tuple[list[Literal], dict[str, bool]]:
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


_LISTS = ("and", "or", "xor", "of")


def _inputs(gate: GateData) -> list[str]:
    return [gate["not"]] if "not" in gate else next((gate[key] for key in _LISTS if key in gate), [])
