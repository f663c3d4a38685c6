"""The walk through an event tree, which follows its instructions to find what each path collects."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gdm.errors import InputError, LimitError
from gdm.formats.openpsa.changes import Changes, Setters
from gdm.formats.openpsa.definitions import Definition, Definitions
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import Expressions, Situation
from gdm.formats.openpsa.formulas import Formulas
from gdm.formats.openpsa.grammar import EVENTS, INSTRUCTIONS, SETTERS
from gdm.formats.openpsa.variants import Literal, Variants

MOST_STEPS = 300_000
"""Instructions followed and gates looked at in all the event trees of a model. Links can multiply them without end."""


class _Collected(NamedTuple):
    """A formula or an expression, with what held where it was collected."""

    instruction: Element
    changes: Changes
    situation: Situation
    value: tuple[Literal, ...] | float


class Path(NamedTuple):
    """What a walk has collected."""

    collected: tuple[_Collected, ...] = ()
    phases: tuple[str, ...] = ()
    """The events that say which phase of each alignment it is in."""
    changes: Changes = Changes()
    states: Mapping[str, str] = {}
    functional_event: Definition | None = None
    """That of the last fork."""
    sequence: Definition | None = None

    @property
    def literals(self) -> tuple[Literal, ...]:
        own = (literal for each in self.collected if isinstance(each.value, tuple) for literal in each.value)
        return (*((name, True) for name in self.phases), *own)

    @property
    def weight(self) -> float | None:
        """The product of its expressions, if it has any."""
        factors = [each.value for each in self.collected if isinstance(each.value, float)]
        return math.prod(factors) if factors else None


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
        self.setters = Setters(formulas, expressions, self.spend)
        self.variants = Variants(self.draft, self.spend, self.setters.settable)

    def spend(self, steps: float, place: Element) -> None:
        self._steps += steps
        if self._steps > MOST_STEPS:
            raise LimitError(
                f"{place.file}:{place.line}: the event trees take more than the limit of {MOST_STEPS:,} steps to walk."
                "\n  Import fewer initiating events at a time."
            )

    def paths(self, initiator: Definition, tree: Definition, names: frozenset[str], start: Path) -> Iterator[Path]:
        """Every path from the initial state to a sequence that is linked to no other tree.

        `names` are those of the initiator and its groups. `start` has what its phases have set.
        """
        first = _Step(initiator.element, "", frozenset(), None)
        own = [each for each in initiator.element.content if each.tag in INSTRUCTIONS]
        return self._walk(self._before(own, first._replace(rest=self._enter(tree, first))), start, names)

    def through(self, holder: Element, start: Path, names: frozenset[str]) -> Path:
        """A path after the instructions inside an element, which has no fork."""
        if link := next((each for each in holder.ascent() if each.tag == "event-tree"), None):
            raise InputError(link.problem("a phase cannot lead to an event tree.", "Move the link to a sequence."))
        return next(self._walk(self._before(holder.content, _Step(holder, "", frozenset(), None)), start, names))

    def _walk(self, first: _Step | None, start: Path, names: frozenset[str]) -> Iterator[Path]:
        waiting = [(first, start)]
        while waiting:
            step, path = waiting.pop()
            if step is None:
                yield path
                continue
            self.spend(1 + (len(path.collected) + len(step.entered) + len(path.changes.events)) / 50, step.element)
            if step.element.tag == "fork":
                waiting += reversed(list(self._fork(step, path)))
            else:
                waiting.append(self._follow(step, path, Situation(names, path.states)))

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
                holds = self._value(element.children[0], path.changes, situation)
                return self._before(element.children[1:2] if holds else element.children[2:], step), path
            case "collect-formula" | "collect-expression":
                if element.tag == "collect-formula" and element not in self._literals:
                    self._read(step, path)
                collected = self._collect(element, path.changes, situation)
                return step.rest, path._replace(collected=(*path.collected, collected))
            case tag if tag in SETTERS:
                return step.rest, self._set(element, path, situation)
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

    def _value(self, expression: Element, changes: Changes, situation: Situation) -> float:
        self.spend(len(expression.ascent()), expression)
        quantity = self.setters.expressions(changes, expression).quantity(expression, "", situation)
        return float(self.expressions.written(quantity, "the event tree's expressions", expression, ()))

    def _set(self, instruction: Element, path: Path, situation: Situation) -> Path:
        """Forward, it holds for what is still to be collected; backward, for what has been."""
        change, direction = self.setters.change(instruction, path.changes, situation), instruction["direction"]
        if direction in ("backward", "both"):
            self.spend(len(path.collected), instruction)
            again = (self._collect(each.instruction, change(each.changes), each.situation) for each in path.collected)
            path = path._replace(collected=tuple(again))
        return path if direction == "backward" else path._replace(changes=change(path.changes))

    def _collect(self, instruction: Element, changes: Changes, situation: Situation) -> _Collected:
        if instruction.tag == "collect-expression":
            return _Collected(instruction, changes, situation, self._value(instruction.children[0], changes, situation))
        literals = tuple(
            (self.under(name, changes, instruction), failed) for name, failed in self._literals[instruction]
        )
        return _Collected(instruction, changes, situation, literals)

    def under(self, name: str, changes: Changes, place: Element) -> str:
        """The name of a gate or component under some changes."""
        return self.variants.of(name, self.setters.settings(changes, place), place)

    def _read(self, step: _Step, path: Path) -> None:
        """Note a collected formula as failures and successes. A gate without a label takes its functional event's."""
        formula = step.element.children[0]
        parts = formula.children if formula.tag == "and" else [formula]
        self._literals[step.element] = literals = [
            self._literal(part, step.tree.rstrip(".") or "formula") for part in parts
        ]
        gate = self.draft.section("gates").get(literals[0][0])
        if gate and len(literals) == 1 and path.functional_event and path.functional_event.element.label:
            gate.setdefault("label", path.functional_event.element.label)

    def _literal(self, formula: Element, owner: str) -> Literal:
        failed = True
        while formula.tag == "not":
            formula, failed = formula.children[0], not failed
        if formula.tag in EVENTS:
            return self.formulas.event(formula, ""), failed
        return self.formulas.add(self.formulas.gate(formula, owner, ""), owner, formula), failed
