"""A resolved model as an Open-PSA file, in the part of the format that SCRAM 0.16 reads."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from gdm.formats.identifiers import Identifiers, xml_text
from gdm.formats.openpsa.definitions import END_STATE, FREQUENCY, NAME, TOP
from gdm.model.independent import IndependentTree, Key, Logic, Part
from gdm.model.logic import is_hidden
from gdm.model.resolved import AccidentSequence, Model

NOTICE = (
    "Written by gdm export. All basic events are independent: each dependence is a shared event in the tree, so do "
    "not add CCF groups. Setting an event or gate to true here is an outage, not an observed failure: it does not "
    "raise the probability of the conditions that the component shares, so the result can be far too low for an "
    "actual failure. Use gdm assess for that. Uncertain values stand at their means."
)
_Notes = Mapping[str, str | None]
_IDENTIFIER = r"[A-Za-z_][A-Za-z0-9_]*(-[A-Za-z0-9_]+)*"


def write_openpsa(model: Model, labels: Mapping[str, str]) -> tuple[str, dict[str, str]]:
    """The text of the file for a model's tops and sequences, and the identifiers of the names that had to change.

    `labels` are those of gates and components.
    """
    writer = _Writer(model, labels)
    indent(root := writer.document())
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n', writer.identifiers.changed


def _define(
    parent: Element, kind: str, identifier: str, name: str = "", label: str = "", notes: _Notes | None = None
) -> Element:
    element = SubElement(parent, f"define-{kind}", name=identifier)
    _describe(element, label, {NAME: name if name != identifier else None, **(notes or {})})
    return element


def _describe(element: Element, label: str, notes: _Notes) -> None:
    if label.strip():
        SubElement(element, "label").text = xml_text(" ".join(label.split()))
    if given := {name: value for name, value in notes.items() if value}:
        holder = SubElement(element, "attributes")
        for name, value in given.items():
            SubElement(holder, "attribute", name=name, value=xml_text(value))


class _Writer:
    def __init__(self, model: Model, labels: Mapping[str, str]) -> None:
        self.model, self.labels = model, labels
        self.tree = IndependentTree(model, [*model.tops, *(branch.gate for branch in model.sequences)])
        keys = [key for key in (*self.tree.gates, *self.tree.events) if isinstance(key, Part) or not is_hidden(key)]
        self.identifiers = Identifiers((key for key in keys if isinstance(key, str)), _IDENTIFIER)
        self.ids = {
            key: self.identifiers.new(key.stem) if isinstance(key, Part) else self.identifiers.of[key] for key in keys
        }
        self.tops = {top: position for position, top in enumerate(model.tops)}

    def document(self) -> Element:
        title = Identifiers([], _IDENTIFIER).new(self.model.name)
        root = Element("opsa-mef", name=title)
        _describe(root, NOTICE, {NAME: self.model.name if self.model.name != title else None})
        self._event_trees(root)
        fault_tree = SubElement(root, "define-fault-tree", name=title)
        self._roots(fault_tree)
        downward = reversed(self.tree.gates)
        for key in sorted(downward, key=self._rank):
            if key in self.ids:
                self._formula(self._node(fault_tree, "gate", key), self.tree.gates[key])
        data = SubElement(root, "model-data")
        for key, probability in self.tree.events.items():
            SubElement(self._node(data, "basic-event", key), "float", value=repr(float(probability)))
        return root

    def _rank(self, key: Key) -> tuple[int, int]:
        """Tops come first, in their order; then the plant's gates, its components, and their parts."""
        if isinstance(key, Part):
            return 3, key.serial
        return (0, self.tops[key]) if key in self.tops else (1 + (key in self.model.components), 0)

    def _node(self, parent: Element, kind: str, key: Key) -> Element:
        if isinstance(key, Part):
            return _define(parent, kind, self.ids[key], label=key.label)
        marks = {TOP: "true"} if key in self.tops else {}
        return _define(parent, kind, self.ids[key], key, self.labels.get(key, ""), marks)

    def _roots(self, fault_tree: Element) -> None:
        """Other programs solve the gates that feed no other, so a top that is not one gets one above it."""
        used = {name for key, gate in self.tree.gates.items() if key in self.ids for name in gate.inputs}
        for top in self.model.tops:
            if top in used or top in self.tree.events:
                identifier = self.identifiers.new(f"top_{self.ids[top]}")
                self._input(_define(fault_tree, "gate", identifier, label=f"The same as {top}"), top)

    def _input(self, parent: Element, key: Key) -> None:
        if key in self.ids:
            SubElement(parent, "gate" if key in self.tree.gates else "basic-event", name=self.ids[key])
        else:  # the success of a system in a sequence
            self._input(SubElement(parent, "not"), self.tree.gates[key].inputs[0])

    def _formula(self, parent: Element, gate: Logic) -> None:
        kind, inputs, least = gate
        if kind == "atleast" and least in (1, len(inputs)):
            kind = "or" if least == 1 else "and"
        if not inputs:
            SubElement(parent, "constant", value="true" if kind == "and" else "false")
        elif kind == "xor":
            self._parity(parent, inputs)
        else:
            if kind == "not" or len(inputs) > 1:
                parent = SubElement(parent, kind, {"min": str(least)} if kind == "atleast" else {})
            for key in inputs:
                self._input(parent, key)

    def _parity(self, parent: Element, inputs: Sequence[Key]) -> None:
        """An exclusive or as a balanced tree of pairs."""
        halves = [(parent, inputs)]
        for holder, part in halves:
            if len(part) == 1:
                self._input(holder, part[0])
            else:
                pair = SubElement(holder, "xor")
                halves += [(pair, part[: len(part) // 2]), (pair, part[len(part) // 2 :])]

    def _event_trees(self, root: Element) -> None:
        """For each initiator, one fork with a path for each sequence."""
        trees: dict[str, list[AccidentSequence]] = defaultdict(list)
        for branch in self.model.sequences:
            trees[branch.initiator].append(branch)
        titles = Identifiers(trees, _IDENTIFIER).of
        ends = Identifiers([], _IDENTIFIER)  # the sequences of all trees have one name space
        for initiator, branches in trees.items():
            title, frequency = titles[initiator], branches[0].frequency
            notes = {FREQUENCY: None if frequency is None else repr(float(frequency))}
            _define(root, "initiating-event", title, initiator, notes=notes).set("event-tree", title)
            tree = _define(root, "event-tree", title)
            _define(tree, "functional-event", "outcome")
            fork = Element("fork", {"functional-event": "outcome"})
            for branch in branches:
                identifier = ends.new(branch.name)
                _define(tree, "sequence", identifier, branch.name, notes={END_STATE: branch.end_state})
                path = SubElement(fork, "path", state=identifier)
                for key in self.tree.gates[branch.gate].inputs:
                    self._input(SubElement(path, "collect-formula"), key)
                SubElement(path, "sequence", name=identifier)
            SubElement(tree, "initial-state").append(fork)
