"""A fault tree from the top down, with some of its gates unfolded."""

import heapq
import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import count

from gdm.model.bitwise import states_given
from gdm.model.logic import is_hidden
from gdm.model.resolved import LogicGate, Model
from gdm.model.timeline import averaged
from gdm.views.drawings.shapes import SYMBOL, Drawing, Node, Wire

MOST_NODES = 10_000
WIDTH, HEIGHT = 132.0, 44.0
_COLUMN, _LEVEL, _STACKED = WIDTH + 18, HEIGHT + SYMBOL + 24, HEIGHT + SYMBOL + 6
"""From one box to the next: sideways, to the level below, and down a stack."""
_FIRST_INPUTS = 4
"""How many inputs a gate shows when it is unfolded unasked."""
_ON_PATH, _SUCCESS = 30.0, 0.01
"""What multiplies the claim of a gate to be unfolded, if it lies on the failure's path, and if it is negated."""


@dataclass
class _Place:
    """One occurrence of a gate or event."""

    name: str
    parent: int | None
    more: int = 0
    """If set, it stands for so many inputs of that gate."""
    columns: list[list[int]] = field(default_factory=list)
    """The places of its inputs. Those that have none of their own are stacked."""
    width: float = _COLUMN
    left: float = 0.0
    top: float = 0.0


class FaultTree:
    """The logic below a `root`. `down` are the components that are known to be down, and `cut_set` any to follow."""

    def __init__(self, model: Model, root: str, down: Collection[str] = (), cut_set: Collection[str] = ()) -> None:
        self.model, self.root = model, root
        part, seen = averaged(model.part((root,), checked=False)), {*down, *cut_set}
        self._gates = part.gates
        failed = {name for name in part.components if model.stand_ins.get(name, name) in seen}
        self._chances = {name: 1.0 if name in failed else each.probability for name, each in part.components.items()}
        """Rough probabilities, as if nothing were shared. They only choose what is shown."""
        true, self._path = states_given(part, model.stand_ins, seen), set(failed)
        for name, gate in part.gates.items():
            self._chances[name] = _roughly(gate, [self._chances[each] for each in gate.inputs])
            counts = true[name] if cut_set else self._chances[name] and gate.kind != "not"
            if counts and not self._path.isdisjoint(gate.inputs):
                self._path.add(name)

    def _inputs(self, name: str) -> list[str]:
        """A gate's inputs: those on the path first, then the likeliest, and last successes and house events."""

        def rank(each: str) -> tuple[bool, bool, float]:
            gate = self._gates.get(each)
            return each not in self._path, bool(gate and (gate.kind == "not" or not gate.inputs)), -self._chances[each]

        return sorted(self._gates[name].inputs, key=rank) if name in self._gates else []

    def leading(self, most: int) -> dict[str, int]:
        """The gates to unfold, each with its number of inputs to show, so that about `most` boxes show what matters."""
        opened, serial, boxes = dict[str, int](), count(), 1
        waiting = [(-1.0, 0, self.root)]
        whole = sum(len(gate.inputs) for gate in self._gates.values()) < most
        while waiting:
            claim, _, name = heapq.heappop(waiting)
            inputs = self._inputs(name)
            shown = inputs if whole or len(inputs) <= _FIRST_INPUTS + 1 else inputs[:_FIRST_INPUTS]
            added = len(shown) + (len(shown) < len(inputs))
            if name in opened or not inputs or not (whole or claim) or (opened and boxes + added > most):
                continue
            opened[name], boxes = len(shown), boxes + added
            total = sum(self._chances[each] for each in inputs) or 1.0
            for each in shown:
                share = (
                    self._chances[each] / total if self._gates[name].kind == "or" else 0.9 * bool(self._chances[each])
                )
                share *= _SUCCESS if each in self._gates and self._gates[each].kind == "not" else 1.0
                share = min(share * _ON_PATH, 1.0) if each in self._path else share / 2
                heapq.heappush(waiting, (claim * share, next(serial), each))
        return opened

    def everything(self) -> dict[str, int]:
        return {name: len(gate.inputs) for name, gate in self._gates.items()}

    def drawing(self, opened: Mapping[str, int], *, narrow: bool = False) -> Drawing:
        """A gate that stands in several places is unfolded in the first, and is a transfer in the others.

        In a `narrow` drawing, more of the boxes that have nothing below them are stacked.
        """
        places, unfolded = self._places(opened, narrow)
        for place in reversed(places):
            place.width = sum(places[column[0]].width for column in place.columns) or _COLUMN
        nodes, wires = list[Node](), list[Wire]()
        for index, place in enumerate(places):
            left = place.left
            for column in place.columns:
                for row, each in enumerate(column):
                    places[each].left, places[each].top = left, place.top + _LEVEL + row * _STACKED
                left += places[column[0]].width
            nodes.append(self._node(place, unfolded.get(place.name, index) != index))
            wires += [self._wire(place, places[each], len(column) > 1) for column in place.columns for each in column]
        return Drawing(places[0].width, max(each.top for each in places) + HEIGHT + SYMBOL + 2, nodes, wires)

    def _places(self, opened: Mapping[str, int], narrow: bool) -> tuple[list[_Place], dict[str, int]]:
        places, unfolded = [_Place(self.root, None)], dict[str, int]()
        for index, place in enumerate(places):
            if opened.get(place.name, 0) > 0 and not place.more and place.name not in unfolded:
                inputs = self._inputs(place.name)
                shown = inputs[: min(opened[place.name], max(MOST_NODES - len(places), 0))]
                unfolded |= {place.name: index} if shown else {}
                places += [_Place(each, index) for each in shown]
                places += [_Place(place.name, index, len(inputs) - len(shown))] if shown and shown != inputs else []
        leaves: dict[int, list[int]] = {}
        for index, place in enumerate(places):
            if place.parent is not None and unfolded.get(place.name) == index:
                places[place.parent].columns.append([index])
            elif place.parent is not None:
                leaves.setdefault(place.parent, []).append(index)
        for parent, own in leaves.items():
            rows = math.ceil(math.sqrt(len(own))) if len(own) > 3 else 1
            rows = max(rows, 5) if narrow else max(rows, 3) if places[parent].columns else rows
            places[parent].columns += [own[start : start + rows] for start in range(0, len(own), rows)]
        return places, unfolded

    def _node(self, place: _Place, repeated: bool) -> Node:
        model, name = self.model, place.name
        gate, own = self._gates.get(name), self._name(name)
        box = place.left + (place.width - WIDTH) / 2, place.top, WIDTH, HEIGHT
        if place.more:
            return Node(name, "more", own, "", *box, place.parent, inputs=place.more)
        node = Node(name, "event", own, model.labels.get(own, ""), *box, place.parent, name in self._path)
        if gate is None:
            return node._replace(kind="undeveloped") if name in model.unquantified else node
        if not gate.inputs:
            return node._replace(kind="house", least=int(gate.kind == "and"))
        shown = sum(map(len, place.columns))
        return node._replace(
            kind="transfer" if repeated else gate.kind, inputs=len(gate.inputs), shown=shown, least=gate.least
        )

    def _name(self, name: str) -> str:
        """As the plant has it, whatever boundary conditions have made of it."""
        model, gate = self.model, self._gates.get(name)
        if is_hidden(name) and gate:
            paths = (each.path for each in model.sequences if each.gate == name)
            return f"{self._name(gate.inputs[0])} works" if gate.kind == "not" else next(paths, "")
        return model.copies.get(name) or model.stand_ins.get(name, name)

    def _wire(self, gate: _Place, below: _Place, stacked: bool) -> Wire:
        start, end = gate.left + gate.width / 2, below.left + below.width / 2
        level, rail = gate.top + _LEVEL - 12, end - WIDTH / 2 - 7
        down = (
            ((rail, level), (rail, below.top + HEIGHT / 2), (rail + 7, below.top + HEIGHT / 2))
            if stacked
            else ((end, level), (end, below.top))
        )
        marked = {gate.name, below.name} <= self._path and not below.more
        return Wire(((start, gate.top + HEIGHT + SYMBOL - 6), (start, level), *down), marked)


def _roughly(gate: LogicGate, chances: list[float]) -> float:
    if gate.kind == "not":
        return 1 - chances[0]
    if gate.kind in ("or", "xor"):
        return min(sum(chances), 1.0)
    return math.prod(sorted(chances, reverse=True)[: gate.least or None])
