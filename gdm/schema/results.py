"""The results of checking, quantifying and assessing a plant."""

from gdm.schema.base import Frozen, Ratio, Result
from gdm.schema.event import Event


class Estimate(Frozen):
    """A probability. Under an event it is conditional, and the baseline is what it was before."""

    probability: float
    exact: bool = True
    interval: tuple[float, float] | None = None
    """95%, when sampled."""
    baseline: float | None = None
    ratio: Ratio | None = None
    without_credit: float | None = None
    """The probability when `tested` and `working` findings are left out."""
    alpha_factor: float | None = None
    """The same probability under the alpha factor model, where the data allow."""


class SequenceEstimate(Estimate):
    """The probability of a sequence once its initiator has occurred, and its frequency per year."""

    frequency: float | None = None
    end_state: str | None = None


class Quantification(Result):
    """The probability of each top, and the frequency of each sequence and end state."""

    plant: str
    model: str = "gdm"
    engine: str
    confirmed_by: str | None = None
    seed: int | None = None
    """Set when the result was sampled."""
    systems: dict[str, Estimate]
    sequences: dict[str, dict[str, SequenceEstimate]] | None = None
    end_states: dict[str, float] | None = None
    """Per year."""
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


class Assessment(Quantification):
    """The same, given an event, with the diagnosis."""

    event: Event
    evidence: tuple[str, ...]
    """The findings in words."""
    alpha_factor_ignores: tuple[str, ...] | None = None
    """The findings that the alpha-factor figure leaves out, as that model cannot express them."""
    components: dict[str, ComponentDiagnosis]
    links: tuple[Link, ...] = ()
    influences: dict[str, float] | None = None
    """The probability that each is present, given the event."""
    fragilities: tuple[Fragility, ...] | None = None
    baseline_end_states: dict[str, float] | None = None
    exposure: float | None = None
    """Hours for which the event's condition lasted."""
    end_state_increase: dict[str, float] | None = None
    """The rise in each end state's probability over the exposure."""
    initiator: str | None = None
    end_states_given_initiator: dict[str, float] | None = None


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


class Check(Result):
    """A valid plant: who shares what, and the resolved parameters."""

    plant: str
    components: dict[str, dict[str, Parameters]]
    probabilities: dict[str, float]
    """Each component's total probability of failure."""
    features: tuple[Sharing, ...]
    groups: dict[str, tuple[str, ...]]
    tops: tuple[str, ...]
