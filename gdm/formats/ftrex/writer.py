"""A resolved model as an FTREX input file, which CAFTA can import."""

import textwrap
from collections.abc import Iterator, Sequence

from gdm.formats.identifiers import Identifiers
from gdm.model.independent import independent_model
from gdm.model.logic import is_hidden
from gdm.model.resolved import LogicGate, Model
from gdm.model.targets import end_states_of

_LONGEST = 32
"""Characters in a name, as the first line of the file declares."""
_IDENTIFIER = rf"(?!\d+$)[A-Za-z0-9_][A-Za-z0-9_./-]{{0,{_LONGEST - 1}}}"
_KEYWORDS = ("ENDTREE", "PROCESS", "IMPORT", "LIMIT", "MAXSIZE")
_WIDTH = 120


def write_ftrex(model: Model) -> tuple[str, dict[str, str]]:
    """The text of the file for a model's tops, end states and sequences, and the names that had to change."""
    writer = _Writer(independent_model(model, [*model.tops, *(each.gate for each in model.sequences)]))
    own = {*model.components, *model.gates}
    changed = {name: each for name, each in writer.identifiers.changed.items() if name in own}
    return "".join(f"{line}\n" for line in writer.lines()), changed | writer.targets


class _Writer:
    def __init__(self, model: Model) -> None:
        self.model = model
        names = [*model.tops, *model.components, *(name for name in model.gates if not is_hidden(name))]
        self.identifiers = Identifiers(names, _IDENTIFIER, _KEYWORDS, _LONGEST)
        self.targets: dict[str, str] = {}
        """The identifier of each sequence, end state and initiator that could not keep its name."""
        self._ids = dict(self.identifiers.of)
        self._gates: list[tuple[str, str, Sequence[str]]] = []
        self._values = {
            self._ids[name]: f"{float(unit.independent):.16E} {{}}" for name, unit in model.components.items()
        }
        self._constants: dict[bool, str] = {}
        self._ids |= {each.gate: self._target(each.path, f"{each.initiator}-{each.name}") for each in model.sequences}

    def lines(self) -> Iterator[str]:
        tops = self._event_trees()
        for name, gate in self.model.gates.items():
            if not is_hidden(name):
                self._add(self._ids[name], gate)
        for name in self.model.tops:
            tops.append(
                self._ids[name] if name in self.model.gates else self._new(f"top_{name}", "+", [self._ids[name]])
            )
        yield f"**CHAR{_LONGEST}"
        yield f"**FTITLE: {' '.join(self.model.name.split())}"
        for name, operator, inputs in reversed(self._gates):
            yield from _wrapped(name, operator, *inputs)
        yield "ENDTREE"
        yield from _wrapped("PROCESS", *tops)
        yield "IMPORT"
        yield from (f"  {line.format(name)}" for name, line in self._values.items())
        yield "*XEQ"

    def _target(self, name: str, stem: str) -> str:
        if (identifier := self.identifiers.new(stem)) != name:
            self.targets[name] = identifier
        return identifier

    def _event_trees(self) -> list[str]:
        """Each sequence is a gate with its initiator as a factor, and each end state the OR of its sequences."""
        starts = {}
        for each in self.model.sequences:
            if each.frequency is not None and each.initiator not in starts:
                starts[each.initiator] = name = self._target(each.initiator, each.initiator)
                self._values[name] = f"{float(each.frequency):.16E} {{}} I"
            inputs = [starts[each.initiator]] if each.initiator in starts else []
            inputs += map(self._literal, self.model.gates[each.gate].inputs)
            self._gates.append((self._ids[each.gate], "*", inputs or [self._constant(True)]))
        ends = []
        for name, target in end_states_of(self.model).items():
            ends.append(self._target(name, name))
            self._gates.append((ends[-1], "+", [self._ids[gate] for gate in target.gates]))
        return [*ends, *(self._ids[each.gate] for each in self.model.sequences)]

    def _literal(self, name: str) -> str:
        """The success of a system in a sequence has no gate of its own."""
        return self._ids[name] if name in self._ids else f"-{self._ids[self.model.gates[name].inputs[0]]}"

    def _constant(self, value: bool) -> str:
        if value not in self._constants:
            self._constants[value] = self.identifiers.new("ALWAYS" if value else "NEVER")
            self._values[self._constants[value]] = f"{value:.6E} {{}}"
        return self._constants[value]

    def _new(self, stem: str, operator: str, inputs: Sequence[str]) -> str:
        self._gates.append((name := self.identifiers.new(stem), operator, inputs))
        return name

    def _add(self, name: str, gate: LogicGate) -> None:
        kind, inputs = gate.kind, [self._ids[each] for each in gate.inputs] or [self._constant(gate.kind == "and")]
        if kind == "xor":  # the format has none
            odd = inputs[0]
            for each in inputs[1:]:
                halves = [self._new(f"{name}_half", "*", pair) for pair in ([odd, f"-{each}"], [f"-{odd}", each])]
                odd = self._new(f"{name}_odd", "+", halves)
            inputs = [odd]
        operator = str(gate.least) if kind == "atleast" else "*" if kind == "and" else "+"
        self._gates.append((name, operator, [f"-{inputs[0]}"] if kind == "not" else inputs))


def _wrapped(*words: str) -> list[str]:
    """A statement on as many lines as it needs. The further ones are indented."""
    return textwrap.wrap(
        " ".join(words), _WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
