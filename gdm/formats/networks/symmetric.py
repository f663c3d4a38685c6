"""The same network, with tables that read alike whether the first parent or the last varies fastest.

Programs disagree on that order in XDSL files. GeNIe varies the last parent fastest; pyAgrum 3.3 varies the first,
and so gives wrong results for an ordinary file without a word. Every node here keeps its distribution.
"""

from collections.abc import Sequence
from functools import reduce
from math import prod

import numpy as np

from gdm.errors import LimitError
from gdm.model.network import Variable

MOST_ENTRIES = 10_000_000


def symmetric(nodes: Sequence[Variable]) -> list[Variable]:
    """The nodes, each after any that had to be added for it."""
    made: dict[str, Variable] = {}
    taken = {node.name for node in nodes}
    copies: dict[str, str] = {}
    entries = 0

    def add(name: str, states: tuple[str, ...], parent: str, table: np.ndarray) -> str:
        while name in taken:
            name += "'"
        taken.add(name)
        made[name] = Variable(name, states, (parent,), table)
        return name

    for node in nodes:
        if np.array_equal(node.table, _reversed(node.table)):
            made[node.name] = node
        elif links := _links(node):
            trials = (
                add(f"{node.name} by {parent}", node.states, parent, np.array([[1, 1 - link], [0, link]]))
                for parent, link in zip(node.parents, links, strict=True)
            )
            made[node.name] = node._replace(parents=tuple(trials), table=_leaky_or(node.table))
        else:
            order = np.argsort(node.table.shape[1:], kind="stable").tolist()  # the largest needs no copy
            parents = [node.parents[position] for position in order]
            entries += node.table.size * prod(len(made[parent].states) for parent in parents[:-1])
            if entries > MOST_ENTRIES:
                raise LimitError(f"The tables pass the limit of {MOST_ENTRIES:,} numbers for xdsl.\n  Use --to bif.")
            for parent in parents[:-1]:
                if parent not in copies:
                    states = made[parent].states
                    copies[parent] = add(f"copy of {parent}", states, parent, np.eye(len(states)))
            table = _mirrored(node.table.transpose(0, *(position + 1 for position in order)))
            made[node.name] = Variable(
                node.name, node.states, (*parents, *map(copies.__getitem__, parents[-2::-1])), table
            )
    return list(made.values())


def _reversed(table: np.ndarray) -> np.ndarray:
    return table.transpose(0, *range(table.ndim - 1, 0, -1))


def _links(node: Variable) -> list[float] | None:
    """If the node is a leaky noisy OR, the probability with which each parent makes it true."""
    no, yes = node.table[0], node.table[-1]
    if set(node.table.shape) != {2} or no.flat[0] == 0:
        return None
    links = [float((yes[tuple(alone)] - yes.flat[0]) / no.flat[0]) for alone in np.eye(no.ndim, dtype=int)]
    if not all(0 <= link <= 1 for link in links):
        return None
    survives = no.flat[0] * reduce(np.multiply.outer, (np.array([1, 1 - link]) for link in links))
    fails = np.array(yes.flat[0])
    for link in links:
        fails = fails[..., None] + np.array([0, link]) * (1 - fails[..., None])
    return links if np.allclose([survives, fails], node.table, rtol=1e-12, atol=0) else None


def _leaky_or(table: np.ndarray) -> np.ndarray:
    """True if any parent is; otherwise as the table."""
    plain = np.zeros_like(table)
    plain[1] = 1
    none: tuple[slice | int, ...] = (slice(None), *[0] * (table.ndim - 1))
    plain[none] = table[none]
    return plain


def _mirrored(table: np.ndarray) -> np.ndarray:
    """For parents A, B, C the table for A, B, C, B, A. Where a copy differs from its original, it is never used."""
    wide = table.reshape(*table.shape, *[1] * (table.ndim - 2))
    return np.asarray((wide + _reversed(wide)) / 2)
