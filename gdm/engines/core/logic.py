"""Simplifying a graph of gates, whose nodes are integers. A node that is not a gate is a leaf."""

from collections import Counter, defaultdict
from collections.abc import Callable, Container, Mapping
from typing import NamedTuple

from gdm.engines.core.gates import FALSE, TRUE, Connective, Gates
from gdm.engines.core.rewriting import factored, fresh_nodes, propagated

_MOST_ROUNDS = 20
_MOST_ROOTS = 2
"""A target and the evidence. Rewriting for each of many roots would part the gates that they have in common."""
_MOST_REWRITTEN = 20_000
"""Gates. The sets that rewriting works with grow with the square of their number."""


class Merge(NamedTuple):
    """The first leaf now stands for the `and` or the `or` of them all."""

    kind: str
    leaves: list[int]


def simplify(
    gates: Mapping[int, Connective],
    roots: list[int],
    known: Mapping[int, int],
    conjoinable: Container[int],
    factor: bool = True,
) -> tuple[dict[int, Connective], list[int], list[Merge]]:
    """Fold the `known` constants, drop what no root reaches, and merge leaves that only ever appear together.

    Gates stand after their inputs, before and after. Only `conjoinable` leaves are merged under `and`.
    With `factor`, what the inputs of a gate have in common is taken out of them.
    """
    merges: list[Merge] = []
    barred: set[int] = set()
    simpler, roots = _fold(gates, roots, known)
    fresh = fresh_nodes(dict(gates), roots)
    rewritings: list[Callable[[Gates, list[int]], Gates | None]] = [propagated]
    rewritings += [lambda graph, _: factored(graph, fresh)] * factor
    for _ in range(_MOST_ROUNDS):
        simpler, found, rewritten = _absorb(simpler, roots), [], False
        for rewriting in rewritings if len(roots) <= _MOST_ROOTS and len(simpler) <= _MOST_REWRITTEN else ():
            if changed := rewriting(simpler, roots):
                simpler, roots = _fold(changed, roots, {})
                simpler, rewritten = _absorb(simpler, roots), True
        for kind, leaves in _companions(simpler, roots):
            free = [leaf for leaf in leaves if leaf in conjoinable and leaf not in barred]
            if kind == "or" and len(free) < len(leaves):
                barred.add(leaves[0])
            if len(chosen := leaves if kind == "or" else free) > 1:
                found.append(Merge(kind, chosen))
        if not found and not rewritten:
            break
        merges += found
        simpler, roots = _fold(simpler, roots, {leaf: leaves[0] for _, leaves in found for leaf in leaves[1:]})
    return _absorb(simpler, roots), roots, merges


def _fold(
    gates: Mapping[int, Connective], roots: list[int], known: Mapping[int, int]
) -> tuple[dict[int, Connective], list[int]]:
    """Substitute nodes, and drop the gates that become constant, trivial or the same as another."""
    same = dict(known)
    seen: dict[tuple[object, ...], int] = {}
    kept = {}
    for node, (kind, inputs, least) in gates.items():
        folded = _folded(kind, [same.get(each, each) for each in inputs], least)
        if isinstance(folded, int):
            same[node] = folded
        elif (first := seen.setdefault((folded.kind, folded.least, *sorted(folded.inputs)), node)) != node:
            same[node] = first
        else:
            kept[node] = folded
    return kept, [same.get(root, root) for root in roots]


def _folded(kind: str, inputs: list[int], least: int) -> Connective | int:
    open_ = [each for each in inputs if each >= 0]
    if kind == "xor":
        least = (least + inputs.count(TRUE)) % 2
        if not open_:
            return TRUE if least else FALSE
        return open_[0] if len(open_) == 1 and not least else Connective(kind, tuple(open_), least)
    least = (len(inputs) if kind == "and" else 1 if kind == "or" else least) - inputs.count(TRUE)
    if least <= 0 or least > len(open_):
        return TRUE if least <= 0 else FALSE
    if 1 < least < len(open_):
        return Connective("atleast", tuple(open_), least)
    distinct = tuple(dict.fromkeys(open_))
    return distinct[0] if len(distinct) == 1 else Connective("or" if least == 1 else "and", distinct)


def _absorb(gates: dict[int, Connective], roots: list[int]) -> dict[int, Connective]:
    """The gates that the roots reach, each `and` and `or` taking in those of its kind that feed it alone."""
    uses = Counter(roots)
    for node in reversed(gates):
        if node in uses:
            uses.update(gates[node].inputs)
    kept = {}
    for node, gate in reversed(gates.items()):
        if node not in uses:
            continue
        if gate.kind in ("and", "or"):
            inputs: dict[int, None] = {}
            waiting = list(reversed(gate.inputs))
            while waiting:
                each = waiting.pop()
                if each in gates and uses[each] == 1 and gates[each].kind == gate.kind:
                    waiting += reversed(gates[each].inputs)
                    del uses[each]
                else:
                    inputs[each] = None
            gate = Connective(gate.kind, tuple(inputs))
        kept[node] = gate
    return dict(reversed(kept.items()))


def _companions(gates: dict[int, Connective], roots: list[int]) -> list[tuple[str, list[int]]]:
    """The sets of leaves that feed exactly the same gates, all `and` or all `or`."""
    parents = defaultdict(list)
    for node, gate in gates.items():
        for each in gate.inputs:
            if each not in gates:
                parents[each].append(node)
    for root in roots:
        parents.pop(root, None)
    sets = defaultdict(list)
    for leaf, nodes in parents.items():
        sets[tuple(nodes)].append(leaf)
    found = []
    for key, leaves in sets.items():
        if len(leaves) > 1 and (kinds := {gates[node].kind for node in key}) in ({"and"}, {"or"}):
            found.append((kinds.pop(), leaves))
    return found
