"""Draws of a plant's uncertain parameters, by Latin hypercube sampling (McKay, Beckman and Conover 1979)."""

import hashlib
import math
from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gdm.errors import Where
from gdm.model.groups import mgl_alphas
from gdm.model.numbers import Numbers, failures, pair_counts
from gdm.model.resolve import resolve
from gdm.model.resolved import Number
from gdm.schema.plant import Plant
from gdm.schema.values import Z_ERROR_FACTOR, Distribution

PRIORS: dict[str, float] = {"jeffreys": 0.5, "uniform": 1.0, "improper": 0.0}
"""What each prior adds to both sides of a count."""
_LETTERS = ("beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa")
"""Alpha factors have a Dirichlet distribution just when their multiple Greek letters have independent beta ones."""


class Law(NamedTuple):
    """A distribution with its two numbers, as a plant file gives them."""

    kind: Literal["beta", "uniform", "gamma", "lognormal", "histogram"]
    first: float
    second: float
    bins: tuple[tuple[float, float, float], ...] = ()
    """Those of a histogram, whose two numbers are its ends."""

    def __str__(self) -> str:
        return f"{self.kind}({self.first:.6g}, {self.second:.6g})"

    def quantiles(self, levels: NDArray[np.float64]) -> NDArray[np.float64]:
        """The inverse of its distribution function.

        >>> Law("lognormal", 1e-3, 3).quantiles(np.array([0.5, 0.95])).round(6).tolist()
        [0.0008, 0.0024]
        """
        from scipy import special  # scipy.stats would add a second to the start

        kind, a, b, bins = self
        if bins:
            lows, highs, weights = np.array(sorted(each for each in bins if each[2])).T
            reached = np.cumsum(weights) / weights.sum()
            own = np.minimum(np.searchsorted(reached, levels), len(reached) - 1)
            values = highs[own] - (highs - lows)[own] * (reached[own] - levels) / (weights[own] / weights.sum())
        elif kind == "uniform":
            values = a + (b - a) * levels
        elif kind == "gamma":
            values = special.gammaincinv(a, levels) / b
        elif kind == "lognormal":
            sigma = math.log(b) / Z_ERROR_FACTOR
            values = a * np.exp(sigma * special.ndtri(levels) - sigma**2 / 2)
        elif min(a, b) <= 0:  # no event on one side, and no prior
            values = np.full_like(levels, float(a > 0))
        elif min(a, b) > 1e8:  # the exact inverse takes minutes here, and differs from this by less than 1e-7
            values = (a + special.ndtri(levels) * math.sqrt(a / (a + b) * b)) / (a + b)
        else:
            values = special.betaincinv(a, b, levels)
        return np.asarray(values, dtype=float)


class _Census(Numbers):
    """Gives point values, and notes the distribution of everything that is uncertain."""

    def __init__(self, prior: float) -> None:
        self.prior = prior
        self.laws: dict[Where, Law] = {}

    def draw(self, distribution: Distribution, where: Where) -> Number:
        if distribution.lognormal:
            self.laws[where] = Law("lognormal", distribution.lognormal.mean, distribution.lognormal.error_factor)
        if bins := distribution.histogram:
            self.laws[where] = Law("histogram", min(bins)[0], max(each[1] for each in bins), bins)
        for kind in ("beta", "uniform", "gamma"):
            if numbers := getattr(distribution, kind):
                self.laws[where] = Law(kind, *numbers)
        return super().draw(distribution, where)

    def counts(self, events: Sequence[float], demands: float, where: Where) -> tuple[Number, Number]:
        failed, (single, double) = failures(events), pair_counts(events)
        self.laws[*where, "probability"] = Law("beta", failed + self.prior, demands - failed + self.prior)
        self.laws[*where, "alpha2"] = Law("beta", double + self.prior, single + self.prior)
        return super().counts(events, demands, where)

    def factors(self, parameters: Sequence[float], where: Where, *, counted: bool = False) -> list[Number]:
        posterior = [each + self.prior * counted for each in parameters]
        for order, letter in enumerate(_LETTERS[: len(posterior) - 1], 1):
            self.laws[*where, letter] = Law("beta", sum(posterior[order:]), posterior[order - 1])
        return super().factors(parameters, where)


def uncertain_parameters(plant: Plant, prior: str) -> dict[Where, Law]:
    """The distributions that a plant states, and the posteriors of Q_t and α2 where it gives counts of events.

    After O'Connor (2013), sections 6.4 and 7.5. A value on a type stands once, for all its components.
    """
    census = _Census(PRIORS[prior])
    resolve(plant, census)
    return census.laws


def latin_hypercube(laws: Mapping[Where, Law], samples: int, seed: int) -> dict[Where, NDArray[np.float64]]:
    """One draw from each of `samples` equally probable slices of each distribution, paired at random.

    A parameter's draws depend on its own path and the seed alone, so two designs have them in common.
    """
    draws = {}
    for where, law in laws.items():
        generator = np.random.default_rng([seed, int.from_bytes(hashlib.sha256(repr(where).encode()).digest())])
        levels = (generator.permutation(samples) + generator.random(samples)) / samples
        draws[where] = law.quantiles(np.clip(levels, 1e-300, 1 - 1e-16))
    return draws


class Drawn(Numbers):
    """Gives arrays of draws to `resolve`. `moved` then tells which of them were infeasible, and where."""

    point = False

    def __init__(self, draws: Mapping[Where, NDArray[np.float64]]) -> None:
        self.draws, self.count = draws, max(map(len, draws.values()), default=1)
        self.moved: dict[Where, Any] = {}

    def draw(self, distribution: Distribution, where: Where) -> Number:
        return self.draws[where]

    def counts(self, events: Sequence[float], demands: float, where: Where) -> tuple[Number, Number]:
        return self.draws[*where, "probability"], self.draws[*where, "alpha2"]

    def factors(self, parameters: Sequence[float], where: Where, *, counted: bool = False) -> list[Number]:
        return mgl_alphas([self.draws[*where, letter] for letter in _LETTERS[: len(parameters) - 1]])

    def adjusted(self, draws: Any, where: Where) -> None:
        self.moved[where] = self.moved.get(where, False) | draws
