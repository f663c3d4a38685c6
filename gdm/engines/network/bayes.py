"""Everything that touches pgmpy, whose import takes seconds."""

import gc
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gdm.engines.network.nodes import Block
from gdm.model.network import Variable


@contextmanager
def _without_collecting() -> Iterator[None]:
    """pgmpy's import makes a great many objects and frees none, so searching them for garbage only takes time."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


with warnings.catch_warnings(), _without_collecting():
    warnings.simplefilter("ignore", FutureWarning)  # about its own renamed classes
    from pgmpy.factors import factor_product
    from pgmpy.factors.discrete import DiscreteFactor, TabularCPD
    from pgmpy.inference import VariableElimination
    from pgmpy.models import DiscreteBayesianNetwork


def bayesian_network(nodes: Iterable[Variable]) -> Any:
    """The nodes as a `DiscreteBayesianNetwork`."""
    network, states = DiscreteBayesianNetwork(), {}
    for name, own, parents, table in nodes:
        states[name] = list(own)
        network.add_node(name)
        network.add_edges_from((parent, name) for parent in parents)
        names = {each: states[each] for each in (name, *parents)}
        cards = list(table.shape[1:]) or None
        # add_cpds compares each table with all those before it
        network.cpds.append(
            TabularCPD(name, len(own), table.reshape(len(own), -1), list(parents) or None, cards, names)
        )
    return network


def joint(nodes: Iterable[Variable], variables: Sequence[str], order: Sequence[str]) -> NDArray[np.float64]:
    """The joint distribution of some variables, the others being eliminated in this order."""
    inference = VariableElimination(bayesian_network(nodes))
    return _values(inference.query(list(variables), elimination_order=list(order), show_progress=False), variables)


def _values(factor: Any, variables: Sequence[str]) -> NDArray[np.float64]:
    return np.transpose(np.asarray(factor.values), [factor.variables.index(name) for name in variables])


def summed_out(blocks: Mapping[str, Block], reduced: Mapping[str, Variable]) -> dict[str, Variable]:
    """Each C node with the table that its control nodes give it, V being observed.

    Each V scales the joint distribution by about Q/2, and a few hundred of them take it below the smallest
    float. So each block is summed out and rescaled before the main elimination.
    """
    tables: dict[bytes, NDArray[np.float64]] = {}
    for block in blocks.values():
        if (key := _key(block)) not in tables:
            factors = [DiscreteFactor([node.name, *node.parents], node.table.shape, node.table) for node in block]
            factor = factor_product(*factors).reduce([(block.virtual.name, 1)], inplace=False, show_warnings=False)
            factor.marginalize([block.none.name, block.local.name, block.control.name])
            table = _values(factor, [block.condition.name, *reduced[block.condition.name].parents])
            total = table.sum(axis=0)
            follows_shared = np.broadcast_to(np.eye(2).reshape(2, 2, *[1] * (table.ndim - 2)), table.shape)
            tables[key] = np.divide(table, total, out=follows_shared.copy(), where=total > 0)
    return {name: reduced[name]._replace(table=tables[_key(block)]) for name, block in blocks.items()}


def _key(block: Block) -> bytes:
    return block.none.table.tobytes() + block.local.table.tobytes()
