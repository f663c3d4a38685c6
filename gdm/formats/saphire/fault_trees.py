"""The fault trees of many SAPHSOLVE files as one graph, in which equal gates stand once."""

from collections.abc import Iterator
from typing import NamedTuple

from gdm.formats.draft import Draft, Line, voting
from gdm.formats.saphire.jsinp import SolverFile, SourceGate, SourceTree

Input = int | str
"""A gate, by its place in the graph, or an event, by its name."""


class _Shape(NamedTuple):
    """SAPHIRE cuts the loops between support systems anew for each tree, so one id can have several shapes."""

    id: int
    least: int
    inputs: tuple[Input, ...]
    complements: tuple[str, ...]


class Merged(NamedTuple):
    """A fault tree of one file, as part of the graph."""

    top: Input
    events: dict[int, str]
    """The name of each event that it uses, by its id in that file."""


class FaultTrees:
    """Takes in the trees of one file after another, and then writes the gates into a draft."""

    def __init__(self) -> None:
        self._shapes: dict[_Shape, int] = {}
        self._files: list[str] = []
        """For each shape, the first file that has it."""
        self._seen: dict[str, list[tuple[SourceTree, Merged]]] = {}
        self._tops: dict[tuple[int, str], int] = {}
        """The id of the top gate, by its place and the name of its fault tree."""

    def add(self, source: SolverFile, tree: SourceTree) -> Merged:
        if not tree.gates:
            name = source.event(tree.event, f"fault tree {tree.name}").name
            return Merged(name, {tree.event or 0: name})
        for earlier, merged in self._seen.setdefault(tree.name, []):
            if earlier == tree and all(
                number in source.events and source.events[number].name == name for number, name in merged.events.items()
            ):
                return merged
        merged = self._merge(source, tree)
        self._seen[tree.name] = [(tree, merged), *self._seen[tree.name][:2]]
        return merged

    def _merge(self, source: SolverFile, tree: SourceTree) -> Merged:
        gates, owner = source.gates_of(tree), f"fault tree {tree.name}"
        places: dict[int, int] = {}
        events: dict[int, str] = {}
        for number in _inputs_first(gates, tree.top, source, owner):
            gate = gates[number]
            events |= {each: source.event(each, owner).name for each in (*gate.events, *gate.complements)}
            inputs: tuple[Input, ...] = (
                *(places[each] for each in gate.gates),
                *(events[each] for each in gate.events),
            )
            shape = _Shape(number, gate.least, inputs, tuple(events[each] for each in gate.complements))
            count = len(inputs) + len(shape.complements)
            if 1 < gate.least < count and len(set(inputs)) + len(set(shape.complements)) < count:
                raise source.refusal(f"the voting gate {number} of {owner} has the same input twice.")
            places[number] = self._shapes.setdefault(shape, len(self._shapes))
            if places[number] == len(self._files):
                self._files.append(source.file)
        if unused := sorted(gates.keys() - places.keys()):
            raise source.refusal(f"gate {unused[0]} of {owner} feeds nothing, so a part of the tree may be lost.")
        self._tops[places[tree.top], tree.name] = tree.top
        return Merged(places[tree.top], events)

    def write(self, draft: Draft) -> dict[tuple[Input, str], str]:
        """Add the gates, those of the tops first. Gives the name of each top, by its place and fault tree.

        A top takes its fault tree's name, and another gate is G and its id. Further shapes of it end in /1, /2, ...
        """
        tops = {key: draft.new_name(key[1]) for key in self._tops}
        stems = {number: name for (_, name), number in self._tops.items()}
        names: dict[int, str] = {}
        for (place, _), name in tops.items():
            names.setdefault(place, name)
        for shape, place in self._shapes.items():
            if place not in names:
                names[place] = draft.new_name(stems.get(shape.id, f"G{shape.id}"))
        shapes = list(self._shapes)
        for place, name in names.items():
            line = Line(self._files[place])
            inputs = [names[each] if isinstance(each, int) else each for each in shapes[place].inputs]
            inputs += [draft.negation(each, line) for each in shapes[place].complements]
            draft.add("gates", name, voting(shapes[place].least, inputs), line)
        for (place, _), name in tops.items():
            if names[place] != name:
                draft.add("gates", name, {"or": [names[place]]}, Line(self._files[place]))
        return {(place, tree): name for (place, tree), name in tops.items()}


def _inputs_first(gates: dict[int, SourceGate], top: int, source: SolverFile, owner: str) -> Iterator[int]:
    """The gates below the top, each after its inputs."""
    done: set[int] = set()
    path: dict[int | None, Iterator[int]] = {None: iter([top])}
    while path:
        following = next((each for each in path[next(reversed(path))] if each not in done), None)
        if following is None:
            if (number := path.popitem()[0]) is not None:
                done.add(number)
                yield number
        elif following not in gates:
            raise source.refusal(f"{owner} refers to gate {following}, which is not in its gatelist.")
        elif following in path:
            raise source.refusal(f"the gates of {owner} form a cycle through gate {following}.")
        else:
            path[following] = iter(gates[following].gates)
