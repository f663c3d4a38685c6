"""A graph of gates, whose nodes are integers. A node that is not a gate is a leaf."""

from typing import NamedTuple

TRUE, FALSE = -1, -2


class Connective(NamedTuple):
    kind: str
    """and, or, atleast or xor."""
    inputs: tuple[int, ...]
    least: int = 0
    """For xor, 1 inverts it: that is how a negation is held."""


Gates = dict[int, Connective]
"""Each stands after its inputs."""
