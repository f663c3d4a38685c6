"""The distribution from which the sampler draws the shared conditions.

It is a mixture. Each listed route has a part that forces its conditions (Karp and Luby, 1983), and so has each
family of routes. For the others that are too many to list, parts are fitted to a sample of them, and refitted by
population Monte Carlo (Cappé and others, 2008).
The true distribution stays in the mixture, which bounds the weights (Hesterberg, 1995).
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gdm.engines.core.arrays import Floats, Ints, log, ratio
from gdm.engines.sampling.families import families_of
from gdm.engines.sampling.integrand import Integrand, LogChances
from gdm.engines.sampling.routes import Routes

_KEPT = 0.3
"""The share that the first proposal keeps, so that tuning cannot lose a route which its few samples missed."""
_LEAST_SHARE = 0.05
"""In the first proposal, that of each kind of part."""
TRUE_SHARE = _KEPT * _LEAST_SHARE / 2
"""The share of the true distribution in every proposal, at the least."""
_CLUSTERS, _FITTING_STEPS = (1, 4, 12), 8
"""The unlisted routes are fitted coarsely and finely, as it is not known how many there are."""
_POWERS = (0.75, 0.5, 0.25)
"""Parts with the true probabilities to these powers, and so with many conditions present, look for what is unknown."""
_STRAYS = 0.2
"""In a fitted part, the expected number of conditions that are present although no known route needs them."""
_SURE = 0.99
"""The most that a fitted part gives to a condition."""
_INERTIA = 10.0
"""The number of samples that a fitted part's former probabilities count for."""
_LEAST_ROW = 0.05
"""The share of a route's probability that a state of the influences needs to get a part of its own."""
_BY_WEIGHT, _BY_ROOT, _EVENLY = 0.8, 0.15, 0.05
"""How the draws are divided among routes: by their weight, by its square root, and alike for all."""
_LEFT_TO_FITTED = 0.01
"""The share of a listed route that the fitted parts start from, so that they have a start when all are listed."""


@dataclass(frozen=True)
class Proposal:
    """A part draws the conditions independently, and may then make one of each of its trains present."""

    shares: Floats
    chances: Floats
    """As (part, condition)."""
    fitted: int = 0
    """How many parts, from the first on, have chances that change in tuning."""
    trains: tuple[tuple[int, Floats], ...] = ()
    """The parts that have any, and their `Family.trains`."""

    @cached_property
    def _logs(self) -> LogChances:
        return LogChances(self.chances, 1 - self.chances)

    def draw(self, random: np.random.Generator, count: int) -> Floats:
        """States as (condition, sample)."""
        parts = random.choice(len(self.shares), count, p=self.shares / self.shares.sum())
        states = (random.random((count, self.chances.shape[1])) < self.chances[parts]).astype(float).T
        for part, trains in self.trains:
            samples = np.flatnonzero(parts == part)
            for running in np.cumsum(trains, axis=1):
                taken = np.searchsorted(running, random.random(len(samples)), side="right")
                states[taken[taken < len(states)], samples[taken < len(states)]] = 1
        return states

    def origins(self, states: Floats) -> tuple[Floats, Floats]:
        """The logarithm of each state's probability; and as (part, sample), the chance that it came from each part."""
        logs = self._logs.of(states)
        for part, trains in self.trains:
            none = np.maximum(1 - trains.sum(axis=1, keepdims=True), 0)
            logs[part] += log(none + ratio(trains, self.chances[part]) @ states).sum(axis=0)
        most = logs.max(axis=0)
        logs -= most
        origins = np.exp(logs, out=np.zeros_like(logs), where=logs > -700)
        origins *= (self.shares / self.shares.sum())[:, None]
        total = origins.sum(axis=0)
        origins /= total
        return most + np.log(total), origins

    def refitted(self, states: Floats, weights: Floats, usual: Floats) -> "Proposal":
        """One step of expectation maximisation toward these weighted states."""
        if not weights.any():
            return self
        credit = self.origins(states)[1] * (weights / weights.sum())
        shares = credit.sum(axis=1)
        within = ratio(credit[: self.fitted], shares[: self.fitted, None])
        effective = ratio(np.ones(1), (within**2).sum(axis=1, keepdims=True))
        fitted = (effective * (within @ states.T) + _INERTIA * self.chances[: self.fitted]) / (effective + _INERTIA)
        noise = np.sqrt(usual * (1 - usual) / (effective + _INERTIA))  # a tilt that chance explains only adds variance
        fitted -= np.clip(fitted - usual, -noise, noise)
        chances = np.vstack([_open(fitted), self.chances[self.fitted :]])
        return replace(self, shares=np.maximum(shares, 1e-100), chances=chances)

    def mixed_with(self, first: "Proposal") -> "Proposal":
        """This tuned proposal, with the one that it was tuned from."""
        shares = (1 - _KEPT) * self.shares / self.shares.sum() + _KEPT * first.shares / first.shares.sum()
        return replace(self, shares=shares)


def parts_of(routes: Routes, integrand: Integrand) -> tuple[Floats, Ints, Floats]:
    """A part for each route in each row that matters to it: its chances, its route, and its share of that route."""
    shares = ratio(routes.scores, routes.scores.sum(axis=0))
    rows, chosen = np.nonzero((shares >= np.minimum(_LEAST_ROW, shares.max(axis=0))) & (shares > 0))
    settings, shares = routes.settings.T[chosen], shares[rows, chosen]
    chances = np.where(settings == 0, integrand.present[rows], settings > 0)
    return chances, chosen, shares / np.bincount(chosen, shares)[chosen]


def first_proposal(routes: Routes, integrand: Integrand, random: np.random.Generator) -> Proposal:
    """A proposal from the routes alone. Each kind of part divides its share by the weights given here."""
    chances, route, share = parts_of(routes, integrand)
    own, whole = routes.own[route] * share, (routes.own * np.maximum(routes.alike, 1))[route] * share
    unlisted = whole - (1 - _LEFT_TO_FITTED) * own
    fitted = _clusters(chances, unlisted, random) if unlisted.any() else _open(integrand.usual[None])
    families = families_of(routes, integrand)
    weights = np.array([family.weight for family in families])
    in_families, listed = (float(ratio(each.sum(), whole.sum())) for each in (weights, own))
    loose = max(1 - listed - in_families, 0)
    kinds = (
        (fitted, np.ones(len(fitted)), _LEAST_SHARE + loose / 2),
        (fitted, np.ones(len(fitted)), _LEAST_SHARE + loose / 2),  # a copy that tuning leaves as it is
        (np.reshape([each.chances for each in families], (-1, fitted.shape[1])), weights, _LEAST_SHARE + in_families),
        (chances, own, listed),
        (_open(integrand.usual ** np.array(_POWERS)[:, None]), np.ones(len(_POWERS)), _LEAST_SHARE),
        (integrand.present, integrand.row_weights, _LEAST_SHARE),
    )
    shares = np.concatenate([total * _flattened(each) for _, each, total in kinds])
    trains = tuple(enumerate((family.trains for family in families), 2 * len(fitted)))
    return Proposal(np.maximum(shares, 1e-100), np.vstack([parts for parts, _, _ in kinds]), len(fitted), trains)


def _flattened(weights: Floats) -> Floats:
    """Shares that follow these rough weights, but starve none."""
    return _BY_WEIGHT * _unit(weights) + _BY_ROOT * _unit(np.sqrt(weights)) + _EVENLY * _unit(np.ones(len(weights)))


def _clusters(routes: Floats, weights: Floats, random: np.random.Generator) -> Floats:
    """Parts that are fitted to clusters of these weighted routes."""
    weights = _unit(weights)
    mean, found = weights @ routes, []
    for count in _CLUSTERS:
        chances = (routes[random.choice(len(routes), count, p=_unit(np.sqrt(weights)))] + mean) / 2
        for _ in range(_FITTING_STEPS):
            credit = Proposal(np.ones(count), _open(chances)).origins(routes.T)[1] * weights
            total = credit.sum(axis=1, keepdims=True)
            chances = np.where(total > 0, ratio(credit @ routes, total), mean)
        found.append(chances)
    return _open(np.vstack(found))


def _open(chances: Floats) -> Floats:
    """The probabilities of a fitted part, which rules out no state."""
    return np.clip(chances, _STRAYS / chances.shape[1], _SURE)


def _unit(weights: Floats) -> Floats:
    return ratio(weights, weights.sum())
