"""A Bayesian-network library solving a plant: `python peers.py pyagrum|pgmpy NETWORK.json`. It imports no gdm."""

import json
import sys
from typing import Any

import numpy as np


def with_pyagrum(nodes: list[Any], top: str) -> float:
    import pyagrum

    network = pyagrum.BayesNet()
    for name, states, parents, table in nodes:
        network.add(pyagrum.LabelizedVariable(name, "", states))
        for parent in parents:
            network.addArc(parent, name)
        network.cpt(name).fillWith(np.ravel(table, order="F").tolist())
    inference = pyagrum.LazyPropagation(network)
    inference.addTarget(top)
    return float(inference.posterior(top)[1])


def with_pgmpy(nodes: list[Any], top: str) -> float:
    from pgmpy.factors.discrete import TabularCPD
    from pgmpy.inference import VariableElimination
    from pgmpy.models import DiscreteBayesianNetwork

    network = DiscreteBayesianNetwork([(parent, name) for name, _, parents, _ in nodes for parent in parents])
    for name, states, parents, table in nodes:
        cards = list(np.shape(table)[1:]) or None
        network.add_cpds(TabularCPD(name, len(states), np.reshape(table, (len(states), -1)), parents or None, cards))
    return float(VariableElimination(network).query([top], show_progress=False).values[1])


if __name__ == "__main__":
    with open(sys.argv[2]) as file:
        print({"pyagrum": with_pyagrum, "pgmpy": with_pgmpy}[sys.argv[1]](**json.load(file)))
