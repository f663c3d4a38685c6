"""Boolean formulas as the gates of a plant.

A formula inside another becomes a gate of its own: "not G" for a negated name, else "G/1", "G/2", ... inside G.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from gdm.formats.draft import Draft
from gdm.formats.openpsa.definitions import Definitions, Scope
from gdm.formats.openpsa.elements import Element
from gdm.formats.openpsa.expressions import parse_count
from gdm.formats.openpsa.grammar import EVENTS, FORMULAS, truth

GateData = dict[str, Any]
_LISTS = ("and", "or", "xor", "of")


class Formulas:
    """Adds gates to a draft."""

    def __init__(self, definitions: Definitions, draft: Draft) -> None:
        self.definitions, self.draft = definitions, draft
        self.used: set[str] = set()
        """The gates and events that some formula refers to."""
        self._aliases: dict[str, str] = {}

    def gate(self, formula: Element, owner: str, scope: str) -> GateData:
        """The entry of a gate that has this formula. The formulas inside it are added to the draft."""
        names: dict[Element, str] = {}
        for element in formula.ascent()[:-1]:
            if element.tag in EVENTS:
                names[element] = self.event(element, scope)
            elif element.tag == "not":
                names[element] = self.draft.negation(names[element.children[0]], element)
            else:
                inputs = [names[child] for child in element.children]
                names[element] = self.add(self._connect(element, inputs, owner), owner, element)
        if formula.tag in EVENTS:
            return {"or": [self.event(formula, scope)]}
        return self._connect(formula, [names[child] for child in formula.children], owner)

    @contextmanager
    def reading(self, name: str, other: str) -> Iterator[None]:
        """Inside, a reference to one gate means another."""
        self._aliases = {name: other}
        try:
            yield
        finally:
            self._aliases = {}

    def event(self, reference: Element, scope: str, kind: str = "") -> str:
        """The name in the plant of a gate, basic event or house event. `kind` says which, if the element does not."""
        kind, name = kind or reference["type"] or reference.tag, reference.name
        found = self.definitions.lookup(kind, name, scope)
        if found is None:
            problem = self.definitions.missing(kind, name, reference, scope)
            if kind not in ("event", "basic-event") or self.definitions.lookup("event", name, scope) or not name:
                self.draft.problems.append(problem)
                return name
            found = self.definitions.define("basic-event", reference, Scope())  # the format needs no definition
            self.draft.taken.add(name)
            self.draft.undefined[name] = problem
        self.used.add(found.name)
        return self._aliases.get(found.name, found.name)

    def add(self, entry: GateData, owner: str, place: Element) -> str:
        """Add a gate that the files do not name."""
        name = self.draft.new_name(owner, numbered=True)
        self.draft.add("gates", name, entry, place)
        return name

    def _connect(self, formula: Element, inputs: list[str], owner: str) -> GateData:
        tag = formula.tag
        distinct = list(dict.fromkeys(inputs))
        if tag not in FORMULAS:
            self._refuse(formula, f"<{tag}> is a number, where a formula belongs.", "Put it in a basic event.")
        elif tag in ("xor", "iff", "atleast", "cardinality") and len(distinct) < len(inputs):
            self._refuse(formula, f"{owner}: <{tag}> has the same argument twice.", "List each argument once.")
        match tag:
            case "and" | "or":
                return {tag: distinct}
            case "not":
                return {"not": inputs[0]}
            case "nand" | "nor":
                return {"not": self.add({tag[1:]: distinct}, owner, formula)}
            case "imply":
                return {"or": list(dict.fromkeys((self.draft.negation(inputs[0], formula), inputs[1])))}
            case "iff" if len(inputs) % 2 == 0:  # a chain of equivalences is a parity
                return {"not": self.add({"xor": distinct}, owner, formula)}
            case "xor" | "iff":
                return {"xor": distinct}
            case "atleast" | "cardinality":
                return self._count(formula, distinct, owner)
        return {"constant": truth(formula)}

    def _count(self, formula: Element, inputs: list[str], owner: str) -> GateData:
        least = parse_count(formula, "min")
        most = parse_count(formula, "max") if formula.tag == "cardinality" else len(inputs)
        if least > min(most, len(formula.children)):
            message = f"{owner}: <{formula.tag}> can never hold: min is {least}, and at most {most} may be true."
            self._refuse(formula, message, "Lower min.")
        enough: GateData = {"atleast": least, "of": inputs} if least else {"constant": True}
        if most >= len(inputs):
            return enough
        too_many = self.add({"atleast": most + 1, "of": inputs}, owner, formula)
        if not least:
            return {"not": too_many}
        return {"and": [self.add(enough, owner, formula), self.draft.negation(too_many, formula)]}

    def _refuse(self, formula: Element, message: str, remedy: str) -> None:
        self.draft.problems.append(formula.problem(message, remedy))


def inputs_of(gate: GateData) -> list[str]:
    return [gate["not"]] if "not" in gate else next((gate[key] for key in _LISTS if key in gate), [])


def formula_of(gate: GateData) -> GateData:
    """Take the logic out of a gate's entry, which keeps only its words."""
    return {key: gate.pop(key) for key in (*_LISTS, "not", "atleast", "constant") if key in gate}
