"""An order in which to eliminate variables, and what it costs, known before anything is allocated."""

import heapq
from collections.abc import Collection, Mapping
from itertools import combinations
from math import prod

from gdm.model.network import Variable

_MOST_NEIGHBOURS = 40


def ancestors(nodes: Mapping[str, Variable], wanted: Collection[str]) -> dict[str, Variable]:
    """The wanted nodes and those that they depend on. No others can change the answer."""
    found = set(wanted)
    for name in reversed(list(nodes)):
        if name in found:
            found.update(nodes[name].parents)
    return {name: node for name, node in nodes.items() if name in found}


def elimination_order(
    nodes: Mapping[str, Variable], kept: Collection[str], most: float
) -> tuple[list[str], int] | None:
    """The least-fill order and the sum of its tables' sizes, or None if one table would have over `most` entries."""
    near: dict[str, set[str]] = {name: set() for name in nodes}
    for name, node in nodes.items():
        for first, second in combinations((name, *node.parents), 2):
            near[first].add(second)
            near[second].add(first)
    place = {name: index for index, name in enumerate(nodes)}

    def score(name: str) -> tuple[float, int, int, str]:
        around = near[name]
        fill = float("inf") if len(around) > _MOST_NEIGHBOURS else sum(len(around - near[each]) - 1 for each in around)
        return fill, len(around), place[name], name

    scores = {name: score(name) for name in nodes if name not in kept}
    heap = sorted(scores.values())
    order, cost = [], 0
    while heap:
        entry = heapq.heappop(heap)
        if scores.get(name := entry[-1]) != entry:
            continue
        around = near.pop(name)
        size = prod(len(nodes[each].states) for each in (name, *around))
        if size > most:
            return None
        del scores[name]
        order.append(name)
        cost += size
        changed = set(around)
        for each in around:
            near[each].discard(name)
            for other in around - near[each] - {each}:
                changed |= near[each] & near[other]
                near[each].add(other)
        for each in changed & scores.keys():
            scores[each] = score(each)
            heapq.heappush(heap, scores[each])
    return order, cost
