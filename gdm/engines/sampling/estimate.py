"""The estimate for one root, and the checks that it must pass before its interval is believed.

A sample cannot show what it has missed. So a second, independent search for routes supplies states in which the root
occurs, and the probability of those that the proposal would hardly ever draw is added to the interval. If that is
much, or the estimate contradicts the bounds, the work is done again with more routes, and then only the bounds stand.
"""

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from gdm import progress
from gdm.engines.base import Z95, Options
from gdm.engines.core import clock
from gdm.engines.core.arrays import Floats
from gdm.engines.core.workers import run_all
from gdm.engines.diagram.search import MOST_COST
from gdm.engines.sampling.bounds import lower_bound, upper_bound
from gdm.engines.sampling.formula import Formula
from gdm.engines.sampling.integrand import Integrand
from gdm.engines.sampling.proposal import TRUE_SHARE, Proposal, first_proposal, parts_of
from gdm.engines.sampling.routes import Routes, evaluated, extended, searched

TASK = 1024
"""Samples in a task. Each task has its own seed, so the result does not depend on who runs it."""
_TUNING = (2, 2, 4)
"""The tasks of each round of tuning."""
_LEAST_TASKS, _MOST_TASKS_AT_ONCE, _MOST_TASKS = 8, 512, 200_000
_MOST_VARIANCE = 15.0
"""Sampling goes on for as long as weights of this relative variance would need, to reach ±1% or what is asked."""
_SIZES, _LEAST_SIZE, _SEARCH_WORK = (64, 256), 8, 400_000
"""The cut sets that each product keeps in each attempt; but at most so many over the whole formula in the first."""
_WIDEST = 0.2
"""An interval wider than this, relatively, rests on too few effective samples to be believed."""
_MOST_UNSEEN = 0.05
"""The share of the estimate that may lie where the proposal hardly draws."""
_MOST_CELLS = 2_000_000
"""Of a table of parts by samples."""
_MARGIN, _MOST_GROWTH = 1.1, 4
"""The next round aims this far past what the interval so far asks for, and multiplies the sample by at most this."""


class Estimate(NamedTuple):
    """The probability of a root lies between `low` and `high` for certain."""

    low: float
    high: float
    mean: float | None = None
    """None if no sample can be vouched for."""
    error: float = 0.0
    """The standard error, widened for what the sample may have missed."""
    proposal: Proposal | None = None
    """That which `mean` was sampled from."""


class _Audit(NamedTuple):
    """States in which the root occurs: the probability that each stands for, and the weight that it would get."""

    masses: Floats
    weights: Floats

    def unseen(self, samples: int, error: float) -> float:
        """The probability of the states that are so seldom drawn that one would move the estimate by its error."""
        return float(self.masses[self.weights > samples * error].sum())


def _weights(integrand: Integrand, proposal: Proposal, states: Floats) -> Floats:
    step = max(_MOST_CELLS // len(proposal.shares), 1)
    logs = [proposal.origins(states[:, start : start + step])[0] for start in range(0, states.shape[1], step)]
    return integrand.weighted(states, np.concatenate(logs))


def _run(shared: tuple[Integrand, Proposal], seed: tuple[int, ...]) -> Floats:
    return _weights(*shared, shared[1].draw(np.random.default_rng(seed), TASK))


class Estimator:
    """Estimates one root. Its random numbers follow from the seed of the options and from `stream`."""

    def __init__(self, integrand: Integrand, formula: Formula, options: Options, stream: tuple[int, ...]) -> None:
        self.integrand, self.formula, self.options = integrand, formula, options
        self._seed, self._tasks = (options.seed, *stream), 0
        self._random = np.random.default_rng((*self._seed, 0))

    def run(self, precision: float) -> Estimate:
        """Sample until the 95% interval is within `precision`, relatively, or the limit of work is reached."""
        integrand, low = self.integrand, 0.0
        high = upper_bound(integrand, self.formula)
        routes = evaluated(integrand, np.zeros((integrand.present.shape[1], 0)))
        sizes = self._sizes()
        with suppress(clock.OutOfTimeError):
            for attempt, size in enumerate(sizes, 1):
                if size:
                    routes = Routes.join([routes._replace(alike=0 * routes.alike), self._searched(size)])
                routes = extended(integrand, routes)
                low = min(max(low, lower_bound(integrand, routes, self.formula.coherent)), high)
                proposal = self._tuned(first_proposal(routes, integrand, self._random))
                audit = self._audit(proposal, size) if size else None
                if found := self._sampled(proposal, audit, precision, patient=attempt == len(sizes)):
                    mean, margin = found[0], 2 * Z95 * found[1]
                    if low * (1 - 1e-9) <= mean + margin and mean - margin <= high:
                        return Estimate(low, high, *found, proposal)
        return Estimate(low, high)

    def _sizes(self) -> list[int]:
        """The size of the search in each attempt. A formula too large to search has one attempt, of size 0."""
        if not self.formula.parts:
            return [0]
        first = min(_SEARCH_WORK // len(self.formula.parts), _SIZES[0])
        return [max(size * first // _SIZES[0], _LEAST_SIZE) for size in _SIZES]

    def _searched(self, size: int) -> Routes:
        return searched(self.integrand, self.formula, size, self._random)

    def _seeds(self, count: int) -> list[tuple[int, ...]]:
        self._tasks += count
        return [(*self._seed, self._tasks - each) for each in range(count)]

    def _draw(self, proposal: Proposal, seeds: list[tuple[int, ...]], scheduler: str | None = None) -> Floats:
        with progress.listening(None):
            return np.concatenate(run_all(_run, seeds, shared=(self.integrand, proposal), scheduler=scheduler))

    def _tuned(self, first: Proposal) -> Proposal:
        proposal = first
        for done, count in enumerate(_TUNING):
            clock.check()
            progress.report("Tuning the sampler", done / len(_TUNING))
            weights = self._draw(proposal, seeds := self._seeds(count))
            states = np.hstack([proposal.draw(np.random.default_rng(seed), TASK) for seed in seeds])
            proposal = proposal.refitted(states, weights, self.integrand.usual).mixed_with(first)
        return proposal

    def _audit(self, proposal: Proposal, size: int) -> _Audit:
        routes = self._searched(size)
        chances, route, share = parts_of(routes, self.integrand)
        masses = (routes.own * routes.alike)[route] * share
        if not masses.any():
            return _Audit(masses, masses)
        odds = (masses / masses.sum() + 1 / len(masses)) / 2
        drawn = self._random.choice(len(masses), 2 * TASK, p=odds)
        states = (self._random.random((len(drawn), chances.shape[1])) < chances[drawn]).astype(float).T
        return _Audit(masses[drawn] / odds[drawn] / len(drawn), _weights(self.integrand, proposal, states))

    def _sampled(
        self, proposal: Proposal, audit: _Audit | None, precision: float, *, patient: bool
    ) -> tuple[float, float] | None:
        """The mean and its standard error, or None. Unless `patient`, it gives up as soon as the limit is foreseen."""
        cost = (self.integrand.evaluator.cost + proposal.chances.size / 10) * TASK
        most = _MOST_VARIANCE * (Z95 / min(precision, 0.01)) ** 2 / TASK
        most = max(min(most, MOST_COST / cost, _MOST_TASKS), _LEAST_TASKS)
        done, wanted, scale, sums, squares = 0, _LEAST_TASKS, 0.0, 0.0, 0.0
        while True:
            progress.report("Sampling", done / wanted)
            count = min(wanted - done, _MOST_TASKS_AT_ONCE if math.isinf(clock.left()) else _LEAST_TASKS)
            weights = self._draw(proposal, self._seeds(count), self.options.scheduler)
            if not (scale := scale or float(weights.mean())):
                return None
            weights /= scale  # so that squares stay in range
            done, sums, squares = done + count, sums + float(weights.sum()), squares + float(weights @ weights)
            if not clock.left():
                wanted, most, patient = done, done, True
            if done < wanted:
                continue
            mean = scale * sums / (done * TASK)
            error = mean * math.sqrt(max(squares / sums**2 - 1 / (done * TASK), 1e-18))
            unseen = self._unseen(audit, done * TASK, error) / mean
            width = Z95 * error / mean + unseen
            short = max(width / min(precision, _WIDEST), unseen / _MOST_UNSEEN) ** 2
            if short <= 1 or (patient and done >= most and width <= _WIDEST and unseen <= _MOST_UNSEEN):
                return mean, mean * width / Z95
            hopeless = audit is None and unseen * done / most > _MOST_UNSEEN
            if done >= most or hopeless or (not patient and done > _LEAST_TASKS and short * done > most):
                return None
            wanted = int(min(_MARGIN * short * done, _MOST_GROWTH * done, most)) + 1

    def _unseen(self, audit: _Audit | None, samples: int, error: float) -> float:
        """The probability that the sample may have missed. Without an audit, only the bound on the weights speaks."""
        by_rule_of_three = 3 * float(self.integrand.row_weights.sum()) / TRUE_SHARE / samples
        return by_rule_of_three if audit is None else min(audit.unseen(samples, error), by_rule_of_three)
