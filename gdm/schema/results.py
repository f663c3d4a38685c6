"""The results of checking, quantifying and assessing a plant."""

from gdm.schema.base import Frozen, Labelled, Ratio, Result
from gdm.schema.event import Event

Range = tuple[float, float]


class Estimate(Frozen):
    """The value of a target. Under an event it is conditional, and the baseline is what it was before.

    The range and the figures beside the value are probabilities, unless `probability` is None: then they are per year.
    """

    probability: float | None
    """None for a sequence, initiator or end state whose value is a frequency."""
    frequency: float | None = None
    """Per year."""
    exact: bool = True
    interval: Range | None = None
    """95%, when sampled."""
    bounds: Range | None = None
    """Where only bounds are known. The true value lies between them for certain, and the one given is the higher."""
    baseline: float | None = None
    ratio: Ratio | None = None
    ratio_range: tuple[Ratio, Ratio] | None = None
    """Where either figure is not exact."""
    without_credit: float | None = None
    """The value when `tested` and `working` findings are left out."""
    alpha_factor: float | None = None
    """The same value under the alpha factor model, where the data allow."""
    at_reach_0: float | None = None
    """The same value with every reach at 0, where the plant has one."""
    at_reach_1: float | None = None
    """The same value with every reach at 1."""
    cut_sets: int | None = None
    """How many were added up, under the cut-set method."""
    average: float | None = None
    """Over time, where the plant has tests or repair. The range and the figures beside the value are then averages too.

    `probability` is this average, unless the plant is averaged over its mission: then it is the value at the end.
    """
    peak: float | None = None
    """The highest value at any one time."""
    sil: int | None = None
    """The IEC 61508 band of a top's average as a PFDavg, from 1 to 4; or 0 if it reaches none."""

    @property
    def value(self) -> float:
        """The average over time, the probability or the frequency: the first that it has."""
        if self.average is not None:
            return self.average
        return (self.frequency or 0.0) if self.probability is None else self.probability

    @property
    def range(self) -> Range | None:
        """The interval or the bounds, if it has either."""
        return self.interval or self.bounds


class SequenceEstimate(Estimate):
    """The probability of a sequence once its initiator has occurred, and its frequency per year."""

    end_state: str | None = None
    share: float | None = None
    """Of the frequency of its end state."""
    label: str | None = None
    failed: tuple[str, ...] = ()
    """The systems that fail in it."""


class Contribution(Estimate):
    """What one initiator adds to the frequency of an end state."""

    share: float | None = None


class InitiatorEstimate(Frozen):
    """An initiating event, and the frequency with which it leads to each end state."""

    label: str | None = None
    frequency: float | None = None
    """Of the initiating event itself, per year."""
    end_states: dict[str, Contribution] = {}


class Averaging(Frozen):
    """The time over which the figures of a plant with tests or repair are averaged."""

    over: str
    """`cycle`, the settled cycle of the tests; or `mission`, from new."""
    hours: float
    """It is 0 for the cycle of a plant whose items are all monitored, as nothing changes there."""


class Curves(Labelled):
    """The value of each target over time, as `curves` gives it.

    Examples:
        >>> import gdm
        >>> gdm.curves(gdm.example("safety-loop")).systems["sif"].sil
        2
    """

    plant: str
    """The plant's name."""
    evidence: tuple[str, ...] = ()
    """The findings in words."""
    averaging: Averaging
    """The time that the curves cover."""
    times: tuple[float, ...]
    """In hours, rising."""
    values: dict[str, tuple[float, ...]]
    """By target, one for each time."""
    systems: dict[str, Estimate]
    """The average and the peak of each target."""


class Quantification(Labelled):
    """The value of each target, and the frequency of each sequence and end state, as `quantify` gives them.

    Examples:
        >>> import gdm
        >>> result = gdm.quantify(gdm.example("cooling-water"), engine="diagram")
        >>> result.engine, result.systems["no_cooling"].exact
        ('diagram', True)
    """

    plant: str
    """The plant's name."""
    model: str = "gdm"
    """The model that was solved."""
    engine: str
    """The method that gave the figures. If several did, it is the least exact one."""
    confirmed_by: str | None = None
    """A second exact engine that gave the same figures."""
    seed: int | None = None
    """Set when the result was sampled."""
    method: str | None = None
    """`mcub` or `rare-event`, where the cut-set method was asked for."""
    truncation: float | None = None
    """That of the cut-set method."""
    averaging: Averaging | None = None
    """Where the plant has tests or repair."""
    systems: dict[str, Estimate]
    """The targets: the plant's tops, its only end state, or what was asked for."""
    sequences: dict[str, dict[str, SequenceEstimate]] | None = None
    """By initiator and sequence."""
    end_states: dict[str, float] | None = None
    """Per year. One is listed only if all of its sequences were solved."""
    end_state_estimates: dict[str, Estimate] | None = None
    """The same frequencies, each with its range and the figures beside it."""
    initiators: dict[str, InitiatorEstimate] | None = None
    """What each initiating event adds to each end state."""
    groups: dict[str, tuple[str, ...]] | None = None
    """The conventional groups used, with their members."""


class Link(Frozen):
    """A shared feature, or group, that the evidence has made more or less suspect."""

    cause: str | None
    feature: str
    baseline: float
    probability: float
    members: tuple[str, ...]
    kind: str = "condition"
    """Or `lethal`, for a lethal shock; `common` and `shock` are the events of conventional groups."""


class ComponentDiagnosis(Frozen):
    """What the evidence says of one component."""

    probability: float
    baseline: float
    status: str | None = None
    """The findings on its state, such as "failed" or "degraded 0.1, tested"."""
    conditions: dict[str, float]
    """By cause, the probability that its condition is present."""
    responsible: dict[str, float]
    """By cause, the probability that its own trial fails the component."""
    through: tuple[str, ...] = ()
    """The shared features that raise its risk, the largest rise first."""


class Fragility(Frozen):
    """A number that an observed shared condition rests on."""

    cause: str
    feature: str
    component: str
    fragility: float
    strength: float


class PeriodResult(Frozen):
    """The figures during one period of an event."""

    name: str
    start: float
    """Hours after the event began."""
    duration: float
    evidence: tuple[str, ...]
    systems: dict[str, Estimate]
    end_states: dict[str, float] | None = None
    """Per year."""
    end_state_increase: dict[str, float] | None = None
    """What the period adds to each end state's probability."""


class Assessment(Quantification):
    """Failure probabilities given an observed event, with its likely causes and the components that it puts at risk.

    Examples:
        >>> import gdm
        >>> result = gdm.assess(gdm.example("cooling-water"), gdm.Event(failed=["P1"]), engine="diagram")
        >>> result.evidence, result.components["E1"].through[0]
        (('P1 failed',), 'Team X (MH)')
    """

    event: Event
    """The event that was assessed."""
    evidence: tuple[str, ...]
    """The findings in words."""
    alpha_factor_ignores: tuple[str, ...] | None = None
    """The findings that the alpha-factor figure leaves out, as that model cannot express them."""
    components: dict[str, ComponentDiagnosis]
    """The diagnosis of each component."""
    links: tuple[Link, ...] = ()
    """The shared features that the evidence has made more or less suspect."""
    influences: dict[str, float] | None = None
    """The probability that each is present, given the event."""
    fragilities: tuple[Fragility, ...] | None = None
    """The judged numbers that a finding on a shared condition rests on."""
    baseline_end_states: dict[str, float] | None = None
    """The frequency of each end state without the findings, per year."""
    exposure: float | None = None
    """Hours for which the event's condition lasted."""
    end_state_increase: dict[str, float] | None = None
    """The rise in each end state's probability over the exposure time: for core damage, ΔCDP."""
    end_state_increase_ranges: dict[str, Range] | None = None
    """For those that are not exact."""
    end_state_increase_by_reach: dict[str, Range] | None = None
    """The same rise with every reach at 0, and at 1, where the plant has one."""
    periods: tuple[PeriodResult, ...] | None = None
    """Those of the event. The exposure time and the rises are their totals."""
    period: str | None = None
    """The period with the highest risk. All other figures, and the diagnosis, are of this one."""
    worst_period: int | None = None
    """Its number, counted from 1."""
    initiator: str | None = None
    """The initiating event that has occurred."""
    end_states_given_initiator: dict[str, float] | None = None
    """The probability of each, given the event and the initiator: for core damage, CCDP."""
    given_initiator_estimates: dict[str, Estimate] | None = None
    """The same probabilities, each with its range and its baseline."""


class Parameters(Frozen):
    """The three numbers of one component and cause."""

    condition: float
    fragility: float
    strength: float


class Sharing(Frozen):
    """Who shares one feature."""

    cause: str
    coupling: str
    feature: str
    probability: float
    lethal: float | None = None
    members: tuple[str, ...]
    reach: float | None = None
    """Where the feature spans groups."""


class GroupFit(Frozen):
    """How the causes of a group, or a type's counts for one cause, were fitted to a conventional model."""

    name: str
    members: tuple[str, ...]
    shares: dict[str, float]
    """By cause."""
    classes: tuple[tuple[float, float], ...]
    """The probability of each shared condition, summed over the causes, and its fragility. The mildest is first."""
    strength: float
    conventional: tuple[float, ...]
    """The probability that at least 1, 2, ... members fail under the conventional model."""
    fitted: tuple[float, ...]
    """The same under the causes, before any credit for a separation."""
    source: str
    """Where the factors and shares come from."""


class Check(Labelled):
    """A valid plant, as `check` gives it: who shares what, and the resolved parameters.

    Examples:
        >>> import gdm
        >>> gdm.check(gdm.example("two-diesels")).features[0].members
        ('A', 'B')
    """

    plant: str
    """The plant's name."""
    components: dict[str, dict[str, Parameters]]
    """By component and cause: the condition's probability, the fragility and the strength."""
    probabilities: dict[str, float]
    """Each component's total probability of failure."""
    features: tuple[Sharing, ...]
    """Each feature, with the components that share it."""
    groups: dict[str, tuple[str, ...]]
    """The members of each conventional group."""
    tops: tuple[str, ...]
    """The top events."""
    fits: tuple[GroupFit, ...] = ()
    """How causes were fitted to each group's conventional model."""


class PublishedFigure(Frozen):
    """A failure probability, failure rate or initiator frequency."""

    per: str
    """demand, hour or year."""
    distribution: str
    """beta or gamma."""
    parameters: tuple[float, float]
    mean: float


class PublishedCause(Frozen):
    """A generic cause, with its common cause events and their share of all."""

    label: str
    coupling: str
    events: int
    share: float


class Library(Result):
    """The published figures that a plant can name.

    Examples:
        >>> import gdm
        >>> gdm.published_figures().causes["maintenance"].coupling
        'team'
    """

    figures: dict[str, PublishedFigure]
    """Failure probabilities, failure rates and initiator frequencies, by name."""
    factors: dict[str, dict[int, tuple[float, ...]]]
    """By name and group size, the Dirichlet parameters of the alpha factors."""
    causes: dict[str, PublishedCause]
    """The generic causes."""
    sources: dict[str, str]
    """Of the figures, the factors and the causes."""
