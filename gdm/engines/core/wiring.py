"""The logic of a circuit, simplified and numbered. It holds no probability, so it is worked out once and kept."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from gdm.engines.core import cache
from gdm.engines.core.arrays import Ints, integers
from gdm.engines.core.gates import FALSE, TRUE, Connective
from gdm.engines.core.logic import Merge, simplify
from gdm.model.resolved import LogicGate

_BYTES_A_GATE = 300


class Handles(NamedTuple):
    """The parts through which a component is set failed, set working, and observed."""

    own: int
    switch: int | None = None
    """For a component that also fails with lifted events: it can fail only while this part is true."""
    probe: int | None = None
    """For the same: when this part is false, the root also needs the component failed."""


class Leaves(NamedTuple):
    """The parts that the logic is built on. They are numbered from 0."""

    components: dict[str, int]
    constraints: list[int]
    """The observed failures, all of which the evidence needs true."""
    lifted: dict[int, list[int]]
    """For a part, the parts that stand for the shared events which fail it for certain."""
    never: Ints
    always: Ints
    conjoinable: Ints
    """Those without links, which may be merged under AND."""
    size: int
    factor: bool
    """Whether to factor the logic. That parts the members of conditions, which costs more where most have any."""


class Round(NamedTuple):
    """Merges of one kind, none of which needs the result of another."""

    kind: str
    parts: Ints
    starts: Ints
    """Where each merge begins in `parts`. Its first part then stands for all of it."""


class Wiring(NamedTuple):
    """Variables are numbered from 0, and gates after them. The last root is the evidence; the others include it."""

    gates: dict[int, Connective]
    roots: list[int]
    leaves: Ints
    """The part that stands for each variable."""
    variable_of: Ints
    """For each part, those of the handles included, or -1."""
    rounds: list[Round]
    handles: dict[str, Handles]
    key: bytes
    """Equal for equal gates and roots, whatever their names were."""


def wiring_of(gates: Mapping[str, LogicGate], targets: Sequence[str], leaves: Leaves, whole: bool) -> Wiring:
    """`gates` are those below the targets, each after its inputs. With `whole`, components get handles."""
    key = cache.key_of(list(gates), [tuple(gate) for gate in gates.values()], list(targets), whole, *leaves)
    wiring: Wiring | None = cache.recall(key)
    if wiring is None:
        wiring = _wire(gates, targets, leaves, whole)
        cache.keep(key, wiring, _BYTES_A_GATE * (len(wiring.gates) + len(wiring.handles)) + 24 * leaves.size)
    return wiring


def _wire(gates: Mapping[str, LogicGate], targets: Sequence[str], leaves: Leaves, whole: bool) -> Wiring:
    extra = count(leaves.size)
    handles = {
        name: Handles(part, next(extra), next(extra)) if part in leaves.lifted else Handles(part)
        for name, part in (leaves.components.items() if whole else ())
    }
    total = next(extra)
    graph: dict[int, Connective] = {}

    def add(kind: str, inputs: Sequence[int], least: int = 0) -> int:
        graph[total + len(graph)] = Connective(kind, tuple(inputs), least)
        return total + len(graph) - 1

    whole_of = {part: add("or", [part, *events]) for part, events in leaves.lifted.items()}
    nodes = {name: whole_of.get(part, part) for name, part in leaves.components.items()}
    probes = []
    for name, (_, switch, probe) in handles.items():
        if switch is not None and probe is not None:
            probes.append(add("or", [nodes[name], probe]))
            nodes[name] = add("and", [nodes[name], switch])
    for name, (kind, inputs, least) in gates.items():
        nodes[name] = add("xor" if kind == "not" else kind, [nodes[each] for each in inputs], least + (kind == "not"))
    evidence = add("and", [whole_of.get(part, part) for part in leaves.constraints])
    roots = [*(add("and", [nodes[name], *probes, evidence]) for name in targets), evidence]
    constants = dict.fromkeys(leaves.never.tolist(), FALSE) | dict.fromkeys(leaves.always.tolist(), TRUE)
    simpler = simplify(graph, roots, constants, set(leaves.conjoinable.tolist()), leaves.factor)
    return _numbered(*simpler, total, handles)


def _numbered(
    graph: dict[int, Connective], roots: list[int], merges: list[Merge], parts: int, handles: dict[str, Handles]
) -> Wiring:
    used = {each for gate in graph.values() for each in gate.inputs}.union(roots)
    leaves = sorted(node for node in used if node >= 0 and node not in graph)
    number = {TRUE: TRUE, FALSE: FALSE} | {node: place for place, node in enumerate([*leaves, *graph])}
    variable_of = np.full(parts, -1)
    variable_of[leaves] = range(len(leaves))
    for _, merged in reversed(merges):
        variable_of[merged] = variable_of[merged[0]]
    gates = {
        number[node]: gate._replace(inputs=tuple(map(number.__getitem__, gate.inputs))) for node, gate in graph.items()
    }
    roots = [number[root] for root in roots]
    key = cache.key_of([tuple(gate) for gate in gates.values()], roots, len(leaves))
    return Wiring(gates, roots, integers(leaves), variable_of, _rounds(merges), handles, key)


def _rounds(merges: list[Merge]) -> list[Round]:
    depth: dict[int, int] = {}
    groups: dict[tuple[int, str], list[list[int]]] = {}
    for kind, parts in merges:
        depth[parts[0]] = 1 + max(depth.get(part, 0) for part in parts)
        groups.setdefault((depth[parts[0]], kind), []).append(parts)
    return [
        Round(kind, integers([part for parts in group for part in parts]), np.cumsum([0, *map(len, group[:-1])]))
        for (_, kind), group in sorted(groups.items())
    ]
