"""The exact posterior of the binomial failure rate model. After Nguyen (2019), chapter 2.

It is a finite mixture over (k, j): how many of the single and of the complete failures came from non-lethal shocks.
"""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from gdm import progress
from gdm.errors import LimitError
from gdm.estimation.posteriors import Array, distinct, gamma_mixture, normalised, tails
from gdm.schema.estimation.data import ShockParameter
from gdm.schema.estimation.results import Estimate, Pair

MOST_TERMS = 200_000_000


def shock_posterior(
    counts: Array, exposure: float, priors: Mapping[ShockParameter, Pair], known: tuple[int, int] | None, level: float
) -> dict[ShockParameter, Estimate]:
    """The margins of the posterior. `known` holds the independent failures and lethal shocks, if they are known."""
    size, middle = len(counts), counts[1:-1]
    singles, completes, failed = int(counts[0]), int(counts[-1]), np.arange(2, size) @ middle
    a, b = priors["fragility"]
    reach = math.asinh(60 / min(a, b, 1))
    nodes = math.ceil(2 * reach / min(0.02, 0.5 / math.sqrt(size * counts.sum() + a + b)))
    if nodes * max(100, 1 if known else (singles + 1) * (completes + 1)) > MOST_TERMS:
        raise LimitError(
            f"The exact posterior of these counts is beyond the limit of {MOST_TERMS:,} terms.\n"
            "  With so many events the prior matters little: use --no-bayes for maximum likelihood alone."
        )
    if known:
        k, j = np.array([singles - known[0]]), np.array([completes - known[1]])
    else:
        k, j = np.indices((singles + 1, completes + 1)).reshape(2, -1)
    events: dict[ShockParameter, Array] = {
        "independent": singles - k,
        "shock": middle.sum() + k + j,
        "lethal": completes - j,
    }
    log_weights = k * math.log(size) - special.gammaln([k + 1, singles - k + 1, j + 1, completes - j + 1]).sum(axis=0)
    for name, own in events.items():
        shape, rate = priors[name]
        log_weights += special.gammaln(shape + own) - own * math.log(rate + exposure)

    # p is integrated by the trapezoid rule in t, where logit p = sinh t. That copes with a pole at either end.
    t = np.linspace(-reach, reach, nodes)
    log_p, log_q = special.log_expit(np.sinh(t)), special.log_expit(-np.sinh(t))
    log_visible = log_p + np.log(np.polyval(np.ones(size), np.exp(log_q)))
    common = (a + failed) * log_p + (b + size * middle.sum() - failed) * log_q - middle.sum() * log_visible
    common += np.log(np.cosh(t))
    per_single, per_complete = log_p + (size - 1) * log_q - log_visible, size * log_p - log_visible
    density, top, step = np.zeros(nodes), -math.inf, max(1, 1_000_000 // nodes)
    for start in range(0, len(k), step):
        progress.report("Summing the posterior", start / len(k))
        part = slice(start, start + step)
        terms = log_weights[part, None] + common + np.outer(k[part], per_single) + np.outer(j[part], per_complete)
        previous, top = top, max(top, terms.max())
        terms = np.exp(terms - top)
        density = density * math.exp(previous - top) + terms.sum(axis=0)
        log_weights[part] = top + np.log(np.maximum(terms.sum(axis=1), 1e-300))

    weights, posterior = normalised(log_weights), {}
    for name, own in events.items():
        values, chances = distinct(own, weights)
        shape, rate = priors[name]
        posterior[name] = gamma_mixture(chances, shape + values, rate + exposure, level)
    return posterior | {"fragility": _fragility(t, density / density.sum(), level)}


def _fragility(t: Array, weights: Array, level: float) -> Estimate:
    from scipy.interpolate import CubicSpline
    from scipy.optimize import brentq

    p = special.expit(np.sinh(t))
    mean, below = weights @ p, CubicSpline(t, weights).antiderivative()
    ends = [brentq(lambda x, tail=tail: below(x) - tail * below(t[-1]), t[0], t[-1]) for tail in tails(level)]
    low, high = special.expit(np.sinh(ends))
    return Estimate(mean=mean, sd=math.sqrt(weights @ (p - mean) ** 2), low=low, high=high)
