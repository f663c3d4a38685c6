"""Bounds on the probability of a root that hold for certain, whatever any sample shows."""

from collections import Counter

import numpy as np

from gdm.engines.core.arrays import Floats, Ints, integers, ratio
from gdm.engines.sampling.formula import Formula
from gdm.engines.sampling.integrand import Integrand, log_chance
from gdm.engines.sampling.routes import Routes

_MOST_ROUTES, _MOST_ROWS = 1000, 4
"""Of those that the lower bound is made from. Its cost grows with the square of the routes."""
_COUNTLESS = 1e30
"""Counts stop here, where the root of any probability is 1 to rounding."""
_TRIALS = 32
"""How many different numbers of rare conditions the upper bound tries setting aside."""


def lower_bound(integrand: Integrand, routes: Routes, coherent: bool) -> float:
    """The probability of the states that are exactly a route; or, if it is more, that of the union of the routes.

    In a coherent tree, the root is at least as likely in any state that contains a route. The bound on their union
    is de Caen's (1997): each route is divided by the expected number of routes that hold when it does.
    """
    routes = routes.only(np.argsort(-routes.own)[:_MOST_ROUTES])
    states, first = np.unique((routes.settings > 0).astype(float), axis=1, return_index=True)
    given = routes.given[:, first]
    bounds = (np.exp(log_chance(integrand.present, integrand.absent, states, 1 - states)) * given).sum(axis=1)
    for row in np.argsort(-routes.scores.sum(axis=1))[: _MOST_ROWS * coherent]:
        logs = log_chance(np.where(states.T > 0, integrand.present[row], 1.0), states.T, 1 - states, 0 * states)
        weights = given[row] * routes.novel[first]
        overlaps = weights @ np.exp(logs)
        chances = np.exp(log_chance(integrand.present[[row]], integrand.absent[[row]], states, 0 * states))[0]
        bounds[row] = max(bounds[row], (chances * given[row]) @ ratio(weights, overlaps))
    return float(integrand.row_weights @ bounds)


def upper_bound(integrand: Integrand, formula: Formula) -> float:
    """The sum over all products of failures, which needs no list of them. A success counts as certain.

    An event that can occur m times in one product has the mth root of its probability in each place, so that no
    product comes out too low (the oblivious bound of Gatterbauer and Suciu, 2014). That costs most for the rarest
    conditions, so they may be set aside, and counted as failing the root for certain.
    """
    circuit, whole = formula.circuit, float(integrand.row_weights.sum())
    conditions = len(circuit.present)
    if not formula.parts:
        return whole
    chances = formula.probabilities()[0][:, integrand.row_weights > 0].max(axis=1)
    repeats = np.maximum(_repeats(formula), 1)
    rarest = np.flatnonzero(repeats[:conditions] > 1)
    rarest = rarest[np.argsort(chances[rarest])]
    counts = np.unique(np.geomspace(1, len(rarest) + 1, _TRIALS).round()).astype(np.intp) - 1
    roots = np.tile((chances[:conditions] ** (1 / repeats[:conditions]))[:, None], len(counts))
    roots[rarest] *= np.arange(len(rarest))[:, None] >= counts
    values = np.ones((len(formula.parts), len(counts)))
    for index, (kind, inputs) in enumerate(formula.parts):
        if kind == "fails":
            leak, linked, trials = formula.events(inputs[0])
            power = 1 / repeats[leak]
            values[index] = np.minimum(chances[leak] ** power + chances[trials] ** power @ roots[linked], 1)
        elif kind != "works":
            below = values[integers(inputs)]
            values[index] = below.prod(axis=0) if kind == "and" else np.minimum(below.sum(axis=0), 1)
    set_aside = np.append(0, np.cumsum(chances[rarest]))[counts]
    return whole * min(float((values[-1] + set_aside).min()), 1.0)


def _repeats(formula: Formula) -> Floats:
    """The most times that each condition, and then each variable, can occur in one product of failures."""
    parts, size = formula.parts, len(formula.circuit.present) + formula.circuit.size
    users = Counter(each for kind, inputs in parts if kind not in ("fails", "works") for each in inputs)
    found: dict[int, tuple[Ints, Floats]] = {}  # the events that can occur in each part, and how often
    counts = np.zeros(size)
    for index, (kind, inputs) in enumerate(parts):
        counts = np.zeros(size)
        if kind == "fails":
            leak, conditions, _ = formula.events(inputs[0])
            counts[[leak, *conditions]] = 1
        for each in () if kind in ("fails", "works") else inputs:
            users[each] -= 1
            events, times = found[each] if users[each] else found.pop(each)
            counts[events] = counts[events] + times if kind == "and" else np.maximum(counts[events], times)
        events = np.flatnonzero(counts)
        found[index] = events, np.minimum(counts[events], _COUNTLESS)
    return counts
