"""The leading cut sets of elementary events, found gate by gate from the leaves up.

Where a gate has too many, the likeliest are kept, and of the rest a random sample that stands for them all, as in
the resampling of Fearnhead and Clifford (2003). So a multitude of cut sets that matter only together is not lost.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm import progress
from gdm.engines.core import clock
from gdm.engines.core.arrays import Floats, Ints, integers, log
from gdm.engines.sampling.formula import Formula

Flags = NDArray[np.bool_]

WIDE = 8
"""An `or` gate and the root keep this many times more cut sets than a product does: they cost far less to form."""
_AT_ONCE = 64
"""Inputs of an `or` gate that are merged in one table."""
_EVEN_SHARE = 0.3
"""Of the sample at an `or` gate, the share that is spread evenly over its inputs, however unlikely they seem."""
_ABSORBING = np.log(0.9)
"""A cut set that is this sure to suffice makes those that contain it needless."""


class CutSets(NamedTuple):
    """Literal 2e says that elementary event e occurs, and 2e + 1 that it does not. Numbers are logarithms."""

    literals: Ints
    holds: Flags
    """As (cut set, literal)."""
    chance: Floats
    """That the gate fails through this cut set, given its literals: the events that occur only once are in here."""
    alike: Floats
    """How many like cut sets it stands for."""

    def only(self, rows: Ints, count: Floats | float = 0.0) -> "CutSets":
        used = (holds := self.holds[rows]).any(axis=0)
        return CutSets(self.literals[used], holds[:, used], self.chance[rows], self.alike[rows] + count)


class Search:
    """One search, with the probabilities of one row of the circuit. Each product keeps about `size` cut sets."""

    def __init__(self, formula: Formula, row: int, size: int, random: np.random.Generator) -> None:
        self.formula, self.size, self.random = formula, size, random
        self.occurs, self.not_occurs = (each[:, row] for each in formula.probabilities())
        self.logs = log(np.column_stack([self.occurs, self.not_occurs]).ravel())
        """The probability of each literal."""
        self._keys = random.integers(2**63, size=len(self.logs))

    def run(self) -> CutSets:
        """The cut sets of the root."""
        parts, found = self.formula.parts, dict[int, CutSets]()
        users = Counter(each for kind, inputs in parts if kind not in ("fails", "works") for each in inputs)
        for index, (kind, inputs) in enumerate(parts):
            progress.report("Seeking routes to the top", index / len(parts))
            clock.check()
            if kind in ("fails", "works"):
                found[index] = (self._fails if kind == "fails" else self._works)(inputs[0])
                continue
            wide = kind == "or" or index == parts[-1].inputs[0]
            combine = self._all_of if kind == "and" else self._any_of
            found[index] = combine([found[each] for each in inputs], self.size * (WIDE if wide else 1))
            users.subtract(inputs)
            for each in {each for each in inputs if not users[each]}:
                del found[each]
        return found[len(parts) - 1]

    def _fails(self, variable: int) -> CutSets:
        leak, conditions, trials = self.formula.events(variable)
        own, count = 2 * integers([leak, *trials]), len(conditions) + 1
        holds, literals, chance = np.eye(count, dtype=bool)[:, 1:], 2 * conditions, self.logs[own]
        if self.formula.repeated[variable]:
            holds, literals = np.hstack([holds, np.diag(chance < 0)]), np.concatenate([literals, own])
            chance = np.zeros(count)
        possible = np.isfinite(self.logs[own] + np.append(0.0, self.logs[2 * conditions]))
        return CutSets(literals, holds, chance, np.zeros(count)).only(np.flatnonzero(possible))

    def _works(self, variable: int) -> CutSets:
        leak, conditions, trials = self.formula.events(variable)
        fatal = self.not_occurs[trials] == 0
        literals = 2 * conditions[fatal] + 1
        chance = log(self.not_occurs[conditions] + self.occurs[conditions] * self.not_occurs[trials])[~fatal].sum()
        if self.formula.repeated[variable]:
            literals = np.append(literals, 2 * leak + 1)
        else:
            chance += self.logs[2 * leak + 1]
        only = CutSets(literals, np.ones((1, len(literals)), bool), np.array([chance]), np.zeros(1))
        return only.only(np.flatnonzero([np.isfinite(chance + self.logs[literals].sum())]))

    def _own(self, sets: CutSets) -> Floats:
        """The probability of each cut set by itself."""
        own: Floats = sets.chance + sets.holds @ self.logs[sets.literals]
        return own

    def _any_of(self, inputs: list[CutSets], size: int) -> CutSets:
        while len(inputs) > 1:
            inputs = [self._union(inputs[start : start + _AT_ONCE], size) for start in range(0, len(inputs), _AT_ONCE)]
        return inputs[0]

    def _union(self, inputs: Sequence[CutSets], size: int) -> CutSets:
        literals = np.unique(np.concatenate([each.literals for each in inputs]))
        ends = np.cumsum([0, *(len(each.chance) for each in inputs)])
        holds = np.zeros((ends[-1], len(literals)), bool)
        for each, start, end in zip(inputs, ends, ends[1:], strict=False):
            holds[start:end, np.searchsorted(literals, each.literals)] = each.holds
        chance, count = np.concatenate([e.chance for e in inputs]), np.concatenate([e.alike for e in inputs])
        sets = CutSets(literals, holds, chance, count)
        if len(chance) > size:
            own = self._own(sets)
            even = [_shares(each) for each in np.split(own + count, ends[1:-1]) if len(each)]
            odds = (1 - _EVEN_SHARE) * _shares(own + count) + _EVEN_SHARE * np.concatenate(even) / len(even)
            sets = sets.only(*self._sample(own, odds, self._champions(sets, own), size))
        return self._minimal(sets)

    def _all_of(self, inputs: list[CutSets], size: int) -> CutSets:
        sets, *others = sorted(inputs, key=lambda each: len(each.chance))
        for place, other in enumerate(others, 1):
            sets = self._product(sets, other, size if place == len(others) else self.size)
        return sets

    def _product(self, left: CutSets, right: CutSets, size: int) -> CutSets:
        if not len(left.chance) or not len(right.chance):
            return left.only(integers([]))
        if len(left.chance) > 2 * self.size and len(right.chance) > 2 * self.size:
            left = self._union([left], self.size)
        own = self._pairs(left, right)
        pairs, count = np.flatnonzero(np.isfinite(own)), np.zeros(1)
        if len(pairs) > size:
            rows, columns = self._champions(left, own.max(axis=1)), self._champions(right, own.max(axis=0))
            best = np.append(rows, own[:, columns].argmax(axis=0)), np.append(own[rows].argmax(axis=1), columns)
            odds = _shares((own + left.alike[:, None] + right.alike).ravel())
            pairs, count = self._sample(own.ravel(), odds, np.ravel_multi_index(best, own.shape), size)
        rows, columns = np.divmod(pairs, own.shape[1])
        literals = np.union1d(left.literals, right.literals)
        holds = np.zeros((len(pairs), len(literals)), bool)
        holds[:, np.searchsorted(literals, left.literals)] = left.holds[rows]
        holds[:, np.searchsorted(literals, right.literals)] |= right.holds[columns]
        count = count + left.alike[rows] + right.alike[columns]
        return self._minimal(CutSets(literals, holds, left.chance[rows] + right.chance[columns], count))

    def _pairs(self, left: CutSets, right: CutSets) -> Floats:
        """The probability of each pair of cut sets: a literal of both counts once, and opposite ones never hold."""
        common, here, there = np.intersect1d(left.literals, right.literals, return_indices=True)
        own: Floats = self._own(left)[:, None] + self._own(right)
        own -= (left.holds[:, here] * self.logs[common]) @ right.holds[:, there].T
        _, here, there = np.intersect1d(left.literals, right.literals ^ 1, return_indices=True)
        if len(here):
            own[left.holds[:, here].astype(np.float32) @ right.holds[:, there].T > 0] = -np.inf
        return own

    def _champions(self, sets: CutSets, own: Floats) -> Ints:
        """The likeliest cut set with each condition. A rare one may yet fail many more components at no more cost."""
        conditions = sets.holds[:, sets.literals < 2 * len(self.formula.circuit.present)]
        order = np.argsort(-own, kind="stable")
        champions: Ints = order[np.unique(conditions[order].argmax(axis=0))[: 2 * self.size]]
        return champions

    def _sample(self, own: Floats, odds: Floats, champions: Ints, size: int) -> tuple[Ints, Floats]:
        """The champions, the likeliest, and a stratified sample of the rest; and how many each stands for."""
        kept = np.union1d(champions, np.argpartition(-own, size // 2)[: size // 2])
        odds[kept] = 0
        kept, running = kept[np.isfinite(own[kept])], np.cumsum(odds)
        if not running[-1] > 0:
            return kept, np.zeros(len(kept))
        stride = running[-1] / (size // 2)
        points = (np.arange(size // 2) + self.random.uniform(1e-9, 1 - 1e-9, size // 2)) * stride
        drawn, times = np.unique(np.searchsorted(running, points), return_counts=True)
        return np.append(kept, drawn), np.append(np.zeros(len(kept)), np.log(times * stride / odds[drawn]))

    def _minimal(self, sets: CutSets) -> CutSets:
        """Merge equal cut sets, drop those that others absorb, and hold the sum of them all to 1."""
        if not len(sets.chance):
            return sets
        _, first, same = np.unique(sets.holds @ self._keys[sets.literals], return_index=True, return_inverse=True)
        chance, total = np.full((2, len(first)), -np.inf)
        np.logaddexp.at(chance, same, sets.chance)
        np.logaddexp.at(total, same, sets.chance + sets.alike)
        sets = CutSets(sets.literals, sets.holds[first], np.minimum(chance, 0), total - chance)
        holds = sets.holds.astype(np.float32)
        within = holds[sets.chance > _ABSORBING] @ (1 - holds).T == 0
        sets = sets.only(np.flatnonzero(within.sum(axis=0) == (sets.chance > _ABSORBING)))
        return sets._replace(alike=sets.alike - max(np.logaddexp.reduce(self._own(sets) + sets.alike), 0))


def _shares(logs: Floats) -> Floats:
    values = np.exp(logs - logs.max())
    shares: Floats = values / values.sum()
    return shares
