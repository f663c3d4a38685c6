"""What a drawing is made of. Lengths are in points, and y runs downwards."""

from typing import NamedTuple

Point = tuple[float, float]

SYMBOL = 24.0
"""The height of a symbol. Its outline starts from the middle of its top."""
_OR = "M 0 0 Q 12 8 12 22 Q 0 16 -12 22 Q -12 8 0 0 Z"
SYMBOLS = {
    "and": "M -12 22 L -12 12 C -12 -4 12 -4 12 12 L 12 22 Z",
    "or": _OR,
    "atleast": "M 0 0 Q 16 6 16 23 Q 0 18 -16 23 Q -16 6 0 0 Z",
    "xor": f"{_OR} M -12 25 Q 0 19 12 25",
    "not": "M 0 0 C 4 0 4 6 0 6 C -4 6 -4 0 0 0 M 0 6 L 11 22 L -11 22 Z",
    "event": "M 0 0 C 5.5 0 10 4.5 10 10 C 10 15.5 5.5 20 0 20 C -5.5 20 -10 15.5 -10 10 C -10 4.5 -5.5 0 0 0 Z",
    "undeveloped": "M 0 0 L 14 10 L 0 20 L -14 10 Z",
    "house": "M 0 0 L 11 8 L 11 20 L -11 20 L -11 8 Z",
    "transfer": "M 0 0 L 12 20 L -12 20 Z",
}
"""The symbols of IEC 61025 and NUREG-0492, as SVG paths."""


class Node(NamedTuple):
    """A box of a fault tree; or a heading, a fork or a row of an event tree."""

    id: str
    """What its figures are asked for by: the name in the model, or the path of a sequence or a branch."""
    kind: str
    """A key of `SYMBOLS`; or `more`, `initiator`, `heading`, `fork`, `sequence` or `folded`."""
    name: str
    label: str
    x: float
    y: float
    width: float
    height: float
    parent: int | None = None
    """Its place among the nodes."""
    marked: bool = False
    """Whether it lies on the path of the failure."""
    inputs: int = 0
    """How many a gate has. For `more`, how many are left out."""
    shown: int = 0
    """How many of them are drawn."""
    least: int = 0
    """For a voting gate. For a house event, 1 if it is true."""
    members: tuple[str, ...] = ()
    """The sequences that a row stands for."""


class Wire(NamedTuple):
    points: tuple[Point, ...]
    marked: bool = False


class Drawing(NamedTuple):
    width: float
    height: float
    nodes: list[Node]
    wires: list[Wire]
