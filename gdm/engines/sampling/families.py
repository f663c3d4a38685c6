"""Families of routes that take one condition from each of several trains, in any combination.

Six trains of six conditions make 46,656 routes: too many to list, and independent draws would seldom hit each train
exactly once. A family is found from one of its routes, by trying every other condition in the place of each of its own.
"""

from typing import NamedTuple

import numpy as np

from gdm.engines.core.arrays import Floats, ratio
from gdm.engines.sampling.integrand import Integrand
from gdm.engines.sampling.routes import MOST_VARIED, Routes

_MOST_FAMILIES, _MOST_TRIALS = 16, 20_000
"""Limits on the routes that are tried as the start of a family, and on the exact values that all the trials take."""
_NEGLIGIBLE = 1e-3
"""The share of the probability of the root that may be left to no family."""
_STAND_IN = 2.0
"""A condition stands in for another if it raises the root this many times more without that one than with it."""


class Family(NamedTuple):
    """Routes that each take at most one condition from each train. No condition is in two trains."""

    chances: Floats
    """Of each condition, before any is taken."""
    trains: Floats
    """As (train, condition): the probability that this is the one which is taken."""
    weight: float
    """About what it adds to the probability of the root."""


def families_of(routes: Routes, integrand: Integrand) -> list[Family]:
    """The families that hold most of the routes which were not listed."""
    left, whole = routes.own * np.maximum(routes.alike - 1, 0), routes.own @ np.maximum(routes.alike, 1)
    present, found, trials = routes.settings > 0, [], 0
    for _ in range(_MOST_FAMILIES if len(present) <= MOST_VARIED else 0):
        if not left.sum() > _NEGLIGIBLE * whole:
            break
        start = int(left.argmax())
        if (trials := trials + int(present[:, start].sum()) * len(present)) > _MOST_TRIALS:
            break
        chances, trains, near = _around(routes.settings[:, start], int(routes.scores[:, start].argmax()), integrand)
        members = ~present[~near].any(axis=0) & (trains @ present > 0).all(axis=0)
        members[start] = True
        if len(trains):
            found.append(Family(chances, trains, float(left[members].sum())))
        left = np.where(members, 0.0, left)
    return found


def _around(settings: Floats, row: int, integrand: Integrand) -> tuple[Floats, Floats, np.ndarray]:
    """The chances and trains of the family of one route, and which conditions stand in for any of the route's."""
    own, size, usual = np.flatnonzero(settings > 0), len(settings), integrand.present[row]
    changes = np.eye(size, size + 1, 1)  # none, and then each condition
    states = (np.maximum(changes, (settings > 0)[:, None] - changes[:, [less]]) for less in (0, *(own + 1)))
    given = np.array([integrand.given(each)[row] for each in states])
    given = ratio(given, given[0, 0])
    whole, lacking, swapped = given[0, 1:], given[1:, :1], given[1:, 1:]
    stands_in = (swapped > _STAND_IN * whole * lacking) & (settings == 0)
    weights = usual * np.maximum(swapped - lacking, 0)
    near = stands_in.any(axis=0) | (settings > 0)
    stands_in &= stands_in.sum(axis=0) == 1
    open_ = stands_in.any(axis=1)
    stands_in[np.arange(len(own)), own] = True
    weights = (weights * stands_in)[open_]
    chances = np.where(settings == 0, usual, settings > 0)
    chances[own[open_]] = usual[own[open_]]
    return chances, ratio(weights, weights.sum(axis=1, keepdims=True) + lacking[open_]), near
