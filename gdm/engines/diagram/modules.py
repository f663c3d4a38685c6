"""Parts of a circuit that depend on nothing outside them, solved apart and replaced by one variable each.

Each gets the order that suits it, and stands in the diagram of the rest as one level. The search is that of Dutuit and
Rauzy (1996). A variable with a shared condition belongs to no module, so no dependence is hidden.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from gdm.engines.core import cache
from gdm.engines.core.arrays import Floats, hazard
from gdm.engines.core.circuit import Circuit, NoisyOrs
from gdm.engines.core.gates import FALSE, TRUE

LEAST_VISITS = 60
"""A module in which the search makes fewer visits, about one for each input, is not worth a diagram of its own."""
_MOST_PROBABILITY = 0.999
"""The complement of a likelier module would lose its precision."""


def modules_of(circuit: Circuit) -> list[int]:
    """The gates below the roots that are modules worth solving apart, each after those within it."""
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    waiting, time = [(root, False) for root in circuit.roots], 0
    while waiting:
        (node, leaving), time = waiting.pop(), time + 1
        if leaving:
            left[node] = time
        elif node not in first and node in circuit.gates:
            waiting += [(node, True), *((each, False) for each in circuit.gates[node].inputs)]
        first.setdefault(node, time)
        last[node] = time
    last |= dict.fromkeys(circuit.variables.owner.tolist(), time + 1)
    found = []
    for node, gate in circuit.gates.items():
        earliest, latest = min(first[each] for each in gate.inputs), max(last[each] for each in gate.inputs)
        worth = LEAST_VISITS <= left[node] - first[node] <= time - LEAST_VISITS / 2 and node not in circuit.roots
        if worth and first[node] < earliest and latest < left[node]:
            found.append(node)
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return found


def without_modules(circuit: Circuit, solve: Callable[[Circuit], Floats]) -> Circuit:
    """A circuit with the same probabilities. `solve` gives that of a circuit's first root, in each row."""
    leaks: dict[int, Floats] = {}
    for node in modules_of(circuit):
        if (chances := solve(_part(circuit, [node, TRUE], leaks))).max() <= _MOST_PROBABILITY:
            leaks[node] = hazard(chances, 1 - chances)
    return _part(circuit, circuit.roots, leaks) if leaks else circuit


def _part(circuit: Circuit, roots: Sequence[int], leaks: Mapping[int, Floats]) -> Circuit:
    """What lies below the roots, numbered afresh. The gates in `leaks` become variables."""
    reached, inner = set(roots) - {TRUE, FALSE}, []
    for node, gate in reversed(circuit.gates.items()):
        if node in reached and node not in leaks:
            reached.update(gate.inputs)
            inner.append(node)
    leaves = sorted(reached.difference(inner))
    number = {TRUE: TRUE, FALSE: FALSE} | {node: place for place, node in enumerate([*leaves, *reversed(inner)])}
    gates = {
        number[node]: circuit.gates[node]._replace(inputs=tuple(number[each] for each in circuit.gates[node].inputs))
        for node in reversed(inner)
    }
    old = circuit.variables.only(np.isin(circuit.variables.owner, leaves))
    leak = np.array([leaks[node] if node in leaks else old.leak[node] for node in leaves])
    variables = NoisyOrs(leak, np.searchsorted(leaves, old.owner), old.condition, old.link)
    roots = [number[root] for root in roots]
    key = cache.key_of([tuple(gate) for gate in gates.values()], roots, len(leaves), variables.owner, old.condition)
    return replace(
        circuit,
        gates=gates,
        roots=roots,
        variables=variables,
        parts=variables,
        variable_of=np.arange(len(leaves)),
        key=key,
    )
