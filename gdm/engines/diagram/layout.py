"""Cutting a diagram's levels into blocks, and deciding how each condition is carried. This gives the cost.

A condition is *local* if its members lie in one block, whose table then sums over it. It is *inner* if it is
an axis of the sweep from its first member to its last. It is *outer* if each column of the sweep has one state
of it, so that the columns can be worked through in pieces, or sampled.
"""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gdm.engines.core.arrays import Floats, Ints, integers
from gdm.engines.core.circuit import Circuit
from gdm.engines.diagram.bdd import Diagram

MOST_LEVELS = 6
"""In a block. A set of its 64 assignments then fits in one integer."""
SAMPLES = 20_000
"""A usual number, for weighing the cost of planning against that of sampling."""
STEP_COST = 60_000
"""The fixed cost of a step. Costs are in multiplications, each about a nanosecond."""
# The rest of the cost model is rough, and was tuned on the synthetic plants. It affects speed, and never a result.
_EDGES_OF_A_NODE, _EDGES_A_LEVEL = 1.7, 0.3
"""A node that enters a block has about this many edges out of it, and this many more for each level of the block."""
_COST_AN_ASSIGNMENT, _COST_A_VARIABLE = 3, 15
"""Of a block's table: to multiply out one assignment, and to take the exponentials of one variable."""
_MASKS_AN_ASSIGNMENT, _MATRIX_SPEED = 4, 6
"""How many distinct sets of assignments a block has at most, and how much faster a product of matrices runs."""
_COST_TO_CARRY, _COST_TO_PLAN, _COST_A_PLAIN_LEVEL = 0.5, 40, 30
"""To copy a live node into a new pool; to trace one assignment from one node; and of a level without conditions."""
_OUTER_IF_LARGE, _OUTER_IF_SMALL, _LARGE_STEP = 0.85, 0.97, 1e5
"""A condition is enumerated outside the sweep once it is open for this share of the work. Where a step holds more
numbers than the processor's cache, that pays sooner."""
_MOST_DOUBLINGS = 400
"""Keeps a cost within a float. Any such cost is far out of reach."""


class Spans(NamedTuple):
    """Conditions, with the first and last level of their members."""

    conditions: Ints
    first: Ints
    last: Ints

    def only(self, chosen: object) -> "Spans":
        return Spans(*(each[chosen] for each in self))  # type: ignore[call-overload]

    def overlaps(self, size: int) -> Ints:
        """How many are open at each level."""
        return _covering(self.first, self.last, size)


def spans_of(circuit: Circuit, order: Collection[int] | Ints) -> Spans:
    level = np.argsort(integers(order))[circuit.variables.owner]
    conditions, place = np.unique(circuit.variables.condition, return_inverse=True)
    first, last = np.full(len(conditions), len(order)), np.zeros(len(conditions), np.intp)
    np.minimum.at(first, place, level)
    np.maximum.at(last, place, level)
    return Spans(conditions, first, last)


def _covering(first: Ints, last: Ints, size: int) -> Ints:
    changes = np.bincount(first, minlength=size + 2) - np.bincount(last + 1, minlength=size + 2)
    return np.cumsum(changes)[:size]


@dataclass(frozen=True)
class Layout:
    diagram: Diagram
    needed_at: Ints
    """For each node, the level of its highest parent; -1 for roots and terminals."""
    cuts: Ints
    """The first level of each block, and the number of levels."""
    exact: Spans
    """The local and inner conditions, with blocks for levels."""
    outer: Ints
    cost: float
    """Of one row of the batch, and of one sample if the outer conditions are sampled."""


def lay_out(circuit: Circuit, diagram: Diagram, rows: int, most_cells: float, sampled: Ints | None = None) -> Layout:
    """The layout that suits a batch of about this many rows.

    `most_cells` bounds the numbers held for one column. If `sampled` is given, they alone are outer.
    """
    size = len(diagram.order)
    needed_at = np.full(len(diagram.level), size)
    for children in (diagram.high, diagram.low):
        np.minimum.at(needed_at, children, diagram.level)
    needed_at[[0, 1]] = needed_at[diagram.roots] = -1
    live = _covering(needed_at + 1, diagram.level, size).astype(float)
    nodes = np.bincount(diagram.level, minlength=size + 1)[:size]

    spans = spans_of(circuit, diagram.order)
    if sampled is not None:
        spans = spans.only(~np.isin(spans.conditions, sampled))
    cuts, costs = _cut(live, nodes, spans, rows * (1 if sampled is None else SAMPLES))
    block = np.repeat(np.arange(len(costs)), np.diff(cuts))
    spans = Spans(spans.conditions, block[spans.first], block[spans.last])
    spanning = spans.first < spans.last
    width = 2.0 ** np.minimum(spans.only(spanning).overlaps(len(costs)), _MOST_DOUBLINGS)
    if sampled is not None:
        return Layout(diagram, needed_at, cuts, spans, sampled, float(costs @ width))

    outer = np.zeros(len(spanning), bool)
    cells = 3 * costs + live[cuts[:-1]]
    while (candidates := spanning & ~outer).any() and outer.sum() < 60:
        running = np.concatenate([[0], np.cumsum(costs * width)])
        share = (running[spans.last + 1] - running[spans.first]) / running[-1]
        peak = int(np.argmax(cells * width))
        if cells[peak] * width[peak] > most_cells:
            candidates &= (spans.first <= peak) & (peak <= spans.last)
        else:
            candidates &= share > (_OUTER_IF_LARGE if cells[peak] * width[peak] > _LARGE_STEP else _OUTER_IF_SMALL)
        if not candidates.any():
            break
        outer[best := int(np.argmax(np.where(candidates, share, -1)))] = True
        width[spans.first[best] : spans.last[best] + 1] /= 2
    cost = float(costs @ width) * 2.0 ** outer.sum()
    return Layout(diagram, needed_at, cuts, spans.only(~outer), spans.conditions[outer], cost)


def _cut(live: Floats, nodes: Ints, spans: Spans, columns: int) -> tuple[Ints, Floats]:
    """The cheapest cuts, by dynamic programming, and the cost of each block for one state of its open conditions."""
    size = len(live)
    if not len(spans.conditions) and columns < 50:
        return np.arange(size + 1), 2.0 * nodes + _COST_A_PLAIN_LEVEL
    running = np.concatenate([[0], np.cumsum(nodes)])
    begun = np.cumsum(np.bincount(spans.first, minlength=size))
    ended = np.concatenate([[0], np.cumsum(np.bincount(spans.last, minlength=size))])
    each, whole = [], []
    for levels in range(1, min(MOST_LEVELS, size) + 1):
        starts = np.arange(size - levels + 1)
        fitting = spans.only(spans.last - spans.first < levels)
        local = _covering(np.maximum(fitting.last - levels + 1, 0), fitting.first, size)[starts]
        open_ = begun[starts + levels - 1] - ended[starts] - local
        entries = np.minimum(live[starts], running[starts + levels] - running[starts])
        edges = entries * (_EDGES_OF_A_NODE + _EDGES_A_LEVEL * levels)
        tables = (
            2.0 ** np.minimum(local, _MOST_DOUBLINGS) * (_COST_AN_ASSIGNMENT * 2**levels + _COST_A_VARIABLE * levels)
            + np.minimum(edges, _MASKS_AN_ASSIGNMENT * 2**levels) * 2**levels / _MATRIX_SPEED
        )
        each.append(edges + tables + (_COST_TO_CARRY * live[starts] if len(spans.conditions) else 0))
        planning = STEP_COST + _COST_TO_PLAN * entries * 2**levels
        whole.append((each[-1] * 2.0 ** np.minimum(open_, _MOST_DOUBLINGS) * columns + planning).tolist())
    best, start_of = [0.0], [0]
    for end in range(1, size + 1):
        cost, start = min((best[end - k] + whole[k - 1][end - k], end - k) for k in range(1, min(MOST_LEVELS, end) + 1))
        best.append(cost)
        start_of.append(start)
    cuts = [size]
    while cuts[-1]:
        cuts.append(start_of[cuts[-1]])
    cuts.reverse()
    return integers(cuts), np.array([each[end - start - 1][start] for start, end in pairwise(cuts)])
