"""The operations, built-in laws and random deviates of the format's stochastic layer, as functions of numbers.

Each raises `ValueError` for arguments outside its domain.
"""

import math
import operator
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

from gdm.model.standby import unavailability
from gdm.schema.values import Z_ERROR_FACTOR, Rate

Spread = dict[str, Any]
"""A distribution, as a plant file writes it."""


class Operation(NamedTuple):
    function: Callable[..., Any]
    least: int
    most: float


def _require(holds: bool, wanted: str) -> None:
    if not holds:
        raise ValueError(f"it needs {wanted}")


def exponential(rate: float, time: float) -> float:
    _require(min(rate, time) >= 0, "a rate and a time of at least 0")
    return -math.expm1(-rate * time)


def repairable(on_demand: float, rate: float, repair: float, time: float) -> float:
    """GLM: unavailability of an item that may fail at the start, fails at one rate and is repaired at another."""
    _require(min(on_demand, rate, repair, time) >= 0 and on_demand <= 1, "a probability, two rates and a time")
    settled = exponential(rate + repair, time)
    return on_demand * (1 - settled) + (settled * rate / (rate + repair) if rate else 0.0)


def weibull(scale: float, shape: float, shift: float, time: float) -> float:
    _require(min(scale, shape) > 0 and min(shift, time) >= 0, "a positive scale and shape, a shift and a time")
    return exponential(1.0, (max(time - shift, 0.0) / scale) ** shape)


def periodic_test(*arguments: float) -> float:
    """Unavailability of a tested item, from the 4, 5 or 11 arguments of the format.

    >>> round(periodic_test(1e-4, 720, 0, 1000), 6) == round(exponential(1e-4, 280), 6)
    True
    """
    keys = tested_item(*arguments[:-1])
    _require(arguments[-1] >= 0, "a time of at least 0")
    law = Rate.model_construct(**keys)
    return float(unavailability(law, keys["rate"], keys.get("coverage", 1.0), arguments[-1], settled=False))


def tested_item(*arguments: float) -> dict[str, Any]:
    """The arguments of a periodic test but its time, as the keys of a rate. `repair_time` may be infinite."""
    _require(len(arguments) in (3, 4, 10), "4, 5 or 11 arguments")
    _require(min(arguments) >= 0, "a positive interval, and nothing negative")
    rate, *rest = arguments
    more: dict[str, Any] = {}
    if len(rest) == 9:
        in_test, *rest, at_test, duration, available, coverage, at_restart = rest
        _require(max(at_test, coverage, at_restart) <= 1, "probabilities of at most 1")
        _require(duration <= rest[1], "a test that is no longer than the time between tests")
        if duration:
            more = {"test_duration": duration, "available_in_test": bool(available), "rate_in_test": in_test}
        more |= {key: each for key, each in (("failure_at_test", at_test), ("failure_at_restart", at_restart)) if each}
        more |= {"coverage": coverage} if coverage < 1 else {}
    *repair, interval, first = rest
    _require(interval > 0, "a positive interval, and nothing negative")
    more |= {"repair_time": 1 / repair[0] if repair[0] else math.inf} if repair else {}
    return {"rate": rate, "test_interval": interval, "first_test": first, **more}


def histogram_means(start: float, *bins: float) -> tuple[float, float]:
    """The mean as SCRAM reads a histogram, and as version 2.0d of the format does.

    Each bin has an upper bound and a second number. For SCRAM that is its weight. In 2.0d it is a value, whose weight
    is the width of the bin.
    """
    bounds, seconds = (start, *bins[::2]), bins[1::2]
    _require(all(low < high for low, high in pairwise(bounds)), "rising bounds")
    _require(min(seconds) >= 0 and any(seconds), "weights of at least 0, and one above")
    spans = list(zip(pairwise(bounds), seconds, strict=True))
    return (
        sum((low + high) / 2 * weight for (low, high), weight in spans) / sum(seconds),
        sum((high - low) * value for (low, high), value in spans) / (bounds[-1] - start),
    )


def holds_values(*arguments: float) -> bool:
    """Whether a histogram is taken as in 2.0d: its bounds reach 1, and its second numbers are too small for weights."""
    return arguments[-2] >= 1 and max(arguments[2::2]) < 1 and not math.isclose(sum(arguments[2::2]), 1, rel_tol=0.02)


def _histogram(*arguments: float) -> tuple[float, Spread | None]:
    means, spans = (
        histogram_means(*arguments),
        zip(pairwise((arguments[0], *arguments[1::2])), arguments[2::2], strict=True),
    )
    if holds_values(*arguments):
        return means[1], {"histogram": [[value, value, high - low] for (low, high), value in spans]}
    return means[0], {"histogram": [[*span, weight] for span, weight in spans]} if arguments[0] >= 0 else None


def _uniform(low: float, high: float) -> tuple[float, Spread]:
    _require(low <= high, "the lower bound first")
    return (low + high) / 2, {"uniform": [low, high]}


def _normal(mean: float, deviation: float) -> tuple[float, None]:
    _require(deviation >= 0, "a standard deviation of at least 0")
    return mean, None


def _lognormal(first: float, second: float, level: float | None = None) -> tuple[float, Spread]:
    """A lognormal from its mean, error factor and confidence level; or from the μ and σ of its logarithm."""
    if level is None:
        _require(second >= 0, "a σ of at least 0")
        mean, factor = math.exp(first + second**2 / 2), math.exp(second * Z_ERROR_FACTOR)
    else:
        from statistics import NormalDist

        _require(first > 0 and second >= 1 and 0.5 < level < 1, "a mean, an error factor and a level such as 0.95")
        mean, factor = first, second if level == 0.95 else second ** (Z_ERROR_FACTOR / NormalDist().inv_cdf(level))
    return mean, {"lognormal": {"mean": mean, "error_factor": factor}}


def _gamma(shape: float, scale: float) -> tuple[float, Spread]:
    _require(min(shape, scale) > 0, "a positive shape and scale")
    return shape * scale, {"gamma": [shape, 1 / scale]}


def _beta(first: float, second: float) -> tuple[float, Spread]:
    _require(min(first, second) > 0, "two positive shapes")
    return first / (first + second), {"beta": [first, second]}


def scaled(spread: Spread, factor: float) -> Spread | None:
    """The distribution of a positive multiple, if it is of the same family."""
    family, given = next(iter(spread.items()))
    if family == "histogram":
        return {family: [[low * factor, high * factor, weight] for low, high, weight in given]}
    if family == "lognormal":
        return {family: {**given, "mean": given["mean"] * factor}}
    if family == "gamma":
        return {family: [given[0], given[1] / factor]}
    return {family: [bound * factor for bound in given]} if family == "uniform" else None


def _chain(step: Callable[[float, float], float]) -> Operation:
    return Operation(lambda *values: reduce(step, values), 1, math.inf)


_UNARY = ("acos", "asin", "atan", "cos", "cosh", "exp", "log", "log10", "sin", "sinh", "tan", "tanh", "sqrt")
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}

BUILT_INS = {
    "exponential": Operation(exponential, 2, 2),
    "GLM": Operation(repairable, 4, 4),
    "Weibull": Operation(weibull, 4, 4),
    "periodic-test": Operation(periodic_test, 4, 11),
}
OPERATIONS = {
    **BUILT_INS,
    **{name: Operation(getattr(math, name), 1, 1) for name in (*_UNARY, "ceil", "floor")},
    **{name: Operation(getattr(operator, function), 2, 2) for name, function in _COMPARISONS.items()},
    "pi": Operation(lambda: math.pi, 0, 0),
    "neg": Operation(operator.neg, 1, 1),
    "abs": Operation(abs, 1, 1),
    "not": Operation(operator.not_, 1, 1),
    "mod": Operation(math.fmod, 2, 2),
    "pow": Operation(math.pow, 2, 2),
    "add": _chain(operator.add),
    "sub": _chain(operator.sub),
    "mul": _chain(operator.mul),
    "div": _chain(operator.truediv),
    "min": _chain(min),
    "max": _chain(max),
    "and": Operation(lambda *values: all(values), 1, math.inf),
    "or": Operation(lambda *values: any(values), 1, math.inf),
    "mean": Operation(lambda *values: sum(values) / len(values), 1, math.inf),
}
DEVIATES = {
    "uniform-deviate": Operation(_uniform, 2, 2),
    "normal-deviate": Operation(_normal, 2, 2),
    "lognormal-deviate": Operation(_lognormal, 2, 3),
    "gamma-deviate": Operation(_gamma, 2, 2),
    "beta-deviate": Operation(_beta, 2, 2),
    "histogram": Operation(_histogram, 2, math.inf),
}
"""Each gives its mean, and its distribution if a plant file has that family."""
