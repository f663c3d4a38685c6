"""What the estimators return. A tuple of factors or counts runs over the orders 1, 2, ... of a group."""

from typing import Literal

from gdm.schema.base import Frozen, Result
from gdm.schema.estimation.data import CausePrior, ShockParameter
from gdm.schema.plant import Testing

Pair = tuple[float, float]
METHODS = {"vaurio": "Vaurio", "james-stein": "James–Stein", "qbw": "Quigley–Bedford–Walls"}
"""The estimators of a family of rates, with their titles."""


class Estimate(Frozen):
    """A posterior distribution in short. The interval has equal tails, at the `level` of the result."""

    mean: float
    sd: float
    low: float
    high: float


class CouplingEstimate(Frozen):
    """One coupling factor of a cause, among the events that could have spread through it."""

    counts: tuple[float, ...]
    alpha: tuple[Estimate, ...]
    gamma: Estimate
    """The share of the cause's events that could have spread through it."""


class PlantCause(Frozen):
    """One entry under a type's `causes`, as the parameters of distributions."""

    failures: Pair | None
    """Beta for a probability per demand; gamma for a rate per hour."""
    alpha2: Pair
    """Beta, already converted for the way of testing."""
    pair_counts: Pair
    factors: tuple[float, ...] = ()
    """The Dirichlet parameters of its alpha factors at the size of the group, prior included."""


class CauseEstimate(Frozen):
    counts: tuple[float, ...]
    """Weighted, and mapped to the size of the group."""
    plain_alpha: tuple[float, ...] | None
    """The shares of the counts, without a prior."""
    alpha: tuple[Estimate, ...]
    gamma: Estimate
    total: Estimate | None
    """Q_t of this cause."""
    couplings: dict[str, CouplingEstimate]


class TypeEstimate(Frozen):
    group_size: int
    testing: Testing | None
    per: Literal["demand", "hour"] | None
    service: float | None
    """Component demands or hours, weighted."""
    events: float
    """As logged: not weighted, not mapped."""
    counts: tuple[float, ...]
    alpha: tuple[Estimate, ...]
    total: Estimate | None
    causes: dict[str, CauseEstimate]
    plant_causes: dict[str, PlantCause]
    source: str


class CauseEstimates(Result):
    prior: CausePrior
    rho: float
    level: float
    types: dict[str, TypeEstimate]


class Parameters(Result):
    """One group in each of the conventional models."""

    testing: Testing
    probability: float
    """Q_t, the total for one component."""
    basic: tuple[float, ...]
    """Q_k, for one given set of k components."""
    alpha: tuple[float, ...]
    mgl: tuple[float, ...]
    beta: float
    any_set: tuple[float, ...]
    """Of the events that fail some set of at least k: a sum of Q_k, so a rate where those are rates."""


class MappedCounts(Result):
    counts: tuple[float, ...]
    mapped: tuple[float, ...]
    rho: float | None


class PlantAlpha(Frozen):
    counts: tuple[float, ...]
    plain_alpha: tuple[float, ...] | None
    alpha: tuple[Estimate, ...]
    """With the variances that allow for the uncertainty of the prior."""
    posterior: tuple[float, ...]
    """Dirichlet, before the adjustment."""
    matching_means: tuple[tuple[float, ...] | None, ...]
    """For each order, the Dirichlet with all the means and that order's variance."""
    matching_variances: tuple[float, ...] | None
    """The Dirichlet with all the variances."""


class PlantVariation(Result):
    level: float
    prior: tuple[float, ...] | None
    """Dirichlet; None where the plants do not differ."""
    pooled_alpha: tuple[float, ...]
    plants: dict[str, PlantAlpha]


class RateEstimate(Frozen):
    events: float
    exposure: float
    plain: float
    plain_sd: float
    posterior: Pair
    """Gamma: shape and rate."""
    rate: Estimate


class RateEstimates(Result):
    level: float
    prior: Pair
    pooled: float
    units: dict[str, RateEstimate]
    method: str = "vaurio"
    compared: dict[str, dict[str, Estimate]] | None = None
    """By method and unit, where all methods were asked for."""


class ConditionEstimate(Frozen):
    """What the records of one type and cause say."""

    missions: float
    with_condition: float
    failures: float
    condition: Estimate
    fragility: Estimate
    posteriors: tuple[Pair, Pair]
    """The beta distributions of the condition's probability and of the fragility."""


class ConditionEstimates(Result):
    """The probability of each cause's condition and the fragility to it, by type and cause."""

    level: float
    prior: str
    types: dict[str, dict[str, ConditionEstimate]]


class CombinedSizes(Result):
    group_size: int
    target: str
    rho: float
    level: float
    pooled_counts: tuple[float, ...]
    pooled_alpha: tuple[float, ...]
    specific_alpha: tuple[float, ...]
    """Of the target, by empirical Bayes."""
    orders: tuple[RateEstimates, ...]


class Reliability(Result):
    """For k = 1, 2, ...: the probability that at least k components still work, and that fewer do."""

    time: float
    reliability: tuple[float, ...]
    unreliability: tuple[float, ...]


class SubsetEstimates(Result):
    level: float
    seed: int
    priors: dict[str, Pair]
    subsets: dict[str, RateEstimate]
    families: dict[str, str]
    component_rates: dict[str, Estimate]
    alpha: tuple[Estimate, ...]
    """The `mean` is the ratio of the posterior means; the spread is by simulation."""
    plain_alpha: tuple[float, ...] | None
    reliability: Reliability | None
    plain_reliability: Reliability | None


class EstimatorScore(Frozen):
    mean: dict[str, float]
    relative_error: dict[str, float]
    """Mean absolute error over the true rate."""
    wins: float
    """Share of the trials in which it had the least squared error, summed over the subsets."""
    squared_error: float


class SubsetStudy(Result):
    trials: int
    seed: int
    level: float
    rates: dict[str, float]
    estimators: dict[str, EstimatorScore]
    coverage: dict[str, float]
    """Share of the trials in which the grouped estimator's interval held the true rate."""


class ShockEstimates(Result):
    level: float
    group_size: int
    likeliest: dict[ShockParameter, float] | None
    """Maximum likelihood; None where the counts do not identify it."""
    priors: dict[ShockParameter, Pair]
    posterior: dict[ShockParameter, Estimate] | None
    per_component_independent: float
    all_shocks: float | None
    """The rate of non-lethal shocks with the harmless ones; from the estimates, None where it is unbounded."""


class OrderEstimates(Result):
    level: float
    method: Literal["exact", "sample"]
    seed: int | None
    effective_samples: float | None
    prior: tuple[float, ...]
    likeliest: tuple[float | None, ...]
    """Maximum likelihood; None for orders that the data do not separate."""
    alpha: tuple[Estimate, ...]


class MarginEstimates(Result):
    level: float
    method: Literal["exact", "sample"]
    tables: int
    """Summed over, or drawn."""
    seed: int | None
    effective_samples: float | None
    orders: tuple[int, ...]
    rates: dict[str, tuple[Estimate, ...]]
    alpha: dict[str, tuple[float, ...]]
    """Ratios of the posterior means."""


class Forecast(Frozen):
    period: float
    mean: float
    at_least_one: float
    bound: int
    frequentist_bound: int | None
    """None where the count or the exposure is uncertain."""


class Prediction(Result):
    level: float
    method: str
    events: float
    exposure: float
    prior: Pair
    posterior: Pair | None
    """Gamma; None where it is a mixture."""
    forecasts: tuple[Forecast, ...]
    sources: dict[str, Pair]
    """The events and exposure that each source contributes."""
