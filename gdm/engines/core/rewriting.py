"""Rewritings of a graph of gates that leave every root the same function, but make its diagram far smaller.

Sets of nodes are the bits of an integer. Gates stand after their inputs, before and after each rewriting.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import count

from gdm.engines.core.gates import FALSE, TRUE, Connective, Gates

_DUAL = {"and": "or", "or": "and"}


def _bits(gates: Gates) -> dict[int, int]:
    """A bit for each node that is used more than once. Nothing is gained by knowing the state of any other."""
    uses = Counter(each for gate in gates.values() for each in gate.inputs)
    return {node: 1 << place for place, node in enumerate(node for node, times in uses.items() if times > 1)}


def propagated(gates: Gates, roots: list[int]) -> Gates | None:
    """The gates with constants for the inputs whose state is known wherever they matter, or None.

    An input of an OR gate matters only while the earlier ones are false, so x ∨ f(x) = x ∨ f(0), and likewise for AND.
    What is known at a gate is what all its parents agree on. These are the compatible don't cares of Savoj and Brayton
    (1990).
    """
    bits = _bits(gates)
    width = len(bits)  # a node's bit says that it is false, and that bit shifted by this says that it is true
    implied: dict[int, tuple[int, int]] = {node: (bit, bit << width) for node, bit in bits.items()}
    """What follows from a node's being false, and from its being true."""
    size: dict[int, float] = {}
    for node, (kind, inputs, least) in gates.items():
        if_false, if_true = implied.get(node, (0, 0))
        for each in inputs:
            low, high = implied.get(each, (0, 0))
            if kind == "or":
                if_false |= low
            elif kind == "and":
                if_true |= high
            elif kind == "xor" and len(inputs) == 1 and least:
                if_false, if_true = if_false | high, if_true | low
        implied[node], size[node] = (if_false, if_true), sum(size.get(each, 1.0) for each in inputs)
    known = dict.fromkeys(roots, 0)
    changed: Gates = {}
    for node, gate in reversed(gates.items()):
        if (context := known.pop(node, None)) is None:
            continue
        side, fixed = ("or", "and").index(gate.kind) if gate.kind in _DUAL else None, {}
        for each in sorted(gate.inputs, key=lambda each: size.get(each, 0.0)):
            if (bit := bits.get(each, 0)) & context:
                fixed[each] = FALSE
            elif bit and context >> width & bit:
                fixed[each] = TRUE
            else:
                if each in gates:
                    known[each] = known.get(each, context) & context
                if side is not None and each in implied:
                    context |= implied[each][side]
        if fixed:
            changed[node] = gate._replace(inputs=tuple(fixed.get(each, each) for each in gate.inputs))
    return gates | changed if changed else None


def factored(gates: Gates, fresh: Iterator[int]) -> Gates | None:
    """The gates with what their inputs share taken out, as in (a ∨ c)(b ∨ c) = c ∨ ab; or None.

    Inputs that share a node with some of the others are gathered under a new gate first, if no other gate uses them.
    """
    uses = Counter(each for gate in gates.values() for each in gate.inputs)
    result: Gates = {}
    stripped: dict[tuple[int, frozenset[int]], int] = {}
    closures: dict[int, set[int]] = {}
    """For an AND or OR gate, the shared nodes that feed it through gates of its own kind."""

    def add(gate: Connective, node: int | None = None) -> int:
        result[node := next(fresh) if node is None else node] = gate
        own = closures[node] = {each for each in gate.inputs if uses[each] > 1}
        own.update(*(closures[each] for each in gate.inputs if each in result and result[each].kind == gate.kind))
        return node

    def reach(node: int, kind: str) -> set[int]:
        below = closures[node] if node in result and result[node].kind == kind else set()
        return below | {node} if uses[node] > 1 else below

    def without(top: int, kind: str, common: frozenset[int]) -> int:
        waiting = [top]
        while waiting:
            node = waiting[-1]
            if node in common or common.isdisjoint(reach(node, kind)):
                stripped[waiting.pop(), common] = (FALSE if kind == "or" else TRUE) if node in common else node
            elif missing := [each for each in result[node].inputs if (each, common) not in stripped]:
                waiting += missing
            elif (waiting.pop(), common) not in stripped:
                stripped[node, common] = add(
                    Connective(kind, tuple(stripped[each, common] for each in result[node].inputs))
                )
        return stripped[top, common]

    def extracted(gate: Connective, kind: str) -> Connective | None:
        common = frozenset(reach(gate.inputs[0], kind).intersection(*(reach(each, kind) for each in gate.inputs[1:])))
        if not common or len(gate.inputs) < 2:
            return None
        inner = set().union(*(closures[each] for each in common if each in result and result[each].kind == kind))
        rest = add(gate._replace(inputs=tuple(without(each, kind, common) for each in gate.inputs)))
        return Connective(kind, (*sorted(common - inner), rest))

    any_change = False
    for node, gate in gates.items():
        kinds = [_DUAL[gate.kind]] if gate.kind in _DUAL else ["or", "and"] * (gate.kind == "atleast")
        found = next(filter(None, (extracted(gate, kind) for kind in kinds)), None)
        if not found and gate.kind in _DUAL and len(gate.inputs) > 2:
            private = [
                each for each in gate.inputs if uses[each] == 1 and each in result and result[each].kind == kinds[0]
            ]
            if groups := list(_sharing(private, result, uses)):
                taken = {each for group in groups for each in group}
                parts = [
                    add(extracted(part := Connective(gate.kind, tuple(each)), kinds[0]) or part) for each in groups
                ]
                found = Connective(gate.kind, (*(each for each in gate.inputs if each not in taken), *parts))
        add(found or gate, node)
        any_change |= found is not None
    return result if any_change else None


def _sharing(inputs: list[int], gates: Gates, uses: Counter[int]) -> Iterator[list[int]]:
    """Disjoint groups of the inputs, each with a node in common: the largest first."""
    holders = defaultdict(list)
    for node in inputs:
        for each in gates[node].inputs:
            if uses[each] > 1:
                holders[each].append(node)
    taken: set[int] = set()
    for group in sorted(holders.values(), key=len, reverse=True):
        if len(free := [each for each in group if each not in taken]) > 1:
            taken.update(free)
            yield free


def fresh_nodes(gates: Gates, roots: list[int]) -> Iterator[int]:
    """Numbers that no node has."""
    return count(1 + max((*roots, *gates, *(each for gate in gates.values() for each in gate.inputs)), default=0))
