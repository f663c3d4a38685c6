"""An order of the variables for many roots over the same systems, as the sequences of an event tree are.

The variables of the systems are first interleaved (Fujii, Ootomo and Hori 1993). Gates and variables are then drawn
toward those that they are wired to, as in FORCE (Aloul, Markov and Sakallah 2003), so that few wires cross any level.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from gdm.engines.core.circuit import Circuit

_ROUNDS, _EVEN_ROUNDS = 100, 33
"""Rounds of attraction. In the first ones all wires pull alike, and later short wires with few ends pull hardest."""
_SLACK = 2.0
"""Added to a wire's length, in levels, so that the pull of the shortest stays finite."""
_START = -1
_FEW_MEMBERS, TIGHT = 12, 32.0
"""A condition with so few members can be kept short, and each level that it spans doubles the work. So its wire pulls
this many times as hard. On the generic PWR with causes, any pull from 16 to 100 does about as well."""


def arranged(
    circuit: Circuit,
    sizes: Mapping[int, float],
    conditions: Iterable[Sequence[int]],
    tight: float,
    start: list[int] | None = None,
) -> list[int]:
    """`sizes` has the number of variables below each node, and `conditions` the members of each shared condition.

    A condition with few members pulls `tight` times as hard as a wire. `start` is an order to begin from.
    """
    gates, systems = _systems(circuit)
    order = start or _interleaved(gates, sorted(systems, key=lambda node: -sizes[node]), sizes)
    place = np.zeros(circuit.size + len(circuit.gates))
    place[order] = np.arange(len(order))
    for node, inputs in gates.items():
        place[node] = place[inputs].mean()
    used = set(order)
    ties = [tie for members in conditions if len(tie := [each for each in members if each in used]) > 1]
    wires = [wire for wire in _wires(gates) if len(wire) > 1]
    strengths = [1.0] * len(wires) + [tight if len(tie) <= _FEW_MEMBERS else 1.0 for tie in ties]
    if strengths:
        place = _attracted(place, wires + ties, np.array(strengths))
    return sorted(order, key=place.tolist().__getitem__)


def _systems(circuit: Circuit) -> tuple[dict[int, list[int]], list[int]]:
    """The inputs of each gate but the roots, with negations passed over; and the nodes that the roots combine."""
    outermost = set(circuit.roots) - {each for gate in circuit.gates.values() for each in gate.inputs}
    same: dict[int, int] = {}
    gates, systems = {}, []
    for node, gate in circuit.gates.items():
        inputs = [same.get(each, each) for each in gate.inputs]
        if node in outermost:
            systems += inputs
        elif len(inputs) == 1:
            same[node] = inputs[0]
        else:
            gates[node] = inputs
    systems += [root for root in circuit.roots if 0 <= root < circuit.size]
    return gates, list(dict.fromkeys(systems))


def _interleaved(gates: Mapping[int, list[int]], systems: Sequence[int], sizes: Mapping[int, float]) -> list[int]:
    """Walk each system depth first, and put each new variable behind the one that the walk met last."""
    following: dict[int, int | None] = {_START: None}
    by_size = {node: sorted(inputs, key=sizes.__getitem__) for node, inputs in gates.items()}
    for system in systems:
        last, seen, waiting = _START, set(), [system]
        while waiting:
            if (node := waiting.pop()) in seen:
                continue
            seen.add(node)
            if node in gates:
                waiting += by_size[node]
                continue
            if node not in following:
                following[node], following[last] = following[last], node
            last = node
    order, variable = [], following[_START]
    while variable is not None:
        order.append(variable)
        variable = following[variable]
    return order


def _wires(gates: Mapping[int, list[int]]) -> list[list[int]]:
    """Each carries one bit: from a shared node to the gates that use it, or into a gate from its private inputs."""
    parents = defaultdict(list)
    for node, inputs in gates.items():
        for each in inputs:
            parents[each].append(node)
    shared = [[node, *users] for node, users in parents.items() if len(users) > 1]
    return shared + [[node, *(each for each in inputs if len(parents[each]) == 1)] for node, inputs in gates.items()]


def _attracted(place: np.ndarray, wires: list[list[int]], strengths: np.ndarray) -> np.ndarray:
    """Move each node to the weighted mean of the centres of its wires, again and again."""
    ends = np.array([len(wire) for wire in wires])
    wire, node = np.repeat(np.arange(len(wires)), ends), np.concatenate(wires)
    pull, ranks = strengths[wire], np.arange(len(place), dtype=float)
    for done in range(_ROUNDS):
        centre = (np.bincount(wire, place[node]) / ends)[wire]
        if done > _EVEN_ROUNDS:
            length = np.sqrt(np.bincount(wire, (place[node] - centre) ** 2) / ends)
            pull = (strengths / (length + _SLACK) / ends)[wire]
        total = np.bincount(node, pull, len(place))
        wanted = np.divide(np.bincount(node, pull * centre, len(place)), total, out=place.copy(), where=total > 0)
        place[np.argsort(wanted, kind="stable")] = ranks
    return place
