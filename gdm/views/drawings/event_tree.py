"""An event tree from left to right, rebuilt from what fails and what succeeds in each of its sequences.

Success branches up and failure down. Where a sequence does not ask about a system, its line runs straight on.
"""

from collections import Counter
from collections.abc import Collection, Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from gdm.model.resolved import AccidentSequence, Model
from gdm.views.drawings.shapes import Drawing, Node, Wire

ROW, ROW_WIDTH = 20.0, 340.0
_START, _FORK, _STUB = 14.0, 6.0, 7.5
_WIDE, _NARROW, _MOST_WIDE = (92.0, 34.0), (24.0, 124.0), 4
"""The width and height of a heading. With more systems than the last number, the headings stand upright."""
_SUCCESS, _UNASKED, _FAILURE = range(3)


class _Branch(NamedTuple):
    """The sequences that agree up to a column. Its path has a digit for each column before."""

    path: str
    sequences: list[AccidentSequence]
    parent: int
    side: int


def _states(model: Model, sequence: AccidentSequence) -> tuple[dict[str, str], dict[str, str]]:
    """The systems that succeed and those that fail, each with its gate under the sequence's boundary conditions."""
    inputs, count = model.gates[sequence.gate].inputs, len(sequence.failed)
    works = [model.gates[each].inputs[0] for each in inputs[count:]]
    names = [model.copies.get(each) or model.stand_ins.get(each, each) for each in works]
    return dict(zip(names, works, strict=True)), dict(zip(sequence.failed, inputs, strict=False))


def _in_order(lists: list[list[str]]) -> list[str]:
    """An order that suits all the lists, if there is one. Otherwise the systems that most sequences ask about lead."""
    counts = Counter(name for each in lists for name in each)
    order: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(counts, ()))
    for earlier, later in {pair for each in lists for pair in pairwise(each)}:
        order.add(later, earlier)
    place = {name: (-counts[name], number) for number, name in enumerate(counts)}
    try:
        order.prepare()
    except CycleError:
        return sorted(counts, key=place.__getitem__)
    found, ready = [], list(order.get_ready())
    while ready:
        ready.remove(name := min(ready, key=place.__getitem__))
        found.append(name)
        order.done(name)
        ready += order.get_ready()
    return found


def event_tree(
    model: Model,
    sequences: list[AccidentSequence],
    folded: Collection[str] = (),
    marked: str | None = None,
    down: Collection[str] = (),
) -> Drawing:
    """Some `sequences` of one initiator. `folded` are paths of branches, and `marked` is that of a sequence.

    A heading is marked if one of the components that are `down` lies below its system.
    """
    states = {each.path: _states(model, each) for each in sequences}
    gates = {name: gate for both in states.values() for side in both for name, gate in side.items()}
    columns = _in_order([list(side) for both in states.values() for side in both])
    pitch, head = _WIDE if len(columns) <= _MOST_WIDE else _NARROW
    struck = model.above({name for name in model.components if model.stand_ins.get(name, name) in down})
    initiator, end = sequences[0].initiator, _START + pitch * len(columns) + 6
    nodes = [Node(initiator, "initiator", initiator, model.initiators[initiator].label or "", end, 0, ROW_WIDTH, head)]
    nodes += [
        Node(
            gates[name],
            "heading",
            name,
            model.labels.get(name, ""),
            _START + place * pitch,
            0,
            pitch,
            head,
            0,
            gates[name] in struck,
        )
        for place, name in enumerate(columns)
    ]
    sides = {path: "".join(str(_side(both, name)) for name in columns) for path, both in states.items()}
    top, wires = head + 6, list[Wire]()
    forks: dict[int, list[tuple[int, int]]] = {0: []}
    """For each fork by its place, the side and the node of each of its branches."""
    waiting = [_Branch("", sequences, 0, _UNASKED)]
    while waiting:
        path, own, parent, side = waiting.pop()
        while len(path) < len(columns) and all(sides[each.path][len(path)] == str(_UNASKED) for each in own):
            path += str(_UNASKED)
        paths = tuple(each.path for each in own)
        if len(path) < len(columns) and path not in folded:
            forks[parent].append((side, len(nodes)))
            forks[len(nodes)], x = [], _START + (len(path) + 0.5) * pitch - _FORK / 2
            for way in (_FAILURE, _UNASKED, _SUCCESS):
                taking = [each for each in own if sides[each.path][len(path)] == str(way)]
                waiting += [_Branch(f"{path}{way}", taking, len(nodes), way)] if taking else []
            nodes.append(
                Node(path, "fork", columns[len(path)], "", x, 0, _FORK, _FORK, parent, marked in paths, len(own))
            )
            continue
        rows = [
            Node(each.path, "sequence", each.name, each.end_state or "", end, 0, ROW_WIDTH, ROW, members=(each.path,))
            for each in own
        ]
        if len(path) < len(columns):
            rows = [
                Node(path, "folded", columns[len(path)], "", end, 0, ROW_WIDTH, ROW, inputs=len(own), members=paths)
            ]
        for row in rows:
            forks[parent].append((side, len(nodes)))
            nodes.append(row._replace(y=top, parent=parent, marked=marked in row.members))
            top += ROW
    for place in reversed(forks):
        wires += _joined(nodes, place, forks[place])
    return Drawing(end + ROW_WIDTH, top + 4, nodes, wires)


def _side(states: tuple[Mapping[str, str], Mapping[str, str]], system: str) -> int:
    return _FAILURE if system in states[1] else _SUCCESS if system in states[0] else _UNASKED


def _joined(nodes: list[Node], place: int, branches: list[tuple[int, int]]) -> list[Wire]:
    """Set a fork level with its branches, and give their lines.

    Models often list only the sequences that end badly. A side that none of them takes is a stub.
    """
    levels = [nodes[each].y + nodes[each].height / 2 for _, each in branches]
    x, level = (nodes[place].x + _FORK / 2 if place else 0.0), fmean(levels)
    wires = [
        Wire(
            ((x, level), (x, own), (nodes[each].x + _FORK / 2 * (nodes[each].kind == "fork"), own)), nodes[each].marked
        )
        for (_, each), own in zip(branches, levels, strict=True)
    ]
    if place:
        nodes[place] = nodes[place]._replace(y=level - _FORK / 2)
        for side in {_SUCCESS, _FAILURE} - {side for side, _ in branches}:
            tip = min(levels) - _STUB if side == _SUCCESS else max(levels) + _STUB
            wires.append(Wire(((x, level), (x, tip), (x + _STUB, tip))))
    return wires
