"""A discrete Bayesian network as plain data, which pgmpy and the file writers both take."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Variable(NamedTuple):
    """A node and its conditional probability table, of shape (its states, *the states of each parent)."""

    name: str
    states: tuple[str, ...]
    parents: tuple[str, ...]
    table: NDArray[np.float64]


class Description(NamedTuple):
    """The nodes, each after its parents, and the states that every query must be given."""

    nodes: tuple[Variable, ...]
    evidence: Mapping[str, str]
