"""A layered layout of a directed graph, from left to right. After Sugiyama, Tagawa and Toda (1981)."""

from collections.abc import Hashable, Mapping
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.optimize import isotonic_regression

_GAP, _LANE = 7.0, 1.0
"""Between neighbours in a layer; and the height of an edge that passes through one."""
_SWEEPS = 12

Edge = tuple[Hashable, Hashable]


class _Bend(NamedTuple):
    """Where the edges from one node pass through a layer, together."""

    source: Hashable
    layer: int


class Placement(NamedTuple):
    layers: dict[Hashable, int]
    heights: dict[Hashable, float]
    """Of each node's middle, downwards."""
    routes: dict[Edge, list[Hashable]]
    """An edge's ends, and between them its place in each layer that it passes."""


def lay_out(graph: Any, first: Mapping[Hashable, int], height: float) -> Placement:
    """Place nodes of one height so that none overlaps another or an edge. `first` is a node's earliest layer."""
    layers: dict[Hashable, int] = {}
    for node in nx.topological_sort(graph):
        layers[node] = max([first.get(node, 0), *(layers[parent] + 1 for parent in graph.pred[node])])
    used = {layer: index for index, layer in enumerate(sorted(set(layers.values())))}
    layers = {node: used[layers[node]] for node in graph}
    routes: dict[Edge, list[Hashable]] = {
        (source, target): [source, *(_Bend(source, at) for at in range(layers[source] + 1, layers[target])), target]
        for source, target in graph.edges
    }
    proper = nx.DiGraph()
    proper.add_nodes_from(graph)
    for route in routes.values():
        nx.add_path(proper, route)
    layers |= {node: node.layer for node in proper if isinstance(node, _Bend)}
    columns = _ordered(proper, [[node for node in proper if layers[node] == layer] for layer in range(len(used))])
    return Placement(layers, _heights(proper, columns, height), routes)


def _ordered(graph: Any, columns: list[list[Hashable]]) -> list[list[Hashable]]:
    """The order with the fewest crossings that sweeps by the barycentre find."""
    best, fewest = [list(column) for column in columns], _crossings(graph, columns)
    place = {node: (index + 0.5) / len(column) for column in columns for index, node in enumerate(column)}
    for sweep in range(_SWEEPS):
        sides = (graph.succ, graph.pred) if sweep % 2 == 0 else (graph.pred, graph.succ)
        for column in reversed(columns) if sweep % 2 == 0 else columns:
            wanted = {
                node: fmean(place[each] for each in sides[0][node] or sides[1][node] or [node]) for node in column
            }
            column.sort(key=wanted.__getitem__)
            place |= {node: (index + 0.5) / len(column) for index, node in enumerate(column)}
        if (count := _crossings(graph, columns)) < fewest:
            best, fewest = [list(column) for column in columns], count
    return best


def _crossings(graph: Any, columns: list[list[Hashable]]) -> int:
    count = 0
    for left, right in pairwise(columns):
        place = {node: index for index, node in enumerate(right)}
        ended = np.zeros(len(right) + 1, dtype=int)
        for node in left:
            ends = [place[each] for each in graph.succ[node]]
            count += sum(int(ended[end + 1 :].sum()) for end in ends)
            ended[ends] += 1
    return count


def _heights(graph: Any, columns: list[list[Hashable]], height: float) -> dict[Hashable, float]:
    """Each node as near the mean of its neighbours as the order allows, and no layer taller than the fullest."""
    packed = []
    for column in columns:
        sizes = np.array([_LANE if isinstance(node, _Bend) else height for node in column]) + _GAP
        packed.append((np.cumsum(sizes) - sizes / 2, float(sizes.sum())))
    tallest = max(total for _, total in packed)
    heights: dict[Hashable, float] = {}
    for column, (offsets, total) in zip(columns, packed, strict=True):
        heights |= zip(column, (offsets * tallest / total).tolist(), strict=True)
    for _ in range(_SWEEPS):
        for column, (offsets, total) in zip(columns, packed, strict=True):
            wanted = [
                fmean(heights[each] for each in [*graph.pred[node], *graph.succ[node]] or [node]) for node in column
            ]
            shifts = np.clip(isotonic_regression(wanted - offsets).x, 0, tallest - total)
            heights |= zip(column, (offsets + shifts).tolist(), strict=True)
    return heights
