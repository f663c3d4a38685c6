"""The data of a plant while they are gathered from other files. Each entry remembers its file and line."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple, Protocol

from gdm.errors import InputError, LimitError, Problem, fold, listing
from gdm.formats.native.documents import plant_from
from gdm.model.resolve import MOST_COMPONENTS
from gdm.schema.base import Document, LocatedDict, Origin
from gdm.schema.plant import Plant

MOST_NAME = 480
"""Characters in a name. A plant allows 500, which leaves room for the endings that an importer adds."""
LIMITS = {
    "basic events": MOST_COMPONENTS,
    "gates": 200_000,
    "values": 200_000,
    "initiators": 1000,
    "sequences": 100_000,
}


class Place(Protocol):
    """Anything that was read from a file. The line is None in a format whose lines mean nothing to its users."""

    @property
    def file(self) -> str: ...

    @property
    def line(self) -> int | None: ...


class Line(NamedTuple):
    """A plain `Place`."""

    file: str
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


def check_size(count: int, what: str, file: str) -> None:
    """Refuse a model that has more of something than `LIMITS` allows."""
    if count > LIMITS[what]:
        raise LimitError(f"{file}: the model has more {what} than the limit of {LIMITS[what]:,}.")


def voting(least: int, inputs: list[str]) -> dict[str, Any]:
    """The entry of a gate that is true when at least so many of its inputs are.

    >>> voting(1, ["A", "B", "A"]), voting(2, ["A", "B", "C"])
    ({'or': ['A', 'B']}, {'atleast': 2, 'of': ['A', 'B', 'C']})
    """
    if 1 < least < len(inputs):
        return {"atleast": least, "of": inputs}
    return {"or" if least == 1 else "and": list(dict.fromkeys(inputs))}


def inputs_first(gates: Mapping[str, Iterable[str]], place_of: Callable[[str], Place]) -> list[str]:
    """The names of the gates, each after its inputs. Raises `InputError` for a cycle."""
    try:
        graph = {name: [each for each in inputs if each in gates] for name, inputs in gates.items()}
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        shown = " -> ".join(cycle if len(cycle) < 12 else [*cycle[:5], "...", *cycle[-5:]])
        message, place = f"the gates form a cycle: {shown}.", place_of(cycle[0])
        raise InputError(Problem(message, "Remove one of its links.", (), place.file, place.line)) from None


def located() -> LocatedDict:
    data = LocatedDict()
    data.places = {}
    return data


class Draft:
    """A plant file's data, and what was wrong or had to be assumed in gathering them."""

    def __init__(self, file: str, problems: list[Problem], warnings: list[str]) -> None:
        self.file, self.problems, self.warnings = file, problems, warnings
        self.data = located()
        self.unquantified: set[str] = set()
        """Components that have no probability yet."""
        self.undefined: dict[str, Problem] = {}
        """Those of them that the files only name. Where other events have numbers, that is taken for a slip."""
        self.totals: dict[str, float] = {}
        """The failure probability that the files give each component, in its own entry or its group's."""
        self.taken: set[str] = set()
        """The names of gates and components."""
        self.features: dict[str, dict[str, str]] = defaultdict(dict)
        """By component and coupling factor, what the files say of its system, location and the like."""
        self.common_cause_events: dict[str, tuple[str, ...]] = {}
        """The components that the files mark as common-cause events, each with its members where they are declared."""
        self.heading = Line(file)
        """The place of what concerns the model as a whole."""
        self._assumed_end_state: str | None = None
        self._negations: dict[str, str] = {}
        self._counts: Counter[str] = Counter()
        self._cautions: dict[str, dict[str, Place]] = defaultdict(dict)

    def section(self, key: str) -> LocatedDict:
        if key not in self.data:
            self.data[key] = located()
            self.data.places[key] = (self.file, 1)
        section: LocatedDict = self.data[key]
        return section

    def add(self, key: str, name: str, entry: dict[str, Any], place: Place) -> None:
        section = self.section(key)
        if name in section:
            message = f"{name} is defined twice, here and at {Line(*section.places[name])}."
            self.problems.append(Problem(message, "Rename or remove one of the two.", (), place.file, place.line))
        section[name], section.places[name] = entry, (place.file, place.line)

    def new_name(self, stem: str, *, numbered: bool = False) -> str:
        """A name for a gate or component that the files do not name: the stem, or else stem/1, stem/2, ..."""
        name = stem = stem[:MOST_NAME]
        while name in self.taken or (numbered and name == stem):
            self._counts[stem] += 1
            name = f"{stem}/{self._counts[stem]}"
        self.taken.add(name)
        return name

    def negation(self, name: str, place: Place) -> str:
        """The name of a gate that is true when this gate or component is not."""
        if name not in self._negations:
            self._negations[name] = self.new_name(f"not {name}")
            self.add("gates", self._negations[name], {"not": name}, place)
        return self._negations[name]

    def caution(self, text: str, name: str, place: Place) -> None:
        """A warning that is given once, with all the names that it concerns in place of {}."""
        self._cautions[text].setdefault(name, place)

    def assume_end_state(self, name: str) -> None:
        """For a format that names no end states: give every sequence this one, and say so in each result."""
        self._assumed_end_state = name

    def name_end_state(self, name: str) -> None:
        """Give this end state, which the user chose, to every sequence for which the files name none."""
        self._assumed_end_state = None
        for initiator in self.data.get("initiators", {}).values():
            for sequence in initiator["sequences"].values():
                sequence["end_state"] = sequence.get("end_state") or name

    def plant(self) -> Plant:
        """The finished plant. Raises `InputError` with every problem."""
        if assumed := self._assumed_end_state:
            self.name_end_state(assumed)
            self.warnings.append(
                f"{self.file}: the files name no end states, so every sequence counts as {assumed}. "
                "gdm import --end-state gives another name, and in the plant that it writes each may have its own."
            )
        warnings = list(self.warnings)
        for text, places in self._cautions.items():
            first = next(iter(places.values()))
            warnings.append(str(Problem(text.replace("{}", listing(places, 5)), file=first.file, line=first.line)))
        origin = Origin(self.file, self._completed(), tuple(warnings))
        slips = [problem for name, problem in self.undefined.items() if name in self.unquantified and self.totals]
        if problems := [*self.problems, *slips]:
            raise Document().with_origin(origin).refusal(problems)
        return plant_from(origin)

    def logic(self) -> Plant:
        """The plant so far, without causes on its groups or the features that the files give."""
        data = self._marked()
        data["groups"] = _copy(data.get("groups"))
        for name, group in data["groups"].items():
            data["groups"][name] = {key: value for key, value in group.items() if key != "causes"}
        if self.problems:
            raise InputError(*self.problems)
        return plant_from(Origin(self.file, data))

    def _marked(self) -> LocatedDict:
        """A copy of the data, in which the components without a probability say so."""
        data = _copy(self.data)
        data["components"] = _copy(data.get("components"))
        for name in self.unquantified & data["components"].keys():
            data["components"][name] = {**data["components"][name], "unquantified": True}
        return data

    def _completed(self) -> LocatedDict:
        """A copy of the data, with the features and declared groups as far as they suit the causes in it."""
        data = self._marked()
        if self.features:
            data["causes"] = _copy(data.get("causes"))
            _add_features(data, self.features)
        if not self.data.get("causes") and not self.data.get("groups"):
            for event, members in self.common_cause_events.items():
                if len(members) > 1:
                    words = f"The basic event {event} stands for a common cause failure of these."
                    data.setdefault("groups", {})[event] = {"description": words, "members": list(members)}
        return data


def _copy(data: LocatedDict | None) -> LocatedDict:
    copy = located()
    if data:
        copy.update(data)
        copy.places.update(data.places)
    return copy


def _add_features(data: LocatedDict, features: Mapping[str, Mapping[str, str]]) -> None:
    """Give components the features through which a cause spreads, unless they have their own.

    A plant without causes gets one for each coupling factor, with no data, so that it can hold them all.
    """
    if not data["causes"]:
        for factor in sorted({factor for each in features.values() for factor in each}):
            words = "It has no failure data yet. List it under the causes of a type or component to give it some."
            data["causes"][f"shared {factor}"] = {"description": words, "coupling": factor}
    factors = {fold(each["coupling"]): each["coupling"] for each in data["causes"].values()}
    for name in features.keys() & data["components"].keys():
        entry = data["components"][name]
        found = {factors[factor]: feature for factor, feature in features[name].items() if factor in factors}
        data["components"][name] = {**entry, "couplings": found | entry.get("couplings", {})}
