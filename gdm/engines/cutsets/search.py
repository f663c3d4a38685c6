"""The most probable sets of a family, by branch and bound, with a bound that holds under dependence.

A product of separate probabilities is no bound: coupled components fail together far more often. Instead,

    P(c fails | A failed) ≤ leak(c) + Σ link(c, X) · P(X | A failed)

over the shared events X of c, and the odds of X given A are at most its prior odds times, for each member of A,
the greatest likelihood ratio that its failure can have: (leak + link · (1 − leak)) / leak. The chain rule then
bounds each start of a set, and the same with every other component failed bounds whatever may follow.
"""

import heapq
from collections.abc import Iterator
from itertools import count as counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm import progress
from gdm.engines.core.arrays import Floats
from gdm.engines.cutsets.family import BASE, EMPTY, Family
from gdm.engines.cutsets.joint import Joint

MOST_BRANCHES = 200_000_000
MOST_WAITING = 10_000_000
MOST_EVALUATIONS = 100_000
"""Limits of work, not of time, so that a result is the same on any machine. Past one, the search is incomplete."""

_TIE = 1 + 1e-12
"""A set takes the place of a listed one only if it is more probable by more than rounding."""

Indices = NDArray[np.int32]


class Ranking(NamedTuple):
    sets: list[tuple[float, tuple[int, ...]]]
    """Probability and members, the most probable first."""
    complete: bool
    unlisted_at_most: float


class _Starts(NamedTuple):
    """Beginnings of sets, all of one length. Each is a row."""

    members: Indices
    nodes: Indices
    """The family of what may follow."""
    so_far: Floats
    """By case, a bound on the probability that the members all fail."""
    bounds: Floats
    """On the probability of any set that begins so."""

    def rows(self, chosen: slice | NDArray[np.intp] | NDArray[np.bool_]) -> "_Starts":
        return _Starts(self.members[chosen], self.nodes[chosen], self.so_far[chosen], self.bounds[chosen])


class _Bounds:
    """Upper bounds on the probability that a component fails, given that others have."""

    def __init__(self, joint: Joint) -> None:
        used = {event: None for member in joint.members for event in member.links}
        slots = {event: slot for slot, event in enumerate(used)}
        most = max((len(member.links) for member in joint.members), default=0)
        self.leaks = np.array([member.leak for member in joint.members]).reshape(-1, joint.cases)
        self.events = np.full((len(joint.members), most), len(slots))  # the last slot is padding
        self.links = np.zeros((len(joint.members), most, joint.cases))
        for index, member in enumerate(joint.members):
            for position, (event, link) in enumerate(member.links.items()):
                self.events[index, position], self.links[index, position] = slots[event], link
        chances = np.vstack([joint.chances[list(used)], np.zeros(joint.cases)])
        leaks = self.leaks[:, None]
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            self.ratios = np.where(self.links > 0, np.log1p(self.links * (1 - leaks) / leaks), 0.0)
            self.odds = np.log(chances) - np.log1p(-chances)
        for index in joint.observed:
            self.odds[self.events[index]] += self.ratios[index]

    def odds_given(self, members: Indices) -> Floats:
        """For each row of failed members, the log odds of every shared event."""
        odds, rows = np.repeat(self.odds[None], len(members), axis=0), np.arange(len(members))[:, None]
        for column in members.T:
            odds[rows, self.events[column]] += self.ratios[column]
        return odds

    def failing(self, components: Indices, odds: Floats) -> Floats:
        """Given the log odds of each component's own events."""
        with np.errstate(over="ignore"):
            linked = (self.links[components] / (1 + np.exp(-odds))).sum(axis=1)
        leaks = self.leaks[components]
        return np.asarray(leaks + (1 - leaks) * np.minimum(linked, 1.0))

    def at_worst(self) -> Floats:
        """A bound for each component that holds whatever else has failed."""
        odds = self.odds.copy()
        np.add.at(odds, self.events, self.ratios)
        return np.asarray(self.failing(np.arange(len(self.leaks), dtype=np.int32), odds[self.events]).max(axis=1))


class _Search:
    def __init__(self, family: Family, joint: Joint, count: int, max_order: int | None, cutoff: float) -> None:
        self.family, self.joint, self.count, self.cutoff = family, joint, count, cutoff
        self.max_order = len(family.components) if max_order is None else max_order
        self.bounds = _Bounds(joint)
        self.ahead = family.greatest_products(self.bounds.at_worst())
        self.shortest = family.least_orders()
        self.rows = max(1, min(4096, 2**21 // max(self.bounds.odds.size, 1), 2**22 // max(len(family.components), 1)))
        self.best: list[tuple[float, tuple[int, ...]]] = []
        self.branches = 0

    @property
    def threshold(self) -> float:
        """What a set must exceed to be listed."""
        return self.best[0][0] * _TIE if len(self.best) == self.count else self.cutoff / _TIE

    def run(self) -> Ranking:
        """From the most promising starts, go straight down to whole sets: these raise the threshold early."""
        root = np.array([self.family.root], dtype=np.int32)
        start = _Starts(np.zeros((1, 0), np.int32), root, self.joint.weights[None], self.ahead[root])
        serial, rows = counter(), 1
        waiting = [(-float(start.bounds[0]), next(serial), start)]
        while (
            waiting and -waiting[0][0] > self.threshold and rows < MOST_WAITING / self.joint.cases and self._may_go_on()
        ):
            progress.report(f"Ranking cut sets, down to {-waiting[0][0]:.0e}")
            following = [heapq.heappop(waiting)[2]]
            rows -= len(following[0].nodes)
            while following:
                chunks = list(self._chunks(self._branch(self._finish(following.pop()))))
                following, rest = (chunks[:1], chunks[1:]) if self._may_go_on() else ([], chunks)
                for chunk in rest:
                    heapq.heappush(waiting, (-float(chunk.bounds[0]), next(serial), chunk))
                    rows += len(chunk.nodes)
        unsearched = -waiting[0][0] if waiting else 0.0
        sets = sorted(self.best, reverse=True)
        last = sets[-1][0] if len(sets) == self.count else self.cutoff
        complete = unsearched <= self.threshold
        return Ranking(sets, complete, last if complete else min(unsearched, 1.0))

    def _may_go_on(self) -> bool:
        return self.branches < MOST_BRANCHES and self.joint.evaluations < MOST_EVALUATIONS + 5 * self.count

    def _finish(self, starts: _Starts) -> _Starts:
        """List those that are whole sets, if their exact probability earns it, and return the others."""
        whole = starts.rows(starts.nodes == BASE)
        for bound, members in zip(whole.bounds.tolist(), whole.members.tolist(), strict=True):
            if bound <= self.threshold:
                break
            self.branches += 50  # its cost, next to that of a branch
            if (probability := self.joint.probability(members)) > self.threshold:
                keep = heapq.heappushpop if len(self.best) == self.count else heapq.heappush
                keep(self.best, (probability, tuple(members)))
        return starts.rows((starts.nodes != BASE) & (starts.bounds > self.threshold))

    def _branch(self, starts: _Starts) -> list[_Starts]:
        """Each start with each component that may come next, where that can still pass the threshold."""
        family, threshold = self.family, self.threshold
        odds, totals = self.bounds.odds_given(starts.members), starts.so_far.sum(axis=1)
        room = self.max_order - starts.members.shape[1] - 1
        rows, nodes, longer = np.arange(len(totals)), starts.nodes, []
        while (alive := (nodes != EMPTY) & (totals[rows] * self.ahead[nodes] > threshold)).any():
            rows, nodes = rows[alive], nodes[alive]
            components, following = family.levels[nodes], family.highs[nodes]
            own_odds = odds[rows[:, None], self.bounds.events[components]]
            so_far = starts.so_far[rows] * self.bounds.failing(components, own_odds)
            bounds = so_far.sum(axis=1) * self.ahead[following]
            if (kept := (bounds > threshold) & (self.shortest[following] <= room)).any():
                members = np.column_stack([starts.members[rows[kept]], components[kept]])
                longer.append(_Starts(members, following[kept], so_far[kept], bounds[kept]))
            self.branches += len(rows) + 100
            nodes = family.lows[nodes]
        return longer

    def _chunks(self, parts: list[_Starts]) -> Iterator[_Starts]:
        """The highest bounds first."""
        if parts:
            starts = _Starts(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))
            order = np.argsort(-starts.bounds, kind="stable")
            yield from (starts.rows(order[at : at + self.rows]) for at in range(0, len(order), self.rows))


def greatest_chances(joint: Joint) -> Floats:
    """For each component, a bound on the probability that it fails, whatever else has failed."""
    return np.minimum(_Bounds(joint).at_worst(), 1.0)


def most_probable(family: Family, joint: Joint, *, count: int, max_order: int | None, cutoff: float) -> Ranking:
    """The `count` most probable sets of at most `max_order` members, of those that reach `cutoff` and are not 0."""
    return _Search(family, joint, count, max_order, cutoff).run()
