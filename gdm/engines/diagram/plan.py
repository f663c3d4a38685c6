"""A layout compiled into steps, each of which gives the value of one block's nodes from those below it.

The values of the nodes that are still needed lie in the slots of a pool. Slots 0 and 1 hold the terminals.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from gdm.engines.core.arrays import Floats, Ints, integers
from gdm.engines.diagram.bdd import Diagram
from gdm.engines.diagram.layout import Layout

_ONE_LEVEL = np.eye(2)


@dataclass
class Step:
    """An edge leads from a node that enters the block to one below it, under a set of the block's assignments."""

    variables: Ints
    local: list[int]
    axes: list[int]
    """The inner conditions that are open, outermost axis first."""
    keep: Ints | None
    """Where the axes change: the slots that move to the front of a new pool."""
    targets: Ints
    """The slots of the entering nodes, those with most edges first."""
    exits: Ints
    """The slot that each edge leads to: every node's first edge, then the second edges, and so on."""
    counts: list[int]
    """The number of first edges, of second edges, and so on."""
    masks: Floats
    """The distinct sets of assignments, as rows of 0 and 1. The first variable is the highest bit."""
    mask_of: Ints
    slots: int = 0
    """The size of the new pool."""


@dataclass(frozen=True)
class Plan:
    steps: list[Step]
    """From the bottom of the diagram up."""
    roots: Ints
    """Their slots at the end."""
    outer: Ints
    cost: float
    cells: int
    """The most numbers that a step works on for one column."""
    most_edges: int
    """The most edges of a step, times the states of its axes."""
    nodes: int
    """Of the diagram."""

    @property
    def size(self) -> int:
        """Roughly, in bytes."""
        return sum(1000 + 20 * len(step.exits) + step.masks.nbytes for step in self.steps)


def plan_of(layout: Layout) -> Plan:
    diagram, cuts = layout.diagram, layout.cuts
    blocks = len(cuts) - 1
    block_of = np.concatenate([np.repeat(np.arange(blocks), np.diff(cuts)), [blocks, -1]])
    born, needed_by = block_of[diagram.level], block_of[layout.needed_at]
    entering = np.flatnonzero(needed_by < born)
    entries, leaving = (_grouped(entering, keys[entering], blocks) for keys in (born, needed_by))
    local, opening, closing = defaultdict[int, list[int]](list), defaultdict[int, list[int]](list), defaultdict(set)
    for condition, first, last in zip(*(each.tolist() for each in layout.exact), strict=True):
        (local if first == last else opening)[last].append(condition)
        closing[first - 1].add(condition)

    slot = np.arange(len(born))
    holder = np.arange(len(entering))  # the node in each slot
    free, used = integers([]), 2
    steps: list[Step] = []
    axes: list[int] = []
    cells = most_edges = pool_start = 0
    for block in reversed(range(blocks)):
        following = [*opening[block], *(axis for axis in axes if axis not in closing[block])]
        keep = None
        if following != axes or not steps:
            keep = np.delete(np.arange(used), free)
            axes, free, used, pool_start = following, free[:0], len(keep), len(steps)
            holder[:used] = holder[keep]
            slot[holder[:used]] = np.arange(used)
        nodes, exits, counts, masks, mask_of = _edges(diagram, entries[block], cuts[block], cuts[block + 1])
        exits = slot[exits]
        free = np.concatenate([free, slot[leaving[block]]])
        fresh = max(len(nodes) - len(free), 0)
        free, used = np.concatenate([free, np.arange(used, used + fresh)]), used + fresh
        targets, free = free[: len(nodes)], free[len(nodes) :]
        slot[nodes], holder[targets] = targets, nodes
        variables = diagram.order[cuts[block] : cuts[block + 1]]
        steps.append(Step(variables, local[block], axes, keep, targets, exits, counts, masks, mask_of))
        steps[pool_start].slots = used
        table = 3 * 2 ** (len(variables) + len(local[block])) + len(masks)
        cells = max(cells, (used + 2 * len(exits) + table) * 2 ** len(axes))
        most_edges = max(most_edges, len(exits) * 2 ** len(axes))
    cells += len(diagram.order) + 2
    return Plan(steps, slot[diagram.roots], layout.outer, layout.cost, cells, most_edges, len(diagram.level))


def _grouped(nodes: Ints, keys: Ints, blocks: int) -> list[Ints]:
    """The nodes of each block."""
    order = np.argsort(keys.astype(np.int16 if blocks < 30_000 else np.int32), kind="stable")
    return np.split(nodes[order], np.searchsorted(keys[order], np.arange(blocks + 1)))[1:-1]


def _edges(diagram: Diagram, nodes: Ints, start: int, end: int) -> tuple[Ints, Ints, list[int], Floats, Ints]:
    """The entering nodes reordered, and `exits` (as nodes), `counts`, `masks` and `mask_of` of a `Step`."""
    if end - start == 1 or not len(nodes):
        exits = np.concatenate([diagram.low[nodes], diagram.high[nodes]])
        masks = _ONE_LEVEL if end - start == 1 else np.zeros((1, 2 ** (end - start)))
        return nodes, exits, [len(nodes)] * 2, masks, np.repeat(np.arange(2), len(nodes))
    reach = nodes[:, None]
    for level in range(start, end):
        here = diagram.level[reach] == level
        reach = np.stack([np.where(here, side[reach], reach) for side in (diagram.low, diagram.high)], axis=2)
        reach = reach.reshape(len(nodes), -1)
    assignments = np.arange(reach.shape[1])
    keys = np.sort(reach << 6 | assignments, axis=1)
    reach, bits = keys >> 6, np.uint64(1) << (keys & 63).astype(np.uint64)
    firsts = np.flatnonzero(np.diff(reach, axis=1, prepend=-1))
    owner, exits, sets = firsts // len(assignments), reach.ravel()[firsts], np.bitwise_or.reduceat(bits.ravel(), firsts)
    owner, exits, sets = (each[exits != 0] for each in (owner, exits, sets))  # the false terminal adds nothing
    degree = np.bincount(owner)
    turn = np.arange(len(owner)) - (np.cumsum(degree) - degree)[owner]
    by_degree = np.argsort(-degree, kind="stable")
    order = np.argsort(turn * len(nodes) + np.argsort(by_degree)[owner])
    distinct, mask_of = np.unique(sets[order], return_inverse=True)
    masks = (distinct[:, None] >> assignments.astype(np.uint64) & np.uint64(1)).astype(float)
    return nodes[by_degree], exits[order], np.bincount(turn).tolist(), masks, mask_of
