"""Finds the group behind a basic event that stands for a common cause failure.

The test is in the logic: setting the event must do to every top just what failing all the members does. It is tried
on many random states at once, one bit of an integer for each. Names and labels only choose among the sets that pass.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from functools import cache
from heapq import heapify, heappop, heappush
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from gdm import progress
from gdm.errors import listing
from gdm.model.bitwise import gate_bits
from gdm.model.logic import is_hidden
from gdm.model.resolved import Model

STATES = 16_384
_DENSITIES = (0.002, 0.5)
"""The share of components that have failed runs from the one to the other over the states."""
_MOST_TRIED, _MOST_MEMBERS = 40, 16
"""For each event: the candidates for membership, and the size of its group."""
_ALIKE = 0.75
"""Members with unequal probabilities must have names at least this much alike."""
_NEARLY, _PLAUSIBLE = 0.85, 0.6
"""A set is offered if its likeness is this share of the best. A near miss is reported if it has this likeness."""
_MARK = re.compile(r"(?<![a-z])(ccf?e?f|cf|common[\W_]*(cause|mode))(?![a-z])", re.IGNORECASE)
_AS_ALIKE, _MOST_EXPLAINED = 0.97, 8
"""To say why an event has no group, the names that are nearly as like it as the best are tried, up to so many."""


class Found(NamedTuple):
    """By common-cause event: the members of its group, or else why it has none."""

    members: dict[str, tuple[str, ...]]
    reasons: dict[str, str]


def named_as_common_cause(model: Model) -> list[str]:
    """The components whose name or label says that they are common-cause events."""
    names = (name for name in model.components if name not in model.stand_ins)
    return [name for name in names if _MARK.search(f"{name} {model.labels.get(name, '')}")]


class _Logic:
    """The state of every gate, in random states of the components."""

    def __init__(self, model: Model) -> None:
        self.model, self.every = model, (1 << STATES) - 1
        self.place = {name: place for place, name in enumerate(model.gates)}
        self.parents: dict[str, list[str]] = defaultdict(list)
        stream, density = np.random.default_rng(0), np.geomspace(*_DENSITIES, STATES)
        self.bits = {name: int.from_bytes(np.packbits(stream.random(STATES) < density)) for name in model.components}
        for name, gate in model.gates.items():
            if not is_hidden(name):
                self.bits[name] = gate_bits(gate, [self.bits[each] for each in gate.inputs], self.every)
                for each in gate.inputs:
                    self.parents[each].append(name)
        systems = (each for name, gate in model.gates.items() if is_hidden(name) for each in gate.inputs)
        self.tops = {name for name in (*model.tops, *systems) if not is_hidden(name)}

    def changes(self, settings: Mapping[str, bool], base: Mapping[str, int]) -> dict[str, int]:
        """The states of the components and gates that these settings change from those of `base`."""
        changed = {name: self.every * value for name, value in settings.items()}
        waiting = [(self.place[gate], gate) for name in changed for gate in self.parents[name]]
        heapify(waiting)
        last = None
        while waiting:
            if (name := heappop(waiting)[1]) != last:
                gate, last = self.model.gates[name], name
                bits = gate_bits(gate, [changed.get(each, base[each]) for each in gate.inputs], self.every)
                if bits != base[name]:
                    changed[name] = bits
                    for parent in self.parents[name]:
                        heappush(waiting, (self.place[parent], parent))
        return changed

    def of_tops(self, changes: Mapping[str, int]) -> dict[str, int]:
        return {name: bits for name, bits in changes.items() if name in self.tops}


def find_groups(model: Model, events: Mapping[str, Sequence[str]], taken: Collection[str], *, search: bool) -> Found:
    """`events` gives the declared members of each, if any, and `taken` are in groups already.

    Without `search`, only the declared members are tried. No component is put in two groups: the likelier match wins.
    """
    logic, found = _Logic(model), Found({}, {})
    offers: list[tuple[float, str, tuple[str, ...]]] = []
    for done, (event, declared) in enumerate(events.items()):
        progress.report("Finding groups", done / len(events))
        trial = _Trial(logic, event, {*events, *taken})
        sets = [tuple(declared)] if declared and trial.passes(declared) else []
        offers += [(-np.inf, event, each) for each in sets]
        if search and not sets:
            scored = [(trial.likeness(each), each) for each in trial.passing()]
            best = max(scored, default=(0.0,))[0]
            offers += [(-score, event, each) for score, each in scored if score >= _NEARLY * best]
        found.reasons[event] = trial.reason
    owners = dict.fromkeys(taken, "the model")
    for _, event, members in sorted(offers, key=lambda offer: (offer[0], len(offer[2]))):
        if event in found.members:
            continue
        if clash := [name for name in members if name in owners]:
            found.reasons[event] = f"Its member {clash[0]} is in the group of {owners[clash[0]]} already."
        else:
            owners |= dict.fromkeys(members, event)
            found.members[event] = members
            del found.reasons[event]
    return Found(dict(sorted(found.members.items())), found.reasons)


class _Trial:
    """The search for the members of one event."""

    def __init__(self, logic: _Logic, event: str, barred: Collection[str]) -> None:
        self.logic, self.model, self.event, self.barred = logic, logic.model, event, barred
        changes = logic.changes({event: True}, logic.bits)
        self.wanted, self._occurred = logic.of_tops(changes), logic.bits | changes
        self.reason = "No like events in the model do together what it does."
        self._explained = self._is_looser = False
        if not self.wanted:
            self.reason = "It changes no top in any state that was tried."

    def passes(self, members: Sequence[str], *, explain: bool = True) -> bool:
        """Whether failing these does what the event does. The first near miss is kept as the reason."""
        found = self.logic.of_tops(self.logic.changes(dict.fromkeys(members, True), self.logic.bits))
        if found != self.wanted and self.wanted and explain and not self._explained:
            self._explained, usual = True, self.logic.bits
            differing = sorted(
                top for top in found.keys() | self.wanted.keys() if found.get(top) != self.wanted.get(top)
            )
            more = [top for top in differing if found.get(top, usual[top]) & ~self.wanted.get(top, usual[top])]
            tops = listing(dict.fromkeys(self.model.copies.get(top, top) for top in more or differing), 3)
            self.reason = (
                f"Failing {listing(members, 4)} does more to {tops} than it does: it may be missing from a gate."
                if more
                else f"It does more to {tops} than failing {listing(members, 4)} does."
            )
        return bool(self.wanted) and found == self.wanted

    def likeness(self, members: Iterable[str]) -> float:
        """How well the worst member's name and label cover the words of the event's."""
        texts = [(name, self.model.labels.get(name, "")) for name in (self.event, *members)]
        return min(_covered(texts[0][0], name) + _covered(texts[0][1], label) / 2 for name, label in texts[1:])

    def passing(self) -> Iterator[tuple[str, ...]]:
        """The smallest passing set of each class of like components."""
        if not self.wanted:
            return
        units, gates = self.model.components, self.logic.parents[self.event]
        beside = {each for gate in gates for each in self.model.gates[gate].inputs}
        near = sorted(
            name
            for name in self.model.below(gates) & units.keys()
            if name not in self.barred and name not in self.model.stand_ins and units[name].probability < 1
        )
        near.sort(key=lambda name: (-self.likeness([name]), name not in beside))
        near = list(dict.fromkeys((*near[:_MOST_TRIED], *(name for name in near if name in beside))))[: 2 * _MOST_TRIED]
        equal: dict[object, list[str]] = defaultdict(list)
        for name in near:
            equal[units[name].probability].append(name)
        unequal = [name for name in near if SequenceMatcher(None, near[0], name).ratio() >= _ALIKE]
        best = 0.0
        for alike in (*equal.values(), unequal):
            if len(alike) < 2 or self.likeness(alike[:2]) < _NEARLY * best or (best and alike is unequal):
                continue
            if members := self._smallest(alike[:_MOST_MEMBERS], explain=alike[0] == near[0]):
                best = max(best, self.likeness(members))
                yield tuple(sorted(members))
            elif self._is_looser:
                return

    def _smallest(self, alike: list[str], explain: bool) -> Sequence[str] | None:
        """The smallest group among the sets whose members do nothing that the event does not do as well."""
        covered = [name for name in alike if not self.logic.of_tops(self.logic.changes({name: True}, self._occurred))]
        if len(covered) < 2 or not self.passes(covered, explain=False):
            likeliest = [name for name in alike if self.likeness([name]) >= _AS_ALIKE * self.likeness(alike[:1])]
            likeliest = likeliest[:_MOST_EXPLAINED]
            if explain and len(likeliest) > 1 and self.likeness(likeliest) >= _PLAUSIBLE:
                self.passes(likeliest)
            return None
        members = covered
        for name in reversed(covered):  # those least like the event are dropped first
            if len(rest := [each for each in members if each != name]) > 1 and self.passes(rest, explain=False):
                members = rest
        for other in (name for name in covered if name not in members):
            if all(self.passes([other, *each], explain=False) for each in combinations(members, len(members) - 1)):
                names = listing(sorted([*members, other]))
                self.reason, self._is_looser = f"It acts as any {len(members)} of {names} do, not only as all.", True
                return None
        return members


@cache
def _covered(text: str, other: str) -> float:
    """The mean, over the words of a text, of each one's likeness to a word of another, or to two in succession."""
    words, others = (re.findall(r"[^\W_]+", _MARK.sub(" ", each).casefold()) for each in (text, other))
    others += [first + second for first, second in pairwise(others)]
    return sum(max(_alike(word, each) for each in others) for word in words) / len(words) if words and others else 0.0


@cache
def _alike(first: str, second: str) -> float:
    return SequenceMatcher(None, first, second).ratio()
