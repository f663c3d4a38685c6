"""The results of the analyses that lead from a number to a decision: cut sets, uncertainty, sweeps and differences.

An *outcome* is a top, by its name; a sequence, as `INITIATOR/SEQUENCE`; or an end state.
"""

from typing import Any, Literal

from gdm.schema.base import Frozen, Labelled, Ratio


class Analysis(Labelled):
    """A result for one plant, perhaps given an event."""

    plant: str
    model: str = "gdm"
    evidence: tuple[str, ...] = ()
    """The findings of the event in words. With any, all probabilities are conditional on them."""


class Coupling(Frozen):
    """A feature, group or influence that makes components fail together."""

    kind: Literal["feature", "group", "influence"]
    name: str
    cause: str | None = None
    members: tuple[str, ...]
    """Those of the cut set, and of the failed components of the event, that it reaches."""


class CutSet(Frozen):
    """Components whose failure together fails a top, and none of which can be spared."""

    top: str
    components: tuple[str, ...]
    probability: float | None
    """That all of them fail, dependence included. None where the top depends on an unquantified component."""
    independent_probability: float | None
    """The product of their separate probabilities."""
    couplings: tuple[Coupling, ...] = ()
    initiator: str | None = None
    """For a cut set of a sequence, initiator or end state. Its probabilities are given this initiator."""
    frequency: float | None = None
    """Its probability times the initiator's frequency, per year."""


class CutSetSearch(Frozen):
    """How the listed cut sets of one top stand to all that it has."""

    total: int | None
    """The number of its minimal cut sets, of any order, but for those with a member that never fails.

    It is None for a large initiator or end state, of which only the leading sets are found.
    """
    listed: int
    complete: bool
    """Whether the search ran to its end, so that the listed sets are the most probable within the limits."""
    unlisted_at_most: float
    """No cut set within the order limit that is not listed has a higher probability."""
    negations: bool
    """Whether the tree has NOT or XOR gates or successes. Cut sets name only the failures that these allow."""
    per_year: bool = False
    """Whether the sets are ranked by frequency. `unlisted_at_most` and the cut-off are then frequencies too."""
    by_order: bool = False
    """Whether the smallest sets come first and have no probability, because some component has none."""
    exact: bool = True
    """False where the tree was too large for a full search, so that likelier sets may be missing."""


class CutSets(Analysis):
    """The most probable minimal cut sets of each top, the most probable first.

    Examples:
        >>> import gdm
        >>> gdm.cutsets(gdm.example("cooling-water")).systems["no_cooling"].total
        4
    """

    cut_sets: tuple[CutSet, ...]
    """The sets of all the targets."""
    systems: dict[str, CutSetSearch]
    """For each target, how the listed sets stand to all that it has."""
    count: int
    """The most sets that were asked for."""
    max_order: int | None
    """The most members that a set could have."""
    cutoff: float
    """The probability below which sets were left out."""


class Driver(Frozen):
    """An uncertain parameter, and how much of a result's spread comes from it."""

    parameter: str
    share: float
    """Of the result's variance, that which this parameter explains alone: its first-order Sobol index."""
    rank_correlation: float
    """Spearman's. Its sign tells which way the result moves."""


class Histogram(Frozen):
    """Counts of draws between edges, which are evenly spaced on a logarithmic scale if `log`."""

    edges: tuple[float, ...]
    counts: tuple[int, ...]
    log: bool


class Spread(Frozen):
    """The distribution of one result."""

    point: float
    """The result with every parameter at its point value, as `quantify` or `assess` gives it."""
    mean: float
    mean_error: float
    """The standard error of the mean, were the draws independent. Stratified draws do better."""
    p05: float
    p50: float
    p95: float
    percentiles: tuple[float, ...]
    """101 values: the least draw, each percentile from the 1st to the 99th, and the greatest draw."""
    histogram: Histogram
    drivers: tuple[Driver, ...]
    """The largest share first."""


class UncertainParameter(Frozen):
    """A parameter that was drawn."""

    distribution: str
    mean: float
    p05: float
    p95: float


class Uncertainty(Analysis):
    """The distribution of each result that follows from those of the parameters.

    Examples:
        >>> import gdm
        >>> len(gdm.uncertainty(gdm.example("two-diesels"), samples=200).systems["no_power"].percentiles)
        101
    """

    systems: dict[str, Spread]
    """The distribution of each target."""
    sequences: dict[str, Spread] | None = None
    """The probability of each, once its initiator has occurred."""
    end_states: dict[str, Spread] | None = None
    """Per year."""
    per_year: tuple[str, ...] = ()
    """Those of `systems` that are frequencies."""
    exposure: float | None = None
    """Hours for which the event's condition lasted."""
    end_state_increase: dict[str, Spread] | None = None
    """The rise in each end state's probability over the exposure time: for core damage, ΔCDP."""
    samples: int
    """The number of draws."""
    seed: int
    """The seed of the draws."""
    prior: str | None
    """That of the event counts, if the plant has any."""
    parameters: dict[str, UncertainParameter]
    """Each parameter that was drawn, by its path."""
    adjusted: float
    """The share of draws in which some α2 had to move to the nearest feasible value."""
    adjusted_by: dict[str, float]
    """The same for each cause or feature where that happened."""


class Curve(Frozen):
    """One outcome along a sweep."""

    results: tuple[float, ...]
    """One for each of the parameter's values."""
    intervals: tuple[tuple[float, float], ...] | None = None
    """95%, when sampled."""
    lowest: float
    highest: float
    highest_at: float
    """The value of the parameter that gives the highest result."""


class SweptParameter(Frozen):
    """One parameter over a range, with all others as the plant gives them."""

    parameter: str
    value: float | None
    """In the plant, if it gives one."""
    values: tuple[float, ...]
    log: bool
    """Whether the values are evenly spaced on a logarithmic scale."""
    outcomes: dict[str, Curve]
    swing: Ratio
    """The highest result less the lowest, over the baseline, for the outcome that moves most."""


class Sweep(Analysis):
    """How the outcomes move with each parameter, the parameter with the largest swing first.

    Examples:
        >>> import gdm
        >>> gdm.sweep(gdm.example("two-diesels"), "MH.strength", values=[0.5, 1]).parameters[0].values
        (0.5, 1.0)
    """

    baseline: dict[str, float]
    """Each outcome of the plant as it is."""
    per_year: tuple[str, ...] = ()
    """The outcomes that are frequencies."""
    parameters: tuple[SweptParameter, ...]
    """Each parameter, with the outcomes along it."""


class Change(Frozen):
    """A value that differs between two plants. None stands for an entry that one of them lacks."""

    path: str
    before: Any
    after: Any


class Effect(Frozen):
    """One outcome in two plants. None stands for an outcome that one of them lacks."""

    before: float | None
    after: float | None
    difference: float | None = None
    ratio: Ratio | None = None
    before_interval: tuple[float, float] | None = None
    after_interval: tuple[float, float] | None = None
    """95%, when sampled; or the bounds, where only those are known."""
    difference_range: tuple[float, float] | None = None
    ratio_range: tuple[Ratio, Ratio] | None = None
    """Where either figure is not exact. The high end is from the high end after and the low end before."""


class Difference(Labelled):
    """What changed from one design to another, and what that does.

    Examples:
        >>> import gdm
        >>> plant = gdm.example("cooling-water")
        >>> gdm.diff(plant, plant, engine="diagram").systems["no_cooling"].ratio
        1.0
    """

    before: str
    """The name of the first plant."""
    after: str
    """The name of the second plant."""
    model: str = "gdm"
    """The model that was solved."""
    evidence: tuple[str, ...] = ()
    """The findings in words."""
    changes: tuple[Change, ...]
    """Every value that differs."""
    systems: dict[str, Effect]
    """Each target in both plants."""
    per_year: tuple[str, ...] = ()
    """Those of `systems` that are frequencies."""
    sequences: dict[str, Effect] | None = None
    """The probability of each, once its initiator has occurred."""
    end_states: dict[str, Effect] | None = None
    """Per year."""
