"""Many conditions of the same few members, reduced exactly to one event for each subset of those members.

A group with fitted causes has dozens of conditions, and each would double the work of a sweep. All that matters is
which members they fail. So independent events that give every subset the same chance of surviving do as well: the
form of Marshall and Olkin (1967). It exists for a pair always, and for larger groups while the conditions are rare.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from gdm.engines.core.arrays import CERTAIN, Floats, Ints, chance, integers, ratio

MOST_MEMBERS = 11
"""The largest group that can be fitted, and one more for an observed failure."""
_MOST_ODDS = 0.5
"""Of a condition's being present. The series for a likelier one converges too slowly."""
_LEAST_LEFT = 1e-3
"""Of the sum of the sizes of the terms. A sum that cancels further has lost too many digits."""
_MOST_TERMS = 120


def pools(
    owner: Ints, condition: Ints, link: Floats, present: Floats, absent: Floats
) -> Iterator[tuple[list[int], list[int], Floats]]:
    """Members, conditions that reach no one else, and the hazards of the events that stand for those conditions.

    The hazards are indexed by subset, in which bit i is member i. The first three arguments have a row for each link.
    """
    if not len(owner) or np.bincount(owner).max() < 2:
        return
    survivable = set(condition[(link < CERTAIN).any(axis=1)].tolist())
    rows: dict[int, dict[int, int]] = defaultdict(dict)
    for row, (member, event) in enumerate(zip(owner.tolist(), condition.tolist(), strict=True)):
        if event in survivable:
            rows[event][member] = row
    reaching = defaultdict(list)
    for event, own in rows.items():
        reaching[min(own)].append(event)
    sets = dict.fromkeys(frozenset(own) for own in rows.values() if len(own) <= MOST_MEMBERS)
    for members in sorted(sets, key=len):  # a group before a room that holds it, which has few conditions of its own
        inside = [
            event for first in members for event in reaching[first] if event in rows and rows[event].keys() <= members
        ]
        if sum(len(rows[event]) == len(members) for event in inside) <= len(members) and len(inside) <= 2 * len(
            members
        ):
            continue
        order, events = sorted(members), integers(sorted(inside))
        links = np.zeros((len(order), len(events), link.shape[1]))
        for place, event in enumerate(events.tolist()):
            links[[order.index(member) for member in rows[event]], place] = link[list(rows[event].values())]
        if found := _reduced(links, present[events], absent[events]):
            taken = events[found[0]].tolist()
            yield order, taken, found[1]
            for event in taken:
                del rows[event]


def _reduced(links: Floats, present: Floats, absent: Floats) -> tuple[Ints, Floats] | None:
    """Those of the conditions that can be reduced, the likeliest being left out first, and the hazards for them."""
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
    """In closed form, with nothing subtracted."""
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
