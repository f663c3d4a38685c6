"""Condition, fragility and strength from what is observed. After O'Connor (2013), chapter 7.

All members of a feature see one shared condition, of probability S = ηQ. Given S, the observable Q_t = pQ and
α2 = pη fix the rest. `ceiling` is the highest Q that the plant's influences leave room for.
"""

from typing import Any, NamedTuple

import numpy as np

from gdm.model.resolved import Number

ROUNDING = 1e-12
"""How far past its bound a parameter may come by rounding alone."""


class Observed(NamedTuple):
    total: Number
    alpha2: Number


class Direct(NamedTuple):
    condition: Number
    fragility: Number


Given = Observed | Direct


class Solved(NamedTuple):
    condition: Number
    fragility: Number
    strength: Number
    moved: Any = False
    """Whether α2 had to move to make these possible. Q_t never does."""


def choose(test: Any, yes: Number, no: Number) -> Number:
    """`numpy.where` that leaves floats as floats."""
    return np.where(test, yes, no) if isinstance(test, np.ndarray) else yes if test else no


def _ratio(top: Number, bottom: Number) -> Number:
    """A quotient, which is 0 where the divisor is."""
    return choose(bottom > 0, top / choose(bottom > 0, bottom, 1.0), 0.0)


def _at_most_one(value: Number) -> Number:
    return choose(value > 1 - 1e-14, 1.0, value)


def _within(value: Number, low: Number, high: Number) -> tuple[Number, Any]:
    """The nearest value in a range, and whether that is further than rounding."""
    moved = (value < low * (1 - ROUNDING)) | (value > high * (1 + ROUNDING))
    value = choose(value < low, low, value)
    return choose(value > high, high, value), moved


def as_tested(share: Number, testing: str) -> Number:
    """α2 from the share of double failures among the events of a pair."""
    return share if testing == "staggered" else 2 * share / (1 + share)


def detached(given: Given) -> Solved:
    """The same failure probability, with nothing shared."""
    return Solved(*given, 0.0) if isinstance(given, Direct) else Solved(given.total, 1.0, 0.0)


def capped(given: Given, ceiling: Number) -> tuple[Given, Any]:
    """Draws whose condition stays below the ceiling, with the same Q_t where that can be; and which of them moved."""
    first, moved = _within(given[0], 0.0, ceiling)
    if isinstance(given, Observed):
        return Observed(first, given.alpha2), moved
    fragility = _at_most_one(_ratio(given.condition * given.fragility, first))
    return Direct(first, choose(moved, fragility, given.fragility)), moved


def shared_probability(reference: Given, strength: Number, ceiling: Number = 1.0) -> tuple[Number, Any]:
    """S, from the strength that is stated for one member, and whether that member's α2 had to move.

    >>> round(shared_probability(Observed(2.7e-3, 0.02), 0.2)[0], 6)
    0.0054
    """
    if isinstance(reference, Direct):
        return strength * reference.condition, False
    alpha2, moved = _within(reference.alpha2, reference.total * strength / ceiling, strength)
    return _at_most_one(strength * _ratio(reference.total * strength, alpha2)), moved


def solve(given: Given, shared: Number, ceiling: Number = 1.0) -> Solved:
    """A member's parameters, given the probability of the shared condition.

    >>> [round(value, 6) for value in solve(Observed(2.7e-3, 0.02), 0.0054)[:3]]
    [0.027, 0.1, 0.2]
    """
    if isinstance(given, Direct):
        total, wanted = given.condition * given.fragility, given.condition
    else:
        total = given.total
        wanted = choose(given.alpha2 > 0, total**0.5 * _ratio(shared, given.alpha2) ** 0.5, np.inf)
        wanted = choose(shared > 0, wanted, total)
    least = choose(total > shared, total, shared)
    condition, moved = _within(wanted, least, choose(ceiling > least, ceiling, least))
    moved = moved | (condition > ceiling * (1 + ROUNDING))
    fragility = _at_most_one(_ratio(total, condition))
    if isinstance(given, Direct):
        fragility = choose(moved, fragility, given.fragility)
    else:
        moved = moved | ((shared == 0) & (given.alpha2 * total > 0))
    return Solved(condition, fragility, _at_most_one(_ratio(shared, condition)), moved)


def shared_range(given: Given, ceiling: float = 1.0) -> tuple[float, float]:
    """The values of S that suit a member."""
    if isinstance(given, Direct):
        return 0.0, given.condition
    total, alpha2 = given
    return alpha2 * total, min(total / alpha2, alpha2 * ceiling**2 / total)


def strength_at(reference: Given, shared: float) -> float:
    """The strength of a member when the shared condition has this probability. It may be above 1."""
    if isinstance(reference, Direct):
        return float(_ratio(shared, reference.condition))
    return float((reference.alpha2 * shared / reference.total) ** 0.5)
