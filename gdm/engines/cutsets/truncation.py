"""The sets of a family that are at least as probable as a cut-off: listed in batches, or only added up.

The events are independent. A set's beginning is followed only while the likeliest way to end it reaches the cut-off,
so the work goes with the number of sets that are kept, and the memory with the size of a batch.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm import progress
from gdm.engines.core.arrays import Floats, Ints, integers, log
from gdm.engines.diagram.bdd import Diagram
from gdm.errors import LimitError

_BATCH = 200_000
_MOST_BEGINNINGS = 2e9
"""Of one family: some minutes of work."""
_SMALL = 1e-4
"""Below this, p + p²/2 is −log(1 − p) to a relative 4e-9."""
_CERTAIN = 50.0
"""Once the sets' hazards sum to this, their upper bound is 1 to rounding."""
_ROUNDING = 1e-12
"""A set that falls short of the cut-off by less than this, relatively, is kept."""
_LOG_RANGE = 2048.0
"""More than the logarithms of any two probabilities differ by."""


class Sums(NamedTuple):
    """The number of some cut sets, the sum of their probabilities, and the sum of −log(1 − p)."""

    sets: int
    rare_event: float
    hazard: float

    @property
    def mcub(self) -> float:
        """The minimal cut set upper bound, 1 − Π(1 − p)."""
        return -math.expm1(-self.hazard)


class _Beginnings(NamedTuple):
    """The first members of some cut sets, equally many of each."""

    nodes: Ints
    """The family of what may follow."""
    chances: Floats
    members: Ints
    """As (beginning, place); with no columns if the sets are only added up."""

    def only(self, rows: Any) -> "_Beginnings":
        return _Beginnings(self.nodes[rows], self.chances[rows], self.members[rows])


def _ranges(starts: Ints, counts: Ints) -> Ints:
    """Each start and the numbers after it, `counts` of them, end to end."""
    places: Ints = np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())
    return places


class Truncation:
    """Truncates a zero-suppressed diagram. A level stands for any one of the events in its `merged`."""

    def __init__(self, family: Diagram, merged: Sequence[Sequence[int]], chances: Floats) -> None:
        self._family, self._chances = family, chances
        self._events = integers([event for events in merged for event in events])
        self._widths = integers([*map(len, merged), 0])
        self._firsts = np.cumsum(self._widths) - self._widths
        self._greatest, self._sum, self._squares = np.zeros((3, len(family.level)))
        self._least, self._count = np.full(len(family.level), np.inf), np.zeros(len(family.level), object)
        self._greatest[1] = self._least[1] = self._sum[1] = self._squares[1] = self._count[1] = 1
        for events, nodes in zip(reversed(merged), reversed(family.layers()), strict=True):
            own, high, low = chances[list(events)], family.high[nodes], family.low[nodes]
            self._greatest[nodes] = np.maximum(own.max() * self._greatest[high], self._greatest[low])
            self._least[nodes] = np.minimum(own.min() * self._least[high], self._least[low])
            for table, factor in ((self._sum, own.sum()), (self._squares, own @ own), (self._count, len(own))):
                table[nodes] = factor * table[high] + table[low]

    def sums(self, root: int, cutoff: float) -> Sums:
        """Sets that are all improbable, and all kept, are added up from the diagram without being listed."""
        count, total, hazard = 0, 0.0, 0.0

        def settled(some: _Beginnings) -> NDArray[np.bool_]:
            small = (some.chances * self._greatest[some.nodes] < _SMALL) | (hazard > _CERTAIN)
            done: NDArray[np.bool_] = small & (some.chances * self._least[some.nodes] >= cutoff)
            return done

        for nodes, chances, _ in self._walk(root, cutoff, settled, listed=False):
            kinds, times = np.unique(nodes[nodes != 1], return_counts=True)
            count += int(self._count[kinds] @ times.astype(object)) + len(nodes) - int(times.sum())
            total += float(chances @ self._sum[nodes])
            series = chances * self._sum[nodes] + chances**2 * self._squares[nodes] / 2
            with np.errstate(divide="ignore"):
                hazard += float(np.where(nodes == 1, -np.log1p(-chances), series).sum())
        return Sums(count, total, hazard)

    def batches(self, root: int, cutoff: float) -> Iterator[tuple[Ints, Floats]]:
        """The events of each set as a row, and its probability. The sets of one batch are of one order."""
        for _, chances, members in self._walk(root, cutoff, lambda some: some.nodes == 1, listed=True):
            yield members, chances

    def _walk(
        self, root: int, cutoff: float, settled: Callable[[_Beginnings], NDArray[np.bool_]], *, listed: bool
    ) -> Iterator[_Beginnings]:
        """The whole sets, and the beginnings that are `settled`."""
        cutoff, work = cutoff * (1 - _ROUNDING), 0
        first = _Beginnings(integers([root]), np.ones(1), np.zeros((1, 0), np.intp))
        waiting = [iter([first])] if root and self._greatest[root] >= cutoff else []
        while waiting:
            if (some := next(waiting[-1], None)) is None:
                waiting.pop()
                continue
            if (work := work + len(some.nodes)) > _MOST_BEGINNINGS and not listed:
                raise LimitError("There are too many cut sets to add up one by one.\n  Raise --truncation.")
            progress.report("Going through the cut sets")
            done = (some.nodes == 1) | settled(some)
            if done.any():
                yield some.only(done)
            if not done.all():
                waiting.append(self._longer(some.only(~done), cutoff, listed))

    def _longer(self, some: _Beginnings, cutoff: float, listed: bool) -> Iterator[_Beginnings]:
        """Each beginning with each event that may come next. No minimal set is the beginning of another."""
        nodes, kind = np.unique(some.nodes, return_inverse=True)
        best = np.zeros(len(nodes))
        np.maximum.at(best, kind, some.chances)
        owners, events, following = self._ways(nodes, cutoff / best if cutoff else 0 * best)
        keys = owners * _LOG_RANGE - np.maximum(log(self._chances[events] * self._greatest[following]), -1000.0)
        order = np.argsort(keys)
        keys, events, following = keys[order], events[order], following[order]
        starts = np.searchsorted(keys, np.arange(len(nodes)) * _LOG_RANGE - 1)[kind]
        slack = log(some.chances / cutoff) + 1e-6 if cutoff else _LOG_RANGE / 2
        counts = np.searchsorted(keys, kind * _LOG_RANGE + slack) - starts
        ends = np.flatnonzero(np.diff(np.cumsum(counts) // _BATCH)) + 1
        for part in np.split(np.arange(len(counts)), ends):
            rows, ways = np.repeat(part, counts[part]), _ranges(starts[part], counts[part])
            chances = some.chances[rows] * self._chances[events[ways]]
            members = np.column_stack([some.members[rows], events[ways]]) if listed else some.members[rows]
            yield _Beginnings(following[ways], chances, members).only(
                chances * self._greatest[following[ways]] >= cutoff
            )

    def _ways(self, nodes: Ints, least: Floats) -> tuple[Ints, Ints, Ints]:
        """Each way in which a node's sets can begin and reach `least`: which node, the event, and the rest."""
        family, owners, found = self._family, np.arange(len(nodes)), []
        while len(nodes):
            found.append((owners, nodes))
            nodes = family.low[nodes]
            alive = (nodes > 1) & (self._greatest[nodes] >= least[owners])
            owners, nodes = owners[alive], nodes[alive]
        owners, nodes = map(np.concatenate, zip(*found, strict=True))
        widths = self._widths[family.level[nodes]]
        events = self._events[_ranges(self._firsts[family.level[nodes]], widths)]
        return np.repeat(owners, widths), events, np.repeat(family.high[nodes], widths)
