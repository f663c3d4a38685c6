"""All minimal cut sets of a gate as a zero-suppressed decision diagram.

After Rauzy (1993), "New algorithms for fault trees analysis", and Minato (1993).
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError
from oxidd.zbdd import ZBDDManager

from gdm import progress
from gdm.engines.core import cache
from gdm.engines.core.arrays import integers
from gdm.engines.core.circuit import Circuit, NoisyOrs
from gdm.engines.core.gates import FALSE, TRUE, Connective
from gdm.engines.core.logic import simplify
from gdm.engines.diagram.bdd import Diagram, with_stack
from gdm.engines.diagram.order import orders
from gdm.engines.diagram.search import diagrams
from gdm.errors import LimitError
from gdm.model.logic import is_hidden
from gdm.model.resolved import Model

_BYTES_A_NODE = 400

_Nodes = list[tuple[int, int, int]]
"""Level, high and low of the nodes from 2 up, each after its children."""

EMPTY, BASE = 0, 1
"""The nodes of the family with no set, and of that which has only the empty set."""


@dataclass(frozen=True)
class Family:
    """A node's sets are those of its low node, and those of its high node with its component added."""

    components: tuple[str, ...]
    levels: NDArray[np.int32]
    """By node, the position of its component. Each node stands after its high and low nodes."""
    highs: NDArray[np.int32]
    lows: NDArray[np.int32]
    root: int

    def _inner(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.levels[2:].tolist(), self.highs[2:].tolist(), self.lows[2:].tolist(), strict=True)

    def size(self) -> int:
        """The number of sets."""
        sizes = [0, 1]
        for _, high, low in self._inner():
            sizes.append(sizes[high] + sizes[low])
        return sizes[self.root]

    def least_orders(self) -> NDArray[np.int64]:
        """By node, the number of members of its smallest set."""
        orders = [len(self.components) + 1, 0]
        for _, high, low in self._inner():
            orders.append(min(orders[high] + 1, orders[low]))
        return np.array(orders)

    def greatest_products(self, weights: NDArray[np.float64]) -> NDArray[np.float64]:
        """By node, the greatest product of its members' weights that any of its sets has."""
        products, each = [0.0, 1.0], weights.tolist()
        for level, high, low in self._inner():
            products.append(max(products[high] * each[level], products[low]))
        return np.array(products)


class Logic(NamedTuple):
    """The decision diagram of the failure of any of some gates."""

    components: tuple[str, ...]
    diagram: Diagram
    merged: list[list[int]]
    """For each level, the positions of the components that its variable is an OR of."""
    negations: bool


def logic_of(model: Model, targets: Sequence[str], known: Mapping[str, bool], room: float) -> Logic:
    """The logic that is left once the components in `known` are failed or working."""
    below = model.below(targets)
    names = tuple(name for name in model.components if name in below and name not in known)
    circuit, merged = _circuit(model, targets, names, known)
    key = cache.key_of("cut sets", [tuple(gate) for gate in circuit.gates.values()], circuit.roots, circuit.size)
    if (diagram := cache.recall(key)) is None:
        diagram = _diagram(circuit, room)
        cache.keep(key, diagram, 3 * diagram.level.nbytes)
    negations = any(gate.kind == "xor" for gate in circuit.gates.values())
    return Logic(names, diagram, [merged[variable] for variable in diagram.order.tolist()], negations)


def minimal_sets(logic: Logic, room: float, monotone: bool) -> Family:
    """The smallest sets of failures that make the logic true while all else works.

    Raises `LimitError` if they do not fit in `room` bytes.
    """
    most_nodes, size = max(int(room / _BYTES_A_NODE), 1000), len(logic.merged)

    def family() -> tuple[_Nodes, int]:
        nodes, root = _listed(logic.diagram)
        if not monotone:
            nodes, root = _monotone(nodes, root, size, most_nodes)
        return _minimal(nodes, root, size, most_nodes)

    try:
        if len(logic.diagram.level) > most_nodes:
            raise DDMemoryError
        nodes, root = _expanded(*with_stack(size, family), logic.merged, most_nodes)
    except DDMemoryError:
        raise LimitError(
            f"The cut sets need a decision diagram of more than the {most_nodes:,} nodes that fit in memory.\n"
            "  Raise --max-memory, or ask for a smaller gate with --top."
        ) from None
    levels, highs, lows = np.array([(0, 0, 0), (0, 0, 0), *nodes], dtype=np.int32).T
    return Family(logic.components, levels, highs, lows, root)


def _circuit(
    model: Model, targets: Sequence[str], names: Sequence[str], known: Mapping[str, bool]
) -> tuple[Circuit, list[list[int]]]:
    """The logic alone, and for each of its variables the positions in `names` of the components that it is an OR of."""
    below = model.below(targets)
    nodes = {name: TRUE if failed else FALSE for name, failed in known.items()}
    nodes |= {name: position for position, name in enumerate(names)}
    graph: dict[int, Connective] = {}
    for name, (kind, inputs, least) in model.gates.items():
        if name in below:
            gate = Connective(kind, tuple(nodes[each] for each in inputs), least)
            nodes[name] = len(names) + len(graph)
            graph[nodes[name]] = gate._replace(kind="xor", least=1) if kind == "not" else gate
    graph, roots, merges = simplify(graph, [nodes[target] for target in targets], {}, ())
    merged = {position: [position] for position in range(len(names))}
    for _, (first, *others) in merges:
        merged[first] += [position for other in others for position in merged.pop(other)]
    used = set(roots).union(*(gate.inputs for gate in graph.values()))
    leaves = [leaf for leaf in merged if leaf in used]
    number = {TRUE: TRUE, FALSE: FALSE} | {node: place for place, node in enumerate([*leaves, *graph])}
    gates = {
        number[node]: gate._replace(inputs=tuple(number[each] for each in gate.inputs)) for node, gate in graph.items()
    }
    none = np.zeros((0, 1))
    variables = NoisyOrs(np.ones((len(leaves), 1)), integers([]), integers([]), none)
    roots = [*(number[root] for root in roots), TRUE]
    circuit = Circuit(gates, roots, variables, none, none, variables, np.arange(len(leaves)))
    return replace(circuit, sequences=any(map(is_hidden, targets))), [merged[leaf] for leaf in leaves]


def _diagram(circuit: Circuit, room: float) -> Diagram:
    """Each node costs a Python call later, so a large diagram is worth trying the other orders for."""
    built: list[Diagram] = []
    for diagram in diagrams(_any_root(circuit), orders(circuit), room):
        built = [min([*built, diagram], key=lambda each: len(each.level))]
        if len(diagram.level) < 20_000 or circuit.sequences:
            break
    return built[0]


def _any_root(circuit: Circuit) -> Circuit:
    """The circuit with one root, which is true when any of its roots is."""
    roots = tuple(dict.fromkeys(root for root in circuit.roots[:-1] if root != FALSE))
    if TRUE in roots or len(roots) < 2:
        return replace(circuit, roots=[TRUE if TRUE in roots else (*roots, FALSE)[0], TRUE])
    top = circuit.size + len(circuit.gates)
    return replace(circuit, gates=circuit.gates | {top: Connective("or", roots)}, roots=[top, TRUE])


def _listed(diagram: Diagram) -> tuple[_Nodes, int]:
    order = np.argsort(-diagram.level, kind="stable")  # the terminals stay first
    number = np.argsort(order)
    rows = np.column_stack([diagram.level, number[diagram.high], number[diagram.low]])[order[2:]]
    return [(level, high, low) for level, high, low in rows.tolist()], int(number[diagram.roots[0]])


def _monotone(nodes: _Nodes, root: int, size: int, most_nodes: int) -> tuple[_Nodes, int]:
    """The function that is true for every superset of a solution. It has the same minimal solutions."""
    manager = BDDManager(most_nodes, _cache(nodes), 1)
    variables = [manager.var(variable) for variable in manager.add_vars(size)]
    functions = [manager.false(), manager.true()]
    for level, high, low in nodes:
        progress.report("Removing the negations", len(functions) / (len(nodes) + 2))
        functions.append(variables[level].ite(functions[high] | functions[low], functions[low]))
    return _read(functions[root], *functions[:2])


def _minimal(nodes: _Nodes, root: int, size: int, most_nodes: int) -> tuple[_Nodes, int]:
    """In a monotone function, a minimal solution of the high branch that solves the low one is minimal there too.

    So the difference of two families does the work of the usual search for supersets.
    """
    manager = ZBDDManager(most_nodes, _cache(nodes), 1)
    singletons = [manager.singleton(variable) for variable in manager.add_vars(size)]
    families = [manager.empty(), manager.base()]
    for level, high, low in nodes:
        progress.report("Finding the minimal cut sets", len(families) / (len(nodes) + 2))
        families.append(singletons[level].make_node(families[low].imp_strict(families[high]), families[low]))
    return _read(families[root], *families[:2])


def _cache(nodes: _Nodes) -> int:
    return min(max(16 * len(nodes), 1 << 12), 1 << 21)


def _read(root: Any, zero: Any, one: Any) -> tuple[_Nodes, int]:
    """The nodes below a root of oxidd."""
    numbers, waiting = {zero: 0, one: 1}, [root]
    nodes: _Nodes = []
    while waiting:
        if (node := waiting[-1]) in numbers:
            waiting.pop()
        elif missing := [child for child in node.cofactors() if child not in numbers]:
            waiting += missing
        else:
            high, low = node.cofactors()
            nodes.append((node.node_level(), numbers[high], numbers[low]))
            numbers[node] = len(numbers)
    return nodes, numbers[root]


def _expanded(nodes: _Nodes, root: int, merged: Sequence[Sequence[int]], most_nodes: int) -> tuple[_Nodes, int]:
    """A level stands for any one of the components that were merged under an OR: give each its own node."""
    if sum(len(merged[level]) for level, _, _ in nodes) > 2 * most_nodes:
        raise DDMemoryError
    numbers, expanded = [EMPTY, BASE], []
    for level, high, low in nodes:
        rest = numbers[low]
        for component in reversed(merged[level]):
            expanded.append((component, numbers[high], rest))
            rest = len(expanded) + 1
        numbers.append(rest)
    return expanded, numbers[root]
