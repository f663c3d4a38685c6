"""Many conditions of the same few members, reduced exactly to one event for each subset of those members.

A group with fitted causes has dozens of conditions, and each would double the work of a sweep. All that matters is
which members they fail. So independent events that give every subset the same chance of surviving do as well: the
form of Marshall and Olkin (1967). It exists for a pair always, and for larger groups while the conditions are rare.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from gdm.engines.core import cache
from gdm.engines.core.arrays import CERTAIN, Floats, Ints, chance, integers, ratio

MOST_MEMBERS = 11
"""The largest group that can be fitted, and one more for an observed failure."""
_MOST_ODDS = 0.5
"""Of a condition's being present. The series for a likelier one converges too slowly."""
_LEAST_LEFT = 1e-3
"""Of the sum of the sizes of the terms. A sum that cancels further has lost too many digits."""
_MOST_TERMS = 120
_SMALL = 4000
"""The numbers of a pool whose result is worth keeping."""


def pools(
    owner: Ints, condition: Ints, link: Floats, present: Floats, absent: Floats
) -> Iterator[tuple[list[int], list[int], Floats]]:
    """Members, conditions that reach no one else, and the hazards of the events that stand for those conditions.

    The hazards are indexed by subset, in which bit i is member i. The first three arguments have a row for each link.
    """
    if not len(owner) or np.bincount(owner).max() < 2:
        return
    survivable = np.isin(condition, condition[(link < CERTAIN).any(axis=1)])
    key = cache.key_of("pools", owner, condition, survivable)
    if (candidates := cache.recall(key)) is None:
        candidates = list(_candidates(owner, condition, np.flatnonzero(survivable)))
        cache.keep(key, candidates, 40 * len(owner))
    padded = np.vstack([link, np.zeros((1, link.shape[1]))])
    for members, events, rows in candidates:
        numbers = np.concatenate([padded[rows], [present[events], absent[events]]])
        if found := _remembered(numbers.tobytes(), numbers.shape) if numbers.size < _SMALL else _reduced(numbers):
            yield members, events[found[0]].tolist(), found[1]


def _candidates(owner: Ints, condition: Ints, usable: Ints) -> Iterator[tuple[list[int], Ints, Ints]]:
    """Members with many conditions that reach no one else; and the row of each member's link to each, or −1."""
    rows: dict[int, dict[int, int]] = defaultdict(dict)
    for row, member, event in zip(usable.tolist(), owner[usable].tolist(), condition[usable].tolist(), strict=True):
        rows[event][member] = row
    reaching = defaultdict(list)
    for event, own in rows.items():
        reaching[min(own)].append(event)
    sets = dict.fromkeys(frozenset(own) for own in rows.values() if len(own) <= MOST_MEMBERS)
    for members in sorted(sets, key=len, reverse=True):
        inside = [
            each for first in members for each in reaching[first] if each in rows and rows[each].keys() <= members
        ]
        whole = sum(len(rows[each]) == len(members) for each in inside)
        if whole > len(members) or (whole > 1 and len(inside) > 2 * len(members)):  # so not a room that holds a group
            order, events = sorted(members), sorted(inside)
            yield (
                order,
                integers(events),
                integers([[rows[each].get(member, -1) for each in events] for member in order]),
            )
            for each in events:
                del rows[each]


@lru_cache(maxsize=4096)
def _remembered(numbers: bytes, shape: tuple[int, ...]) -> tuple[Ints, Floats] | None:
    """A group has the same numbers in every event tree. Nobody may change the result."""
    return _reduced(np.frombuffer(numbers).reshape(shape))


def _reduced(numbers: Floats) -> tuple[Ints, Floats] | None:
    """The conditions that can be reduced, the likeliest being left out first, and their hazards.

    `numbers` has each member's links, and then the probabilities that the conditions are present and absent.
    """
    links, present, absent = numbers[:-2], numbers[-2], numbers[-1]
    certain = absent == 0
    odds = ratio(present, absent)
    chosen = np.argsort(odds.max(axis=1), kind="stable")
    if len(links) > 2:
        chosen = chosen[odds.max(axis=1)[chosen] <= _MOST_ODDS]
    while len(chosen) > 1:
        own = links[:, chosen]
        if (hazards := _of_pair(own, odds[chosen]) if len(links) == 2 else _by_series(own, odds[chosen])) is not None:
            hazards[1 << np.arange(len(links))] += (own * certain[chosen]).sum(axis=1)
            return chosen, np.minimum(hazards, CERTAIN)
        chosen = chosen[:-1]
    return None


def _of_pair(links: Floats, odds: Floats) -> Floats:
    """The hazards of a pair's common-cause events, in closed form and with nothing subtracted."""
    works, fails = np.exp(-links), chance(links)
    alone = odds * fails * works[::-1] / (1 + odds * works.prod(axis=0))
    both = odds * fails.prod(axis=0) / (1 + odds * works).prod(axis=0)
    hazards: Floats = np.log1p(np.stack([0 * both, *alone, both])).sum(axis=1)
    return hazards


def _by_series(links: Floats, odds: Floats) -> Floats | None:
    """A condition of odds r acts as Poisson shocks of intensity r, −r²/2, r³/3, ... that strike 1, 2, 3, ... times.

    None if a subset would get a hazard that is negative, or that is imprecise.
    """
    total, size = np.zeros((2, 1 << len(links), links.shape[2]))
    for times in range(1, _MOST_TERMS):
        table = (odds**times / times)[None]
        for member in links:
            table = np.concatenate([table * np.exp(-times * member), table * chance(times * member)])
        term = table.sum(axis=1)
        total, size = total - (-1) ** times * term, size + term
        if np.all(term <= 1e-17 * size):
            return total if np.all(total >= _LEAST_LEFT * size) else None
    return None
