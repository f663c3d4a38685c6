"""The nodes and tables of a model's Bayesian network. After O'Connor (2013), chapter 7."""

from collections.abc import Callable, Collection, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gdm.errors import LimitError
from gdm.model.attribution import cause_of, classes_of, is_lethal_shock
from gdm.model.logic import is_hidden
from gdm.model.network import Description, Variable
from gdm.model.resolved import LogicGate, Model, Susceptibility, either

BINARY = ("no", "yes")
CONTROL = ("N", "I", "X", "NA")
LEAST_CONDITION = 1e-100
"""A control block multiplies two such numbers."""
MOST_COUNT = 500
"""Of an atleast gate, whose tables grow with its square."""
_FAN = 3
"""The most inputs that one table takes; more are chained."""


class Block(NamedTuple):
    """The control nodes N, I, L, V and C of one component and cause."""

    none: Variable
    local: Variable
    control: Variable
    virtual: Variable
    condition: Variable


def binary(name: str, parents: Sequence[str], no: ArrayLike, yes: ArrayLike) -> Variable:
    """Both rows are given, as the smaller cannot be had precisely from the larger."""
    return Variable(name, BINARY, tuple(parents), np.array([no, yes], dtype=float))


class Builder:
    """Adds nodes to a network, each after its parents."""

    def __init__(self, model: Model, full: bool) -> None:
        self.model, self.full = model, full
        self.nodes: dict[str, Variable] = {}
        self.blocks: dict[str, Block] = {}
        """By the name of the C node. If the network is not `full`, they are for the caller to sum out."""
        self._taken = {*model.components, *model.gates}
        self._shared: dict[int, str] = {}
        self.features = classes_of(model)
        self._class_names = {
            index: f"class {place}" for own in self.features.values() if own[1:] for place, index in enumerate(own, 1)
        }
        self._conditions: dict[tuple[str, int], str] = {}
        self.influences = {
            name: self.add(binary(self.fresh(f"influence[{name}]"), (), 1 - factor.probability, factor.probability))
            for name, factor in model.influences.items()
        }

    def fresh(self, name: str) -> str:
        """A name that no other node has."""
        while name in self._taken:
            name += "'"
        self._taken.add(name)
        return name

    def add(self, node: Variable) -> str:
        self.nodes[node.name] = node
        return node.name

    def _scaled(self, probability: float, cause: str | None) -> tuple[list[str], NDArray[np.float64]]:
        """The influences on a cause, and the probability in each of their states."""
        parents, table = [], np.array(probability)
        for name, factor in self.model.influences.items():
            if cause in factor.multiplies:
                parents.append(self.influences[name])
                table = np.multiply.outer(table, [factor.scale(cause, False), factor.scale(cause, True)])
        return parents, np.minimum(table, 1.0)

    def shared(self, index: int) -> str:
        """The root X of a shared event."""
        if index not in self._shared:
            event = self.model.shared[index]
            parents, present = self._scaled(event.probability, None if event.kind == "lethal" else event.cause)
            place = [
                event.cause,
                event.feature,
                *(event.members if event.kind == "common" or not event.feature else ()),
                self._class_names.get(index),
            ]
            name = f"{'X' if event.kind == 'condition' else event.kind}[{', '.join(filter(None, place))}]"
            self._shared[index] = self.add(binary(self.fresh(name), parents, 1 - present, present))
        return self._shared[index]

    def condition(self, component: str, susceptibility: Susceptibility) -> str:
        """The node that is true when the condition is present at the component: C, unless a shock feeds that too."""
        shared = self.shared(susceptibility.shared)
        if self.model.shared[susceptibility.shared].kind != "condition":
            return shared
        if (key := (component, susceptibility.shared)) not in self._conditions:
            names = [f"{letter}[{component}, {susceptibility.cause}]" for letter in "NILVC"]
            if len(classes := self.classes(component, susceptibility.cause)) > 1:
                names = [f"{name[:-1]}, class {classes.index(susceptibility.shared) + 1}]" for name in names]
            else:
                names[4] += " (but the shock)" * (susceptibility.cause in self.shocks(component))
            names = list(map(self.fresh, names))
            influences, condition = self._scaled(susceptibility.condition, susceptibility.cause)
            block = _block(names, shared, influences, condition, susceptibility.strength)
            local = (1 - susceptibility.strength) * condition
            unshared = 1 - condition + local
            no, yes = (
                np.divide(top, unshared, out=np.full_like(local, limit), where=unshared > 0)
                for top, limit in ((1 - condition, 1.0), (local, 0.0))
            )
            for node in (
                block if self.full else [binary(names[4], [shared, *influences], [no, 0 * no], [yes, 0 * no + 1])]
            ):
                self.add(node)
            self.blocks[names[4]], self._conditions[key] = block, names[4]
        return self._conditions[key]

    def trials(self, component: str, cause: str | None = None) -> list[tuple[str, float]]:
        """The condition and fragility of each susceptibility of a component, or of those to one cause."""
        susceptibilities = self.model.components[component].susceptibilities
        return [
            (self.condition(component, each), each.fragility)
            for each in susceptibilities
            if cause in (None, cause_of(self.model, each))
        ]

    def classes(self, component: str, cause: str | None) -> list[int]:
        """The shared conditions of one cause at a component."""
        ways = self.model.components[component].susceptibilities
        return [
            each.shared for each in ways if each.cause == cause and self.model.shared[each.shared].kind == "condition"
        ]

    def feature(self, classes: Sequence[int]) -> str:
        """The node that is true when any of the classes of a shared condition is present."""
        event, roots = self.model.shared[classes[0]], [(self.shared(index), 1.0) for index in classes]
        return self.noisy_or(self.fresh(f"X[{event.cause}, {event.feature}]"), roots) if roots[1:] else roots[0][0]

    def shocks(self, component: str) -> list[str]:
        """The causes whose lethal shocks reach a component."""
        susceptibilities = self.model.components[component].susceptibilities
        return [str(cause_of(self.model, each)) for each in susceptibilities if is_lethal_shock(self.model, each)]

    def presence(self, component: str, cause: str) -> str:
        """The node that is true when a cause is present at a component, as its condition or its lethal shock."""
        conditions = [(node, 1.0) for node, _ in self.trials(component, cause)]
        if len(conditions) == 1 and cause not in self.shocks(component):
            return conditions[0][0]
        return self.noisy_or(self.fresh(f"C[{component}, {cause}]"), conditions)

    def noisy_or(self, name: str, inputs: Sequence[tuple[str, float]], leak: float = 0.0) -> str:
        """A node that each true input makes true with its probability."""
        waiting = list(inputs)
        while True:
            here, waiting = waiting[:_FAN], waiting[_FAN:]
            no, yes = np.array(1 - leak), np.array(leak)
            for _, chance in here:
                no, yes = np.multiply.outer(no, [1, 1 - chance]), either(yes[..., None], np.array([0, chance]))
            link = self.fresh(f"{name} (but {len(waiting)})") if waiting else name
            self.add(binary(link, [parent for parent, _ in here], no, yes))
            if not waiting:
                return name
            waiting, leak = [(link, 1.0), *waiting], 0.0

    def gate(self, name: str, gate: LogicGate, inputs: Sequence[str]) -> str:
        """A deterministic node, at the end of a chain that takes in one input at a time."""
        rule: Callable[[int], bool]
        if len(inputs) <= 2 or gate.kind != "atleast":
            rule = {
                "and": lambda count: count == min(len(inputs), 2),
                "or": lambda count: count > 0,
                "not": lambda count: count == 0,
                "xor": lambda count: count % 2 == 1,
                "atleast": lambda count: count >= gate.least,
            }[gate.kind]
            parents = list(inputs[:2])
            for seen, following in enumerate(inputs[2:], 2):
                parents = [self._rule(self.fresh(f"{name} (first {seen})"), parents, rule, BINARY), following]
            return self._rule(name, parents, rule, BINARY)
        if gate.least > MOST_COUNT:
            raise LimitError(f"Gate {name} counts to {gate.least}, and the limit in a network is {MOST_COUNT}.")
        tally = inputs[0]
        for seen, following in enumerate(inputs[1:-1], 2):
            states = tuple(map(str, range(min(seen, gate.least) + 1)))
            link = self.fresh(f"{name} (count of {seen})")
            tally = self._rule(link, [tally, following], lambda count: min(count, gate.least), states)
        return self._rule(name, [tally, inputs[-1]], lambda count: count >= gate.least, BINARY)

    def _rule(self, name: str, parents: Sequence[str], rule: Callable[[int], int], states: tuple[str, ...]) -> str:
        """A node whose state follows from the sum of its parents' states."""
        sizes = [len(self.nodes[parent].states) for parent in parents]
        table = np.zeros((len(states), *sizes))
        for given in product(*map(range, sizes)):
            table[(int(rule(sum(given))), *given)] = 1
        return self.add(Variable(name, states, tuple(parents), table))

    def gates(self, wanted: Collection[str]) -> dict[str, str]:
        """Add these gates, whose components are there already. Gives the node of each."""
        names: dict[str, str] = {}
        for name, gate in self.model.gates.items():
            if name in wanted:
                names[name] = self.fresh(name.strip("\x1f").replace("\x1f", ": ")) if is_hidden(name) else name
                self.gate(names[name], gate, [names.get(each, each) for each in gate.inputs])
        return names


def _block(
    names: list[str], shared: str, influences: list[str], condition: NDArray[np.float64], strength: float
) -> Block:
    """V makes N, I and X exclusive, and leaves the probability of X, and of the influences, as it was."""
    if np.any((condition > 0) & (condition < LEAST_CONDITION)):
        raise LimitError(f"{names[4]} is less likely than {LEAST_CONDITION:g}, the limit of the network engine.")
    none, local, control, virtual, present = names
    alone = (1 - strength) * condition
    unshared, no_local = 1 - condition + alone, 1 - condition + strength * condition
    likelihood = np.array([condition, no_local, unshared, 0 * condition]) / 2
    seen = condition * no_local * unshared / 2
    likelihood[:3] = np.where(seen > 0, likelihood[:3], 0.5)  # where the printed table makes V impossible, its limit
    seen = np.where(seen > 0, seen, 0.5)
    likelihood *= seen.min() / seen
    choice = np.zeros((4, 2, 2, 2))
    for given in product(range(2), repeat=3):
        choice[(given.index(1) if sum(given) == 1 else 3, *given)] = 1
    return Block(
        binary(none, influences, condition, 1 - condition),
        binary(local, influences, no_local, alone),
        Variable(control, CONTROL, (none, local, shared), choice),
        binary(virtual, [control, *influences], 1 - likelihood, likelihood),
        binary(present, [control], [1, 0, 0, 1], [0, 1, 1, 0]),
    )


def describe(model: Model, full: bool = True) -> Description:
    """The whole network, in which components and gates keep their names.

    With `full` it has the control nodes, and is right only given its evidence. Without, they are summed out.
    """
    builder = Builder(model, full)
    for name, unit in model.components.items():
        builder.noisy_or(name, builder.trials(name), unit.independent)
        for cause in dict.fromkeys(
            (*builder.shocks(name), *(each for each in unit.causes if builder.classes(name, each)[1:]))
        ):
            builder.presence(name, cause)
    builder.gates(model.gates)
    evidence = {block.virtual.name: "yes" for block in builder.blocks.values() if full}
    return Description(tuple(builder.nodes.values()), evidence)
