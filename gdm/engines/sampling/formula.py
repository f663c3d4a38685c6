"""A root of a circuit as `and` and `or` gates over variables that fail or work: its negation normal form."""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from gdm.engines.core.arrays import Floats, Ints, chance
from gdm.engines.core.circuit import Circuit
from gdm.engines.core.gates import Connective

MOST_PARTS = 40_000
"""Searching a formula of this size for routes takes about half a minute."""


class Part(NamedTuple):
    """A leaf has its variable as its only input. A `step` is an `or` within the expansion of a vote or a parity."""

    kind: Literal["fails", "works", "and", "or", "step"]
    inputs: tuple[int, ...]


class Formula:
    """Each part stands after its inputs, and the last is the root. There are none if they would be too many.

    Its *elementary events* are independent: the conditions, then each variable's leak, then each link's trial.
    """

    def __init__(self, circuit: Circuit, root: int, most_parts: int | None = None) -> None:
        self.circuit = circuit
        self.parts: list[Part] = []
        uses, wanted = _uses(circuit, root)
        self.repeated = np.array([uses[variable] > 1 for variable in range(circuit.size)], bool)
        """For each variable, whether more than one path leads to it."""
        self.coherent = all(wanted[variable] <= {True} for variable in range(circuit.size))
        """Whether no condition can make the root less likely."""
        order = np.argsort(circuit.variables.owner, kind="stable")
        self.links: list[Ints] = np.split(
            order, np.searchsorted(circuit.variables.owner[order], range(1, circuit.size))
        )
        """Of each variable."""
        self._known: dict[tuple[int, bool], int] = {}
        if sum(_size(gate) * len(wanted[node]) for node, gate in circuit.gates.items()) > (most_parts or MOST_PARTS):
            return
        for node in (*range(circuit.size), *circuit.gates):
            for fails in sorted(wanted[node]):
                leaf = Part("fails" if fails else "works", (node,))
                gate = circuit.gates.get(node)
                self._known[node, fails] = self._gate(gate, fails) if gate else self._add(*leaf)
        self._add("or", (self._known[root, True],))

    def probabilities(self) -> tuple[Floats, Floats]:
        """The probability that each elementary event occurs, and that it does not, as (event, row)."""
        hazards = np.vstack([self.circuit.variables.leak, self.circuit.variables.link])
        return np.vstack([self.circuit.present, chance(hazards)]), np.vstack([self.circuit.absent, np.exp(-hazards)])

    def events(self, variable: int) -> tuple[int, Ints, Ints]:
        """The elementary events of a variable: its leak, its conditions, and the trial under each condition."""
        first, links = len(self.circuit.present), self.links[variable]
        return first + variable, self.circuit.variables.condition[links], first + self.circuit.size + links

    def _add(self, kind: Literal["fails", "works", "and", "or", "step"], inputs: tuple[int, ...]) -> int:
        self.parts.append(Part(kind, inputs))
        return len(self.parts) - 1

    def _gate(self, gate: Connective, fails: bool) -> int:
        if gate.kind == "xor":
            return self._parity(gate.inputs, odd=fails != bool(gate.least))
        inputs = tuple(self._known[each, fails] for each in gate.inputs)
        if gate.kind == "atleast":
            return self._vote(inputs, gate.least if fails else len(inputs) - gate.least + 1)
        return self._add("and" if (gate.kind == "and") == fails else "or", inputs)

    def _vote(self, inputs: tuple[int, ...], least: int) -> int:
        at_least: dict[int, int] = {}
        for seen, part in enumerate(inputs, 1):
            for count in range(min(seen, least), max(least - (len(inputs) - seen), 1) - 1, -1):
                with_it = self._add("and", (at_least[count - 1], part)) if count > 1 else part
                at_least[count] = self._add("step", (at_least[count], with_it)) if count in at_least else with_it
        return at_least[least]

    def _parity(self, inputs: tuple[int, ...], odd: bool) -> int:
        if len(inputs) == 1:
            return self._known[inputs[0], odd]
        so_far = {state: self._known[inputs[0], state] for state in (False, True)}
        for node in inputs[1:]:
            ways = {(a, b): self._add("and", (so_far[a], self._known[node, b])) for a in so_far for b in so_far}
            so_far = {state: self._add("step", (ways[False, state], ways[True, not state])) for state in so_far}
        return so_far[odd]


def _uses(circuit: Circuit, root: int) -> tuple[dict[int, int], dict[int, set[bool]]]:
    """For each node: the paths from the root to it, counted up to 2, and whether it is needed failed or working."""
    uses, wanted = defaultdict(int, {root: 1}), defaultdict(set, {root: {True}})
    for node, gate in reversed(circuit.gates.items()):
        states = wanted[node]
        if gate.kind == "xor" and states:
            states = {state != bool(gate.least) for state in states} if len(gate.inputs) == 1 else {False, True}
        for each in gate.inputs:
            uses[each] = min(uses[each] + uses[node], 2)
            wanted[each] |= states
    return uses, wanted


def _size(gate: Connective) -> int:
    if gate.kind == "atleast":
        return 2 * gate.least * (len(gate.inputs) - gate.least + 1)
    return len(gate.inputs) * (6 if gate.kind == "xor" and len(gate.inputs) > 1 else 1)
