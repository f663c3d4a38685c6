"""A decision diagram cut down to its likeliest paths, so that only the leading cut sets have to be made minimal.

A path weighs the product of the weights of the variables that fail on it. Every subset of a cut set weighs at least as
much as that set, so a set that is minimal in what is kept, and outweighs all that was dropped, is minimal in the whole.
"""

import numpy as np

from gdm.engines.core.arrays import Floats
from gdm.engines.diagram.bdd import Diagram


def pruned(diagram: Diagram, weights: Floats, most_nodes: int, least: float) -> tuple[Diagram, float]:
    """About `most_nodes` of the nodes on paths that weigh at least `least`, and the weight of the heaviest path lost.

    `weights` has one for each level, and none is above 1.
    """
    _, level, high, low, roots = diagram
    layers = diagram.layers()
    above, below = np.zeros((2, len(level)))
    above[roots[0]] = below[1] = 1.0
    for weight, nodes in zip(weights[::-1], reversed(layers), strict=True):
        below[nodes] = np.maximum(weight * below[high[nodes]], below[low[nodes]])
    for weight, nodes in zip(weights, layers, strict=True):
        np.maximum.at(above, high[nodes], weight * above[nodes])
        np.maximum.at(above, low[nodes], above[nodes])
    through = above * below
    if len(level) > most_nodes:
        least = max(least, float(np.partition(through, -most_nodes)[-most_nodes]))
    least *= 1 - 1e-9  # the same path's weight may round differently at each of its nodes
    kept = (through >= least) & (through > 0)
    kept[[0, 1, roots[0]]] = True
    number = np.where(kept, np.cumsum(kept) - 1, 0)
    lost, sides = float(through[~kept].max(initial=0.0)), []
    for side, factor in ((high, np.append(weights, 1.0)[level]), (low, 1.0)):
        edges = above * factor * below[side]
        lost = max(lost, float(edges[edges < least].max(initial=0.0)))
        sides.append(np.where(edges < least, 0, number[side])[kept])
    return Diagram(diagram.order, level[kept], sides[0], sides[1], number[roots]), lost
