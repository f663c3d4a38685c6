"""Where a judged strength makes like components fail together less often than their own data say.

O'Connor's calibration fixes α2 and nothing else. Three or more members then fail together as the strength implies,
whatever was counted. Even a pair comes out low where the strength is high, as it leaves no independent failures to
coincide. Both are measured here against the alpha factor model of the same data, over the causes that are shared.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import comb
from typing import NamedTuple

import numpy as np

from gdm.errors import Problem, Where, listing
from gdm.model import orders
from gdm.model.features import Features, Source
from gdm.model.groups import MOST_MEMBERS, alpha_events
from gdm.model.resolved import Susceptibility

NOTABLE = 0.9
"""A result below this share of the data's is reported."""


class _Way(NamedTuple):
    """One cause of a component."""

    source: Source
    numbers: Susceptibility
    shared: bool
    """Whether all the components that are compared have one feature for it."""


class _Shortfall(NamedTuple):
    share: float
    where: Where
    owner: str
    size: int
    ours: float
    theirs: float

    def __str__(self) -> str:
        return f"{self.size} of {self.owner} ({self.ours:.3g} against {self.theirs:.3g})"


def shortfalls(features: Features) -> Iterator[Problem]:
    """At most two warnings, for triples and more and for pairs. Each names its worst case first."""
    worst: dict[tuple[bool, str], _Shortfall] = {}
    for ways, most in _comparisons(features):
        source = next(way.source for way in ways if way.shared)
        counted = max(len(way.source.data.events or ()) for way in ways if way.shared)
        for size in range(2, min(most, max(counted, 2), MOST_MEMBERS) + 1):
            if size == 2 and _pair_holds(ways):
                continue
            ours, theirs = _by_conditions(ways, size), _by_alpha_factors(ways, size)
            if ours < NOTABLE * theirs:
                found = _Shortfall(ours / theirs, source.where, source.owner, size, ours, theirs)
                key = size > 2, source.owner
                worst[key] = min(worst.get(key, found), found, key=lambda each: each.share)
    for larger, text in (
        (
            True,
            "than the counts say: {}. Results that need so many failures are too low. Give the cause strength: fit.",
        ),
        (False, "than under the alpha factor model: {}. A high strength does that; gdm compare shows the effect."),
    ):
        if ranked := sorted((each for key, each in worst.items() if key[0] == larger), key=lambda each: each.share):
            message = f"like components fail together less often {text.format(listing(ranked, 3))}"
            yield Problem(message, "", ranked[0].where)


def _comparisons(features: Features) -> Iterator[tuple[list[_Way], int]]:
    """The causes of each distinct set of like components that share a condition, and how many they are."""
    sets: dict[tuple[object, ...], list[str]] = defaultdict(list)
    for index, event in enumerate(features.shared):
        for name in event.members if event.kind == "condition" else ():
            sets[index, id(features.sources[name])].append(name)  # components of a type have the same object
    events = {name: {each.shared for each in ways} for name, ways in features.susceptibilities.items()}
    seen = set()
    for names in {tuple(names): None for names in sets.values() if len(names) > 1}:
        sources, common = features.sources[names[0]], set.intersection(*(events[name] for name in names))
        ways = [
            _Way(sources[each.cause], each, each.shared in common and sources[each.cause].data.condition is None)
            for each in features.susceptibilities[names[0]]
            if each.cause
        ]
        key = len(names), id(sources), *((way.numbers[2:], way.shared) for way in ways)
        if key not in seen and any(way.shared for way in ways):
            seen.add(key)
            yield ways, len(names)


def _pair_holds(ways: Sequence[_Way]) -> bool:
    """A quick test that suits most data: coinciding failures, which are all that a pair can lose, are few."""
    shared = [way.source.given for way in ways if way.shared]
    total = sum(way.numbers.condition * way.numbers.fragility for way in ways)
    if any(len(way.source.data.events or ()) > 2 for way in ways):
        return False
    return bool(total**2 < (1 - NOTABLE) / 2 * sum(first * second for first, second in shared))


def _by_conditions(ways: Sequence[_Way], size: int) -> float:
    """The probability that `size` given members all fail."""
    counts = np.eye(size + 1)[0]
    for _, (_, _, condition, fragility, strength), is_shared in ways:
        shared = strength * condition if is_shared else 0.0
        local = (condition - shared) / (1 - shared) if shared < 1 else 0.0
        counts = counts @ (
            shared * orders.trials(fragility, size) + (1 - shared) * orders.trials(fragility * local, size)
        )
    return float(counts[-1])


def _by_alpha_factors(ways: Sequence[_Way], size: int) -> float:
    """How often the members fail together by each cause's alpha factors, mapped down if the group was larger."""
    hazards = np.zeros(size)
    for source, numbers, is_shared in ways:
        total, events = numbers.condition * numbers.fragility, source.data.events
        chances = [total]
        if is_shared and events and len(events) > 2 and any(events):
            chances = alpha_events(total, [count / sum(events) for count in events], source.testing)
        elif is_shared and size == 2:
            chances = alpha_events(total, [1 - source.given[1], source.given[1]], "staggered")
        others = max(len(chances) - size, 0)
        for order, each in enumerate(orders.hazard(chances), 1):
            for inside in range(max(order - others, 1), min(order, size) + 1):
                hazards[inside - 1] += comb(others, order - inside) * each
    return float(orders.conventional_counts(hazards)[-1])
